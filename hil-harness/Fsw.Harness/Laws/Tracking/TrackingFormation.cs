using System.Text.Json.Nodes;
using Fsw.Core.Setup;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Laws.Tracking;

/// <summary>Each vehicle holds a slot at a fixed offset from a moving target. docs/laws/tracking.md gives the reasons for the gains.</summary>
internal sealed record TrackingFormation(Target Quarry, IReadOnlyList<Vec3> OffsetsM) : FormationLaw
{
    private const int PathSamples = 2000;

    public required bool Cooperative { get; init; }

    /// <summary>One standard deviation of a sighting.</summary>
    public required double PositionNoiseM { get; init; }

    public required double VelocityNoiseMPerS { get; init; }

    /// <summary>Control cycles from one sighting to the next.</summary>
    public required int IntervalCycles { get; init; }

    /// <summary>The largest jerk that the estimator expects. It is all that a vehicle is told of the target's manoeuvres.</summary>
    public required double JerkMPerS3 { get; init; }

    /// <summary>No vehicle sees or hears the target meanwhile.</summary>
    public (double FromS, double ToS) HiddenS { get; init; }

    /// <summary>From then on every vehicle must be within the tolerance. Null for the last tenth of the flight.</summary>
    public double? SteadyFromS { get; init; }

    /// <summary>The default of tolerance_m.</summary>
    public double? ReachableM { get; init; }

    public override double? DefaultToleranceM => ReachableM;

    public override double LastEventS => Math.Max(SteadyFromS ?? 0, HiddenS.ToS);

    public override Target Target => Quarry;

    public override bool NeedsTruth => !Cooperative;

    public override bool CanBeLed => true;

    // The filter needs some noise to weigh a sighting by.
    private double NoiseM => Math.Max(PositionNoiseM, 1e-4);

    private double NoiseMPerS => Math.Max(VelocityNoiseMPerS, 1e-5);

    public override Vec3 PlannedGoalM(int vehicle) => SlotM(vehicle, 0);

    public override Formation From(double timeS) => this with { Quarry = Quarry.From(timeS), HiddenS = (HiddenS.FromS - timeS, HiddenS.ToS - timeS), SteadyFromS = SteadyFromS - timeS };

    public Vec3 SlotM(int vehicle, double timeS) => Quarry.PositionAt(timeS) + OffsetsM[vehicle];

    /// <summary>About the settled filter's deviation on each axis. A vehicle can hold its slot no better than it knows it.</summary>
    public double DeviationM(double intervalS) => NoiseM * Math.Sqrt(2 * BandwidthRadPerS(intervalS) * intervalS);

    public override FormationFlight Begin(FormationGround ground) => new TrackingFlight(ground, this);

    public override void Configure(Scenario scenario, int vehicle, Configuration configuration)
    {
        var (dampingPerS, pullPerS, approachMPerS, bandwidthRadPerS) = GainsFor(scenario, configuration);
        var offsetM = OffsetsM[vehicle];
        Vec3[] spacingsM = [.. OffsetsM.Where((_, other) => other != vehicle).Select(otherM => offsetM - otherM)];
        double[] values =
        [
            dampingPerS, .. Parts(offsetM),
            Cooperative ? 1 : 0, bandwidthRadPerS, IntervalCycles * scenario.PeriodS, NoiseM, NoiseMPerS,
            pullPerS, approachMPerS, pullPerS / 2, approachMPerS / pullPerS, spacingsM.Length, .. spacingsM.SelectMany(Parts),
        ];
        configuration.LawValues = [.. values.Select(value => (float)Math.Min(value, Core.Limits.LawValue))];
    }

    public override JsonObject Describe(Scenario scenario, int vehicle)
    {
        var gains = GainsFor(scenario, FlightPlan.For(scenario)[vehicle].Configuration);
        return new()
        {
            ["k_per_s"] = (float)gains.DampingPerS,
            ["pull_per_s"] = (float)gains.PullPerS,
            ["approach_m_s"] = (float)gains.ApproachMPerS,
            ["estimator_rad_s"] = (float)gains.BandwidthRadPerS,
            ["jerk_m_s3"] = (float)JerkMPerS3,
        };
    }

