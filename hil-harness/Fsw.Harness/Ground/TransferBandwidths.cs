using Fsw.Core.Setup;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>How quick the loops of a vehicle with transfers are. A quick loop spends more on the sensor's noise than on the way; docs/transfers.md gives the reasons.</summary>
/// <param name="PullPerS">The gain on the offset from the reference. Null for the law's own.</param>
internal sealed record TransferBandwidths(double LawRadPerS, double ObserverRadPerS, double FilterRadPerS, double? PullPerS)
{
    // About how many time constants the law takes to settle after a transfer.
    private const double UsualLags = 6;

    // The law's bandwidth is at least this many times the inverse of the leg's time, and of the orbit's rate.
    private const double LagsPerLeg = 300, ThriftyLagsPerLeg = 120, OverOrbitRate = 10;
    private const double PullShare = 0.7;

    // The safety filter counts the observer's noise as a load, and brakes the sooner for it.
    private const double ObserverNoiseShare = 0.01, ThriftyObserverNoiseShare = 0.03;

    // The mean thrust that noise causes, over deviation × √period × bandwidth^1.5. Measured.
    private const double NoiseGain = 5;

    // Thrust that the estimate knows nothing of, and the share of the least clearance that the margin for it may take.
    private const double UnknownThrustShare = 0.3, MarginShare = 0.3;

    /// <param name="quickestRadPerS">What the loop's delay allows.</param>
    public static TransferBandwidths Of(Configuration configuration, Scenario scenario, Vehicle vehicle, double quickestRadPerS)
    {
        var (thrustMPerS2, noiseMPerS) = ((double)configuration.MaxAccelerationMPerS2, scenario.Sensing.VelocityNoiseMPerS * Math.Sqrt(scenario.PeriodS));
        var legs = vehicle.Waypoints.Where(goal => goal.TimeS < scenario.DurationS).Select((goal, leg) => (
            GoalM: goal.PositionM,
            LengthM: (goal.PositionM - (leg == 0 ? vehicle.StartM : vehicle.Waypoints[leg - 1].PositionM)).Length,
            SpanS: Math.Min(vehicle.Waypoints.ElementAtOrDefault(leg + 1)?.TimeS ?? scenario.DurationS, scenario.DurationS) - goal.TimeS)).ToArray();
        var (orbit, isThrifty) = ((OrbitWorld)scenario.World, scenario.Plan == Planning.Fuel);
        var holdingRadPerS = 2 * Math.Sqrt(scenario.Disturbance.PeakMPerS2.Length / scenario.ToleranceM);
        var leastRadPerS = Math.Max((isThrifty ? ThriftyLagsPerLeg : LagsPerLeg) / legs.Min(leg => leg.SpanS), Math.Max(OverOrbitRate * orbit.PerigeeRateRadPerS, holdingRadPerS));

        // Each second of settling is one of hovering, and one less for the way. This balances that against the noise.
        var hurryMPerS2 = legs.Sum(leg => orbit.HoveringMPerS2(leg.GoalM) + orbit.HoveringMPerS2(new(orbit.Eccentricity * leg.GoalM.Y / 2, 0)) + 2 * leg.LengthM / (leg.SpanS * leg.SpanS));
        var balancedRadPerS = Math.Pow(UsualLags * hurryMPerS2 / (1.5 * NoiseGain * Math.Max(noiseMPerS, 1e-9) * scenario.DurationS), 0.4);

        // Near a reference the offset is small, so the pull can be stronger than that towards a distant goal. A law much quicker than its pull gains nothing.
        var mostPullPerS = Math.Min(Math.Sqrt(UnknownThrustShare * thrustMPerS2 / Math.Max(TransferNeed.StrayShare * legs.Max(leg => leg.LengthM), 1e-6)), quickestRadPerS / 2);
        var lawRadPerS = Math.Min(Math.Max(leastRadPerS, isThrifty ? Math.Min(balancedRadPerS, mostPullPerS / PullShare) : 0), quickestRadPerS);

        // A slower filter and observer need a wider margin, so they slow down only as far as there is room.
        var roomyRadPerS = Math.Sqrt(UnknownThrustShare * thrustMPerS2 / (MarginShare * Math.Max(LeastRoomM(scenario, vehicle), 1e-6))) / 1.25;
        var filterRadPerS = isThrifty ? Math.Clamp(roomyRadPerS, lawRadPerS, quickestRadPerS) : quickestRadPerS;
        var observerRadPerS = Math.Clamp(Math.Pow((isThrifty ? ThriftyObserverNoiseShare : ObserverNoiseShare) * thrustMPerS2 / noiseMPerS, 2.0 / 3) / 3, lawRadPerS, filterRadPerS);
        return new(lawRadPerS, observerRadPerS, filterRadPerS, Math.Min(PullShare * lawRadPerS, mostPullPerS));
    }

    /// <summary>The most that the safety filter is likely to find of the disturbance and of the observer's noise, summed over the axes.</summary>
    public static double UnknownLoadMPerS2(Configuration configuration, Scenario scenario)
    {
        const double NoisesInSum = 4;
        var peakMPerS2 = scenario.Disturbance.PeakMPerS2;
        return peakMPerS2.X + peakMPerS2.Y + peakMPerS2.Z
            + NoisesInSum * NoiseGain * scenario.Sensing.VelocityNoiseMPerS * Math.Sqrt(scenario.PeriodS) * Math.Pow(configuration.Gains.ObserverRadPerS, 1.5);
    }

    /// <summary>The least of any zone's radius, and of the gap between it and a start or goal.</summary>
    private static double LeastRoomM(Scenario scenario, Vehicle vehicle)
    {
        static IEnumerable<Vec3> Places(Vehicle each) => each.Waypoints.Select(goal => goal.PositionM).Append(each.StartM);
        var bodies = scenario.Obstacles.Select(obstacle => (obstacle.PositionM, obstacle.RadiusM))
            .Concat(scenario.Vehicles.Where(other => !ReferenceEquals(other, vehicle)).SelectMany(other => Places(other).Select(placeM => (PositionM: placeM, other.Craft.RadiusM))));
        return (from body in bodies
                let keepOutM = body.RadiusM + vehicle.Craft.RadiusM
                from placeM in Places(vehicle)
                select Math.Min(keepOutM, (placeM - body.PositionM).Length - keepOutM)).Append(double.PositiveInfinity).Min();
    }
}
