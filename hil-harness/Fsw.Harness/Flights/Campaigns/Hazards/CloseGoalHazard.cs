using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Hazards;

/// <summary>One vehicle's last goal is moved to just beside another's, an obstacle or an edge.</summary>
internal sealed class CloseGoalHazard(SeededRandom random) : Hazard(random)
{
    public override Scenario? Place(Scenario scenario)
    {
        var index = Random.Below(scenario.Vehicles.Count);
        var (vehicle, roomM) = (scenario.Vehicles[index], scenario.Dispersions.RoomM);
        var (gapM, radiusM) = (Between(0.2, 1) * roomM, vehicle.Craft.RadiusM);
        Zone[] zones =
        [
            .. TrueEscape.FixedZones(scenario, radiusM),
            .. scenario.Vehicles.Where(other => !ReferenceEquals(other, vehicle)).Select(other => new Zone(other.Waypoints[^1].PositionM, other.Craft.RadiusM + radiusM)),
        ];

        // The last choice is an edge.
        var choice = Random.Below(zones.Length + (scenario.World is TableWorld ? 1 : 0));
        var direction = Random.Direction(scenario.World is TableWorld);
        var goalM = choice < zones.Length ? zones[choice].CentreM + direction * (zones[choice].RadiusM + gapM)
            : TrueEscape.ReachM(scenario, radiusM + gapM) is { } reachM ? direction / Math.Max(Math.Abs(direction.X) / reachM.X, Math.Abs(direction.Y) / reachM.Y)
            : vehicle.Waypoints[^1].PositionM;

        // A marker error that the vehicle cannot see must leave half of the gap.
        var unseenM = scenario.Vehicles.Select(each => each.Errors.MarkerOffsetM.Length).OrderDescending().Take(2).Sum();
        Zone[] rest = [.. zones.Where((_, each) => each != choice).Select(zone => zone with { RadiusM = zone.RadiusM + roomM })];
        return unseenM > gapM / 2 || !Roadmap.IsOpen(goalM, rest, choice < zones.Length ? TrueEscape.ReachM(scenario, radiusM + roomM) : null) ? null
            : WithVehicle(scenario, index, each => each with { Waypoints = [.. each.Waypoints.SkipLast(1), each.Waypoints[^1] with { PositionM = goalM.Rounded(6) }] });
    }
}
