namespace Fsw.Harness.Analysis.Identification.Input;

/// <summary>A measured pose: x and y in metres, and as Z the heading in radians, not wrapped.</summary>
/// <param name="Rate">Roughly, from the poses around it. An error in the stamp is an error in the pose, in proportion to this.</param>
internal readonly record struct PoseSample(double TimeS, Vec3 Pose, Vec3 Rate = default)
{
    /// <summary>The poses of which this is the mean. A model's poses at their times are averaged to match.</summary>
    public PoseSample[] Parts { get; init; } = [];

    public static PoseSample MeanOf(IReadOnlyCollection<PoseSample> parts) =>
        new(parts.Average(part => part.TimeS), parts.Aggregate(Vec3.Zero, (sum, part) => sum + part.Pose) / parts.Count);
}

/// <summary>A span of time, such as that for which a valve's coil is energised.</summary>
internal readonly record struct TimeRange(double FromS, double ToS)
{
    public double LengthS => ToS - FromS;

    public bool Holds(double timeS) => timeS >= FromS && timeS <= ToS;
}

/// <summary>One vehicle's poses and valve commands, on one clock.</summary>
/// <param name="Runs">Stretches with no long gap in the poses, and with every command known.</param>
/// <param name="Pulses">For each jet, in order of time.</param>
/// <param name="PeriodS">The valves' period, over which thrust sags.</param>
internal sealed record FlightData(IReadOnlyList<PoseSample[]> Runs, IReadOnlyList<TimeRange[]> Pulses, double PeriodS)
{
    /// <summary>Two poses give only a run's start and its velocity.</summary>
    public const int MinRunPoses = 4;

    public int Poses => Runs.Sum(run => run.Length);

    public double DurationS => Runs.Sum(run => run[^1].TimeS - run[0].TimeS);

    /// <summary>Without some poses. No run bridges the hole that they leave.</summary>
    public FlightData Without(Func<PoseSample, bool> isLeftOut)
    {
        List<List<PoseSample>> runs = [];
        foreach (var run in Runs)
        {
            runs.Add([]);
            foreach (var fix in run)
            {
                if (!isLeftOut(fix))
                    runs[^1].Add(fix);
                else if (runs[^1].Count > 0)
                    runs.Add([]);
            }
        }

        return With(runs);
    }

    public FlightData With(IEnumerable<List<PoseSample>> runs) => this with { Runs = [.. runs.Where(run => run.Count >= MinRunPoses).Select(run => run.ToArray())] };
}
