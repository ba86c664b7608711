using Fsw.Harness.Analysis.Identification.Input;

namespace Fsw.Harness.Analysis.Identification.Fitting;

/// <summary>What the model leaves unexplained in position, or in heading: noise in each measurement, and random pushes.</summary>
/// <param name="Deviation">Of one measurement at rest, in metres or radians.</param>
/// <param name="PushRatioPerS3">The pushes' spectral density over that measurement's variance.</param>
/// <param name="JitterRate">The speed or turn rate at which errors in the stamps add as much again to that variance.</param>
internal readonly record struct AxisNoise(double Deviation, double PushRatioPerS3, double JitterRate = double.PositiveInfinity);

internal sealed record Noise(AxisNoise Position, AxisNoise Heading)
{
    /// <summary>x, y and the heading.</summary>
    public const int Axes = 3;

    /// <summary>A pose frame's resolution. No measurement is trusted further.</summary>
    private const double MinDeviation = 1e-5;

    /// <summary>From a filter that remembers about half a minute to one that remembers two poses.</summary>
    private static readonly double[] PushRatios = [.. Enumerable.Range(-10, 23).Select(step => Math.Pow(10, step / 2.0))];

    private static readonly double[] JitterRates = [double.PositiveInfinity, .. Enumerable.Range(0, 7).Select(step => Math.Pow(10, -step / 2.0))];

    /// <summary>A short memory, which a poor first model does not upset.</summary>
    public static Noise Initial { get; } = new(new(1e-3, 100), new(3e-3, 100));

    public AxisNoise this[int axis] => axis < 2 ? Position : Heading;

    public static double Part(Vec3 pose, int axis) => axis switch { 0 => pose.X, 1 => pose.Y, _ => pose.Z };

    public static Noise MostLikely(IReadOnlyList<PoseSample[]> residuals) => new(MostLikely(residuals, [0, 1]), MostLikely(residuals, [2]));

    /// <summary>Each innovation, with its variance before scaling.</summary>
    public static IEnumerable<(double Innovation, double Variance)> Innovations(IReadOnlyList<PoseSample[]> residuals, int axis, AxisNoise noise)
    {
        var value = new double[1];
        foreach (var run in residuals)
        {
            var filter = new Whitener(1, axis, noise);
            foreach (var fix in run)
            {
                value[0] = Part(fix.Pose, axis);
                if (filter.Take(fix, value))
                    yield return (value[0], filter.Variance);
            }
        }
    }

    /// <summary>Searches the pushes and the jitter by turns.</summary>
    private static AxisNoise MostLikely(IReadOnlyList<PoseSample[]> residuals, int[] axes)
    {
        AxisNoise Best(IEnumerable<AxisNoise> trials) => trials.Select(trial => Scored(residuals, axes, trial)).MinBy(scored => scored.Cost).Noise;

        var best = Best(PushRatios.Select(ratio => new AxisNoise(1, ratio)));
        for (var round = 0; round < JitterRates.Length; round++)
        {
            var moved = Best(JitterRates.Select(rate => best with { JitterRate = rate }));
            if (moved.JitterRate == best.JitterRate)
                break;
            best = Best(PushRatios.Select(ratio => moved with { PushRatioPerS3 = ratio }));
        }

        return best;
    }

    /// <summary>With the deviation that suits it best. The cost is minus twice the log likelihood.</summary>
    private static (AxisNoise Noise, double Cost) Scored(IReadOnlyList<PoseSample[]> residuals, int[] axes, AxisNoise trial)
    {
        double squares = 0, logs = 0, count = 0;
        foreach (var (innovation, spread) in axes.SelectMany(axis => Innovations(residuals, axis, trial)))
            (squares, logs, count) = (squares + innovation * innovation, logs + Math.Log(spread), count + 1);
        var variance = Math.Max(squares / count, MinDeviation * MinDeviation);
        return (trial with { Deviation = Math.Sqrt(variance) }, count * Math.Log(variance) + squares / variance + logs);
    }
}
