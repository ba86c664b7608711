using Fsw.Harness.Analysis.Identification.Input;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Fsw.Harness.Analysis.Identification.Fitting;

/// <summary>A flight boiled down to the normal equations of least squares, one set for each block of time.</summary>
internal sealed class NormalEquations
{
    private const int MaxBlocks = 20;
    private const double MinBlockS = 1;
    private const double DelayStepS = 2e-3;

    private readonly Vector<double> _around;

    /// <summary>Sums of products of the whitened responses, with the residual as one more.</summary>
    private readonly Matrix<double>[] _blocks;

    private readonly Matrix<double> _whole;

    /// <param name="around">The values about which the delay's effect is taken as linear.</param>
    public NormalEquations(FlightData flight, FitTerms terms, Noise noise, double[] around)
    {
        var size = terms.Count + 1;
        var sums = new double[(int)Math.Clamp(flight.DurationS / MinBlockS, 2, MaxBlocks)][];
        for (var block = 0; block < sums.Length; block++)
            sums[block] = new double[size * size];

        MotionResponses At(double shiftS) => new(flight, terms, around[terms.Delay] + shiftS);
        var (row, poses, done) = (new double[size], flight.Poses, 0L);
        foreach (var run in flight.Runs)
        {
            var (early, late) = (At(-DelayStepS).Residuals(run, around), At(DelayStepS).Residuals(run, around));
            Whitener[] filters = [.. Enumerable.Range(0, Noise.Axes).Select(axis => new Whitener(size, axis, noise[axis]))];
            foreach (var (k, responses) in At(0).Along(run).Index())
            {
                var block = sums[done++ * sums.Length / poses];
                for (var axis = 0; axis < Noise.Axes; axis++)
                {
                    row[^1] = Noise.Part(run[k].Pose, axis);
                    for (var term = 0; term < responses.Length; term++)
                        row[^1] -= around[term] * (row[term] = Noise.Part(responses[term], axis));
                    row[terms.Delay] = Noise.Part(early[k].Pose - late[k].Pose, axis) / (2 * DelayStepS);
                    if (filters[axis].Take(run[k], row))
                        AddProducts(block, row, 1 / Math.Pow(noise[axis].Deviation, 2));
                }
            }
        }

        _around = CreateVector.DenseOfArray(around);
        _blocks = [.. sums.Select(sum => CreateMatrix.Dense(size, size, sum))];
        _whole = _blocks.Aggregate((sum, block) => sum + block);

        // Where blocks disagree more than the noise allows, the flight must count for less against the prior.
        var (_, covariance, jackknife) = Spreads(Prior.Open(terms));
        var excess = Math.Max(1, Enumerable.Range(0, terms.Tilt).Select(term => jackknife[term] / covariance[term, term]).Median());
        foreach (var sum in _blocks.Append(_whole))
            sum.Divide(excess, sum);
    }

    public double[] Values(Prior prior) => Solve(_whole, prior).Values.ToArray();

    /// <summary>Minus twice the log of the chance of the flight under a prior, but for a constant.</summary>
    public double Surprise(Prior prior)
    {
        var (count, shift) = (_around.Count, prior.Mean - _around);
        var (information, pull, root) = (_whole.SubMatrix(0, count, 0, count), _whole.Column(count, 0, count), prior.Covariance.Cholesky().Factor);
        var scaled = (root.TransposeThisAndMultiply(information * root) + CreateMatrix.DenseIdentity<double>(count)).LU();
        var left = root.TransposeThisAndMultiply(pull - information * shift);
        return shift * (information * shift) - 2 * (pull * shift) - left * scaled.Solve(left) + scaled.U.Diagonal().Sum(pivot => Math.Log(Math.Abs(pivot)));
    }

    /// <summary>
    /// A deviation is the larger of what the noise model implies and of how far the answer moves when a block is left
    /// out (the jackknife). The second holds where the noise is not as modelled.
    /// </summary>
    public Estimate Estimate(Prior prior)
    {
        var (values, covariance, jackknife) = Spreads(prior);
        return new(values.ToArray(), covariance.Diagonal().PointwiseMaximum(jackknife).PointwiseSqrt().ToArray(), covariance);
    }

    private (Vector<double> Values, Matrix<double> Covariance, Vector<double> Jackknife) Spreads(Prior prior)
    {
        var (values, covariance) = Solve(_whole, prior);
        var trials = _blocks.Select(block => Solve(_whole - block, prior).Values).ToArray();
        var mean = trials.Aggregate((sum, trial) => sum + trial) / trials.Length;
        var jackknife = trials.Select(trial => (trial - mean).PointwisePower(2)).Aggregate((sum, squares) => sum + squares) * (1 - 1.0 / trials.Length);
        return (values, covariance, jackknife);
    }

    private static void AddProducts(double[] sums, double[] row, double weight)
    {
        for (var i = 0; i < row.Length; i++)
        {
            if (row[i] == 0)
                continue;
            var factor = row[i] * weight;
            var line = sums.AsSpan(i * row.Length, row.Length);
            for (var j = 0; j < line.Length; j++)
                line[j] += factor * row[j];
        }
    }

    /// <summary>In the prior's own standard units, where the matrix is well scaled and never singular.</summary>
    private (Vector<double> Values, Matrix<double> Covariance) Solve(Matrix<double> sums, Prior prior)
    {
        var count = _around.Count;
        var (information, root) = (sums.SubMatrix(0, count, 0, count), prior.Covariance.Cholesky().Factor);
        var scaled = root.TransposeThisAndMultiply(information * root) + CreateMatrix.DenseIdentity<double>(count);
        var covariance = root * scaled.LU().Solve(root.Transpose());
        return (prior.Mean + covariance * (sums.Column(count, 0, count) + information * (_around - prior.Mean)), covariance);
    }
}

/// <summary>Values and standard deviations, in the order of <see cref="FitTerms"/>.</summary>
internal sealed record Estimate(double[] Values, double[] Deviations, Matrix<double> Covariance)
{
    public FittedValue this[int term] => new(Values[term], Deviations[term]);

    public double Correlation(int a, int b) => Covariance[a, b] / Math.Sqrt(Covariance[a, a] * Covariance[b, b]);
}

/// <summary>A value with its standard deviation.</summary>
internal readonly record struct FittedValue(double Value, double Deviation)
{
    public FittedValue Times(double factor) => new(Value * factor, Deviation * Math.Abs(factor));
}
