using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>Which legs in orbit are flown as planned transfers. docs/transfers.md gives the reasons.</summary>
internal static class TransferNeed
{
    /// <summary>A vehicle may stray from its transfer by this share of the leg.</summary>
    public const double StrayShare = 0.001;

    /// <summary>Once the orbit takes this share of the thrust, the law has too little left to steer and brake with.</summary>
    private const double OverloadShare = 0.7;

    /// <summary>As for the law's cruising speed, before the orbit limits that.</summary>
    private const double LegOverRamps = 18;

    public static bool IsPossibleIn(Scenario scenario) =>
        scenario is { World: OrbitWorld, Formation: null, Kind: not FlightKind.Replay } and ({ Plan: Planning.Fuel } or { Plan: Planning.WhenNeeded, Safety: true });

    public static bool OnAnyLeg(Scenario scenario, Vehicle vehicle) => vehicle.Waypoints
        .Where((goal, leg) => On(scenario, vehicle, leg == 0 ? vehicle.StartM : vehicle.Waypoints[leg - 1].PositionM, goal.PositionM)).Any();

    public static bool On(Scenario scenario, Vehicle vehicle, Vec3 fromM, Vec3 goalM) =>
        IsPossibleIn(scenario) && vehicle.Path is null && (scenario.Plan == Planning.Fuel || Overloads(scenario, vehicle, fromM, goalM));

    /// <summary>The point of a segment that is nearest to zero.</summary>
    public static Vec3 Nearest(Vec3 from, Vec3 to) => to - from is var along && along.Dot(along) is > 0 and var square ? from + along * Math.Clamp(-from.Dot(along) / square, 0, 1) : from;

    /// <summary>What the law's straight line takes: Coriolis at its speed, and the tide at its ends and beside any zone that it must go round.</summary>
    public static bool Overloads(Scenario scenario, Vehicle vehicle, Vec3 fromM, Vec3 goalM)
    {
        var craft = (PointMass)vehicle.Craft;
        var (legM, rateRadPerS) = (goalM - fromM, ((OrbitWorld)scenario.World).PerigeeRateRadPerS);
        var speedMPerS = Math.Sqrt(craft.MaxAccelerationMPerS2 * (legM with { Z = 0 }).Length / LegOverRamps);
        var radialM = scenario.Obstacles
            .Where(obstacle => obstacle.VelocityMPerS == Vec3.Zero && Nearest(fromM - obstacle.PositionM, goalM - obstacle.PositionM).Length < obstacle.RadiusM + craft.RadiusM)
            .Select(obstacle => Math.Abs(obstacle.PositionM.X) + obstacle.RadiusM + craft.RadiusM)
            .Concat([Math.Abs(fromM.X), Math.Abs(goalM.X)]).Max();
        return legM.Length > scenario.ToleranceM && rateRadPerS * (2 * speedMPerS + 3 * rateRadPerS * radialM) > OverloadShare * craft.MaxAccelerationMPerS2;
    }
}
