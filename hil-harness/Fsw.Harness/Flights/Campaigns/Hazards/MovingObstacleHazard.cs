using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Hazards;

/// <summary>An obstacle that crosses a vehicle's goal or way.</summary>
internal sealed class MovingObstacleHazard(SeededRandom random) : Hazard(random)
{
    public override Scenario? Place(Scenario scenario)
    {
        var (victim, radiusM) = (Random.OneOf(scenario.Vehicles), Between(0.1, 0.4));
        var (velocityMPerS, crossingS) = ((Between(0.02, 0.15) * Random.Direction(planar: true)).Rounded(6), Between(10, 120));
        var crossingM = PlaceInTheWayOf(victim) + (radiusM + victim.Craft.RadiusM) * Random.InBall(planar: true);
        var obstacle = new Obstacle((crossingM - velocityMPerS * crossingS).Rounded(6), velocityMPerS, radiusM);
        return scenario.Vehicles.All(vehicle => (vehicle.StartM - obstacle.PositionM).Length >= vehicle.Craft.RadiusM + radiusM + scenario.Dispersions.RoomM)
            ? scenario with { Obstacles = [.. scenario.Obstacles, obstacle] }
            : null;
    }

    public override Scenario? Complete(Scenario scenario, IReadOnlyList<Start> starts)
    {
        var obstacle = scenario.Obstacles[^1];
        var goneS = starts.Max(start => obstacle.NearestS(start.StopM)) + 2 * (obstacle.RadiusM + scenario.Vehicles.Max(vehicle => vehicle.Craft.RadiusM)) / obstacle.VelocityMPerS.Length;
        var intruder = new Intruder(obstacle.PositionAt, obstacle.RadiusM, 0, goneS);
        return TrueEscape.AllHaveOne(scenario, intruder, [.. starts.Select(start => (Vec3?)start.StopM)], vehicle => starts[vehicle].StopS) ? scenario : null;
    }
}