    public override IEnumerable<string> Warnings(Scenario scenario)
    {
        if (SteadyFromS > scenario.DurationS)
            yield return $"steady_from_s is after the end of the run, at {scenario.DurationS} s, so the steady error is not judged.";
        if (Quarry is { AmplitudeM.Length: > 0, TopAccelerationMPerS2: 0 })
            yield return "The target does not weave: give rate_rad_s on an axis that has amplitude_m.";
        if (scenario.Gains.MaxSpeedMPerS <= Quarry.TopSpeedMPerS)
            yield return $"The target reaches up to {Quarry.TopSpeedMPerS:G3} m/s, and max_speed_m_s leaves the vehicles little to catch it with.";

        double[] timesS = [.. Enumerable.Range(0, PathSamples + 1).Select(i => scenario.DurationS * i / PathSamples)];
        foreach (var (index, vehicle) in scenario.Vehicles.Index())
        {
            var radiusM = vehicle.Craft.RadiusM;
            if (Quarry.TopAccelerationMPerS2 > 0.7 * vehicle.Craft.RoughAccelerationMPerS2)
                yield return $"The target accelerates at up to {Quarry.TopAccelerationMPerS2:G3} m/s², which is more than '{vehicle.Name}' can follow.";
            if (timesS.Cast<double?>().FirstOrDefault(timeS => !IsInWorld(scenario.World, SlotM(index, timeS!.Value), radiusM)) is { } leavesS)
                yield return $"The slot of '{vehicle.Name}' leaves {(scenario.World is TableWorld ? "the table" : $"the limit of {ScenarioLimits.PositionM} m")} at {leavesS:F0} s.";
            if (scenario.Obstacles.Any(obstacle => (SlotM(index, scenario.DurationS) - obstacle.PositionAt(scenario.DurationS)).Length < obstacle.RadiusM + radiusM))
                yield return $"The slot of '{vehicle.Name}' ends inside an obstacle.";
            foreach (var (_, other) in scenario.Vehicles.Index().Take(index).Where(each => (OffsetsM[each.Index] - OffsetsM[index]).Length <= radiusM + each.Item.Craft.RadiusM))
                yield return $"The slots of '{other.Name}' and '{vehicle.Name}' are too close for both vehicles.";
        }
    }

    private static bool IsInWorld(World world, Vec3 positionM, double radiusM) =>
        world is TableWorld table ? Placement.Fits(table, positionM, radiusM) : Parts(positionM).All(part => Math.Abs(part) <= ScenarioLimits.PositionM);

    private static double[] Parts(Vec3 vector) => [vector.X, vector.Y, vector.Z];

    private (double DampingPerS, double PullPerS, double ApproachMPerS, double BandwidthRadPerS) GainsFor(Scenario scenario, Configuration configuration)
    {
        var (dampingPerS, bandwidthRadPerS) = (GainDerivation.InnerRadPerS(configuration, scenario), BandwidthRadPerS(IntervalCycles * scenario.PeriodS));
        double limitMPerS = configuration.Gains.MaxSpeedMPerS;

        // A loop faster than the estimator would only fly its noise.
        var pullPerS = Cooperative ? dampingPerS / 4 : Math.Min(dampingPerS / 4, bandwidthRadPerS);
        return (dampingPerS, pullPerS, Math.Max(limitMPerS - Quarry.TopSpeedMPerS, 0.1 * limitMPerS), bandwidthRadPerS);
    }

    /// <summary>The ω at which the expected jerk makes the filter lag by well under the deviation that it reports.</summary>
    private double BandwidthRadPerS(double intervalS)
    {
        double Pole(double noise, int order) => Math.Min(Math.Pow(4 * JerkMPerS3 * JerkMPerS3 / (noise * noise * intervalS), 1.0 / (2 * order + 1)), 0.5 / intervalS);
        var fromPositions = Pole(NoiseM, order: 3);

        // With velocities, the same process noise as a filter of velocity alone would take.
        return Math.Clamp(Cooperative ? Math.Min(Math.Cbrt(NoiseMPerS * Math.Pow(Pole(NoiseMPerS, order: 2), 2) / NoiseM), 2 * fromPositions) : fromPositions, 1e-3, 5);
    }
}
