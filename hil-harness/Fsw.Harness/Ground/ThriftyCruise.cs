using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>On the table coasting is free, so the cheapest flight is the slowest that is in time. docs/transfers.md gives the reasons.</summary>
internal static class ThriftyCruise
{
    /// <summary>A slow vehicle's law has this share of the usual bandwidth, or it would spend more on the sensor's noise than on the way.</summary>
    public const double LawShare = 0.5;

    // The share of a leg's time that its way may take. The rest is for the field's wider curves, and for giving way.
    private const double LoneShare = 0.9, CrowdedShare = 0.7;
    private const double LeastSettlingS = 20, SettlingCycles = 200;

    // A slower flight saves less than the sensor's noise costs.
    private const double LeastMPerS = 0.01;

    /// <summary>The speed that the most hurried leg needs. Infinite if the vehicle keeps its usual speed.</summary>
    public static double SpeedMPerS(Scenario scenario, Vehicle vehicle)
    {
        // A vehicle dodges no faster than it cruises.
        if (scenario is not { Plan: Planning.Fuel, World: TableWorld table } || scenario.Obstacles.Any(obstacle => obstacle.VelocityMPerS != Vec3.Zero))
            return double.PositiveInfinity;
        if (vehicle.ThriftyMPerS is { } keptMPerS)
            return keptMPerS;

        // Such legs have no times to go by.
        if (scenario.Vehicles.Any(each => each.IsSequenced))
            return double.PositiveInfinity;

        var radiusM = vehicle.Craft.RadiusM;
        var reachM = table.SizeM / 2 - new Vec3(radiusM, radiusM);
        var settlingS = Math.Max(LeastSettlingS, SettlingCycles * scenario.PeriodS);
        var share = scenario.Vehicles.Count + scenario.Obstacles.Count == 1 ? LoneShare : CrowdedShare;

        // A moving start is first stopped, with half of the thrust.
        var stopS = 2 * vehicle.StartVelocityMPerS.Length / vehicle.Craft.RoughAccelerationMPerS2;
        var (fromM, strayM, speedMPerS) = (vehicle.StartM, vehicle.StartVelocityMPerS.Length * stopS / 2, LeastMPerS);
        foreach (var (leg, goal) in vehicle.Waypoints.Where(goal => goal.TimeS < scenario.DurationS).Index())
        {
            Zone[] zones =
            [
                .. scenario.Obstacles.Select(obstacle => new Zone(obstacle.PositionM, obstacle.RadiusM + radiusM)),
                .. scenario.Vehicles.Where(other => other.Name != vehicle.Name).Select(other => new Zone(other.GoalAt(goal.TimeS).PositionM, other.Craft.RadiusM + radiusM)),
            ];
            var endS = Math.Min(vehicle.Waypoints.ElementAtOrDefault(leg + 1)?.TimeS ?? scenario.DurationS, scenario.DurationS);
            var spanS = endS - Math.Max(goal.TimeS, stopS) - settlingS;
            if (Roadmap.Path(fromM, goal.PositionM, zones, reachM) is not { } way)
                return double.PositiveInfinity;
            var lengthM = strayM + way.Zip(way.Skip(1), (from, to) => (to - from).Length).Sum();
            if (lengthM > scenario.ToleranceM)
                speedMPerS = Math.Max(speedMPerS, lengthM / (share * Math.Max(spanS, 0)));
            (fromM, strayM) = (goal.PositionM, 0);
        }

        return speedMPerS;
    }
}
