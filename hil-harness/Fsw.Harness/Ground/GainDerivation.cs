using Fsw.Core;
using Fsw.Core.Setup;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>Gains from a vehicle's thrust, its delays and how far it must go. docs/control-law.md gives the reasons.</summary>
internal static class GainDerivation
{
    private const double MaxInnerRadPerS = 0.8;

    /// <summary>The phase that the loop's delay may take at the inner bandwidth.</summary>
    private const double DelayPhaseRad = 0.2;

    /// <summary>The share of the thrust that holding a straight course at cruising speed may take in orbit.</summary>
    private const double CoriolisShare = 0.7;

    /// <summary>Times the damping and the observer's bandwidth. With jets half again as strong as described the usual loop rings, and a touch would set it off.</summary>
    private const double DockingFirmness = 1.4;

    /// <summary>The least that the flight code accepts.</summary>
    private const double LeastBeta = 1e-4;

    // In an emergency stop the observer is up to this many times quicker, while its noise stays within this share of the thrust.
    private const double MostAlertRatio = 6;
    private const double AlertNoiseShare = 0.07;
    private const double MostAlertRadPerCycle = 0.75;

    /// <summary>The velocity loop's bandwidth, which its delay sets.</summary>
    public static double InnerRadPerS(Configuration configuration, Scenario scenario) =>
        Math.Min(MaxInnerRadPerS, DelayPhaseRad / (scenario.PeriodS * (1 + (configuration.Table?.DelayCycles ?? 0))));

    public static void Fill(Configuration configuration, Scenario scenario, Vehicle vehicle, JetAuthority? authority)
    {
        var (gains, given) = (configuration.Gains, scenario.Gains);
        var acceleration = UsableMPerS2(configuration.MaxAccelerationMPerS2, scenario, vehicle);
        var inner = InnerRadPerS(configuration, scenario);

        // Catching up with a target comes on top of keeping pace with it.
        var paceMPerS = scenario.Formation?.Target?.TopSpeedMPerS ?? 0;
        var speed = given.MaxSpeedMPerS ?? paceMPerS + Math.Max(CruiseSpeedMPerS(scenario, vehicle, acceleration), vehicle.Path?.TopSpeedMPerS ?? paceMPerS / 2);
        gains.MaxSpeedMPerS = (float)speed;

        var slowed = TransferNeed.OnAnyLeg(scenario, vehicle) ? TransferBandwidths.Of(configuration, scenario, vehicle, inner)
            : ThriftyCruise.SpeedMPerS(scenario, vehicle) <= speed ? new(ThriftyCruise.LawShare * inner, inner, inner, null)
            : new(inner, inner, inner, null);
        (inner, var observed, var quickest, var pullPerS) = slowed;
        var firmness = scenario.World is TableWorld && scenario.Docks(vehicle) ? DockingFirmness : 1;

        gains.Swirl = (float)(given.Swirl ?? 1);
        gains.P.Set(given.P ?? GainMatrix.Scalar(pullPerS ?? Math.Min(0.85 * acceleration / speed, quickest / 4)));
        gains.M.Set(given.M ?? GainMatrix.Scalar(1));
        gains.K.Set(given.K ?? new(1, 1, 1));

        var damping = given.DampingPerS ?? 1.7 * firmness * inner;
        var layer = given.BoundaryLayerMPerS ?? 0.15 * speed;
        var beta = given.Beta ?? Math.Max(damping * Math.Pow(acceleration, 2.0 / 3) / 0.6, LeastBeta);
        gains.DampingPerS = (float)damping;
        gains.BoundaryLayerMPerS = (float)layer;
        gains.Beta = (float)beta;
        gains.LambdaPerS2 = (float)(given.LambdaPerS2 ?? 0.7 * inner * inner);
        gains.EpsilonMPerS3 = (float)(given.EpsilonMPerS3 ?? 0.3 * inner * inner * layer);
        gains.MaxBoundMPerS3 = (float)(given.MaxBoundMPerS3 ?? 2 * inner * inner * layer);
        gains.Eta = (float)(given.Eta ?? 10 * Math.Pow(inner, 4));
        gains.BoundLeakPerS = (float)(inner / 100);
        gains.AntiWindup = given.AntiWindup ?? true;

        gains.Lambda1PerS = (float)(given.Lambda1PerS ?? inner);
        gains.Lambda2 = (float)(given.Lambda2 ?? (authority is null ? 1 : 0.5) * Math.Sqrt(acceleration * inner));

        gains.ObserverRadPerS = (float)(given.ObserverRadPerS ?? (authority is null ? 3 : 1.25 * firmness) * observed);
        configuration.BarrierPerS = (float)(1.25 * quickest);
        gains.HeadingRadPerS = (float)(given.HeadingRadPerS ?? inner);
        gains.MaxTurnRadPerS2 = (float)Math.Min(0.25 * (authority?.TurnRadPerS2 ?? 0), Limits.AccelerationMPerS2);
        configuration.Table?.AlertRadPerS = (float)AlertRadPerS(configuration, scenario.PeriodS);
    }

    /// <summary>With three poles at p, poses of noise σ every T give the disturbance a noise of 0.43 σ √T p^2.5.</summary>
    private static double AlertRadPerS(Configuration configuration, double periodS)
    {
        var quietRadPerS = Math.Pow(AlertNoiseShare * configuration.MaxAccelerationMPerS2 / (0.43 * configuration.PositionNoiseM * Math.Sqrt(periodS)), 0.4);
        return Math.Min(quietRadPerS, Math.Min(MostAlertRatio * configuration.Gains.ObserverRadPerS, MostAlertRadPerCycle / periodS));
    }

    /// <summary>A steep table, or the gravity gradient far from the chief, takes so much of the thrust that the flight must be planned on what is left.</summary>
    private static double UsableMPerS2(double availableMPerS2, Scenario scenario, Vehicle vehicle)
    {
        var loadMPerS2 = scenario.World switch
        {
            OrbitWorld orbit => vehicle.Waypoints.Max(goal => orbit.HoveringMPerS2(goal.PositionM)),
            TableWorld table => table.DriftMPerS2.Length,
            _ => 0,
        };
        return Math.Clamp(1.4 * (availableMPerS2 - loadMPerS2), 0.05 * availableMPerS2, availableMPerS2);
    }

    /// <summary>The speed at which starting and stopping take a fixed share of the longest leg.</summary>
    private static double CruiseSpeedMPerS(Scenario scenario, Vehicle vehicle, double accelerationMPerS2)
    {
        var (shortestLegM, share) = scenario.World is TableWorld ? (2, 1 / 30.0) : (20.0, 1 / 18.0);
        var stops = vehicle.Waypoints.Select(waypoint => waypoint.PositionM).Prepend(vehicle.StartM).ToArray();
        var legM = stops.Zip(stops.Skip(1), (from, to) => (to - from).Length).Append(shortestLegM).Max();
        var mostMPerS = scenario.World is OrbitWorld orbit ? CoriolisShare * accelerationMPerS2 / (2 * orbit.MeanMotionRadPerS) : ThriftyCruise.SpeedMPerS(scenario, vehicle);
        return Math.Min(Math.Sqrt(share * accelerationMPerS2 * legM), Math.Min(mostMPerS, ScenarioLimits.SpeedMPerS));
    }
}
