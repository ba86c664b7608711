using Fsw.Harness.Analysis.Identification.Input;
using MathNet.Numerics.Statistics;

namespace Fsw.Harness.Analysis.Identification.Fitting;

/// <summary>Drops stray poses, and cuts a run where the motion breaks for good, as at a bump or a jump in the tracking.</summary>
internal static class PoseScreening
{
    private const double Deviations = 6;
    private const double DeviationsPerMedian = 1.4826;
    private const int StraysThatBreak = 3;

    /// <summary>A bump shows only some time after it.</summary>
    private const double DroppedBeforeBreakS = 0.5;

    /// <summary>However quiet the tracking is, smaller surprises are the model's business: metres, metres, radians.</summary>
    private static readonly double[] LeastLimits = [2e-3, 2e-3, 0.02];

    public static FlightData Clean(FlightData flight, IReadOnlyList<PoseSample[]> residuals, Noise noise)
    {
        double[] limits = [.. LeastLimits.Select((least, axis) => Math.Max(
            least, Deviations * DeviationsPerMedian * Noise.Innovations(residuals, axis, noise[axis]).Select(each => Math.Abs(each.Innovation)).Median()))];
        return flight.With(flight.Runs.Zip(residuals).SelectMany(pair => Clean(pair.First, pair.Second, noise, limits)));
    }

    private static IEnumerable<List<PoseSample>> Clean(PoseSample[] run, PoseSample[] residuals, Noise noise, double[] limits)
    {
        for (var k = 0; k < run.Length;)
        {
            Whitener[] filters = [.. limits.Select((_, axis) => new Whitener(1, axis, noise[axis]))];
            List<PoseSample> kept = [];
            var strays = 0;
            for (; k < run.Length && strays < StraysThatBreak; k++)
            {
                var left = residuals[k];
                strays = filters.Where((filter, axis) => Math.Abs(filter.Surprise(left, Noise.Part(left.Pose, axis))) > limits[axis]).Any() ? strays + 1 : 0;
                if (strays > 0)
                    continue;
                for (var axis = 0; axis < Noise.Axes; axis++)
                    filters[axis].Take(left, [Noise.Part(left.Pose, axis)]);
                kept.Add(run[k]);
            }

            var endS = kept[^1].TimeS - (strays == StraysThatBreak ? DroppedBeforeBreakS : 0);
            yield return [.. kept.Where(fix => fix.TimeS <= endS)];
        }
    }
}
