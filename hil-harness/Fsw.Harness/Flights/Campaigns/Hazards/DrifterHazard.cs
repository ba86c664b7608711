using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Hazards;

/// <summary>A vehicle that holds its place, loses its gas for a while, and slides across another's goal or way.</summary>
internal sealed class DrifterHazard(SeededRandom random) : Hazard(random)
{
    private const double ShareOfAuthority = 0.5;

    private double _lostS, _stopS;
    private Vec3 _shoveMPerS;
    private Func<double, Vec3> _slidM = _ => Vec3.Zero;

    public override Scenario? Place(Scenario scenario)
    {
        var index = Random.Below(scenario.Vehicles.Count);
        var (drifter, victim) = (scenario.Vehicles[index], Random.OneOf([.. scenario.Vehicles.Where((_, other) => other != index)]));

        // The shove stands for gas that is lost on the move.
        _lostS = Math.Round(Between(5, 30), 1);
        var slidesFar = ((TableWorld)scenario.World).DriftMPerS2.Length * _lostS * _lostS / 2 > 2 * drifter.Craft.RadiusM;
        _shoveMPerS = slidesFar && Random.Below(2) == 0 ? Vec3.Zero : (Between(0.01, 0.06) * Random.Direction(planar: true)).Rounded(6);
        if (!Slide(scenario, drifter))
            return null;

        var crossingM = PlaceInTheWayOf(victim) + (drifter.Craft.RadiusM + victim.Craft.RadiusM) * Random.InBall(planar: true);
        var placeM = (crossingM - _slidM(Between(0.5, 1) * _lostS)).Rounded(6);
        var widthM = drifter.Craft.RadiusM + scenario.Dispersions.RoomM;
        Zone[] fixedZones = [.. TrueEscape.FixedZones(scenario, widthM)];
        Zone[] othersPlaces =
        [
            .. scenario.Vehicles.Where(other => !ReferenceEquals(other, drifter))
                .SelectMany(other => other.Waypoints.Select(goal => goal.PositionM).Append(other.StartM).Select(otherM => new Zone(otherM, other.Craft.RadiusM + widthM))),
        ];
        var isClear = Roadmap.IsOpen(placeM, othersPlaces, reachM: null)
            && Enumerable.Range(0, 101).All(step => Roadmap.IsOpen(placeM + _slidM((_lostS + _stopS) * step / 100), fixedZones, TrueEscape.ReachM(scenario, widthM)));
        Resting = index;
        return !isClear ? null
            : WithVehicle(scenario, index, vehicle => vehicle with { StartM = placeM, StartVelocityMPerS = Vec3.Zero, Waypoints = [vehicle.Waypoints[0] with { PositionM = placeM }] });
    }

    public override Scenario? Complete(Scenario scenario, IReadOnlyList<Start> starts)
    {
        var (index, startS) = (Resting!.Value, FaultTimeS(scenario, starts));
        var drifter = scenario.Vehicles[index];
        var intruder = new Intruder(timeS => drifter.StartM + _slidM(timeS - startS), drifter.Craft.RadiusM, startS, startS + _lostS + _stopS);
        if (!TrueEscape.AllHaveOne(scenario, intruder, [.. scenario.Vehicles.Select((vehicle, each) => each == index ? (Vec3?)null : vehicle.Waypoints[^1].PositionM)], _ => startS))
            return null;
        scenario = WithFaults(scenario, index, new FallingPressure(Factor: 0, RampS: 0) { StartS = startS, EndS = startS + _lostS });
        return _shoveMPerS == Vec3.Zero ? scenario : WithFaults(scenario, index, new Shove(_shoveMPerS, 0) { StartS = startS });
    }

    /// <summary>It slides until the gas is back, and then stops in a straight line. False if it cannot.</summary>
    private bool Slide(Scenario scenario, Vehicle drifter)
    {
        var authority = TrueAuthority.Of(scenario, drifter);
        var (pullMPerS2, coastS) = (authority.AmbientMPerS2(0, drifter.StartM, Vec3.Zero), _lostS + authority.ReactionS);
        var lastMPerS = _shoveMPerS + pullMPerS2 * coastS;
        var brakingMPerS2 = ShareOfAuthority * authority.AlongMPerS2(lastMPerS == Vec3.Zero ? new(1, 0) : -lastMPerS.Direction, 0, drifter.StartM, Vec3.Zero);
        var brakeS = lastMPerS.Length / brakingMPerS2;
        _stopS = authority.ReactionS + brakeS;
        _slidM = timeS =>
        {
            var (coastedS, brakedS) = (Math.Clamp(timeS, 0, coastS), Math.Clamp(timeS - coastS, 0, brakeS));
            return _shoveMPerS * coastedS + pullMPerS2 * (coastedS * coastedS / 2) + lastMPerS * brakedS - lastMPerS.Direction * (brakingMPerS2 * brakedS * brakedS / 2);
        };
        return brakingMPerS2 > 0;
    }
}
