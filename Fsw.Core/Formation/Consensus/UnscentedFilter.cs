using System;

namespace Fsw.Core.Formation.Consensus;

/// <summary>
/// One update of the unscented filter (eq. 20 to 30), for position, velocity and clock error. It is done in
/// <see cref="Slices"/>, as the whole would overrun a cycle on the board. A craft's links take turns with one instance.
/// </summary>
internal sealed class UnscentedFilter
{
    public const int States = SigmaPoints.States;
    public const int Slices = 8;

    private const int Points = SigmaPoints.Count;
    private const int Size = RangingMeasurement.Size;

    // χ² with ten degrees of freedom exceeds this once in 300 million.
    private const double MaxInnovation = 60;

    // Keeps the covariance positive definite however long the flight.
    private const double ClockWalkM2PerS = 1e-14;

    /// <summary>What to add to the state, if <see cref="Accepted"/>.</summary>
    public readonly double[] Correction = new double[States];

    /// <summary>The squared innovation over its covariance. It averages ten.</summary>
    public double Innovation;

    public bool Accepted;

    private readonly RangingMeasurement sighting;
    private readonly RelativeMotion motion;
    private readonly SigmaPoints points = new();
    private readonly double[] factor = new double[Size * Size], inverses = new double[Size];
    private readonly double[] predicted = new double[Size], residual = new double[Size];

    // Each point's measurements less their mean, a row for each measurement; and the same times the weights.
    private readonly double[] spread = new double[Size * Points], weighted = new double[Size * Points];

    // P_xy, and then P_xy over the innovation's factor: the gain for a whitened innovation.
    private readonly double[] gain = new double[States * Size];

    public UnscentedFilter(RangingMeasurement sighting, RelativeMotion motion)
    {
        this.sighting = sighting;
        this.motion = motion;
    }

    /// <summary>P = ΦPΦᵀ + Q. The motion is linear, so sigma points would give just this.</summary>
    /// <param name="noiseM2PerS3">The spectral density of the unknown acceleration on each axis.</param>
    public void Propagate(double[] covariance, double spanS, double noiseM2PerS3)
    {
        for (int row = 0; row < States * States; row += States)
            motion.Advance(covariance, row, spanS, 0, 0, 0);
        for (int i = 1; i < States; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double swapped = covariance[i * States + j];
                covariance[i * States + j] = covariance[j * States + i];
                covariance[j * States + i] = swapped;
            }
        }

        for (int row = 0; row < States * States; row += States)
            motion.Advance(covariance, row, spanS, 0, 0, 0);

        double velocity = noiseM2PerS3 * spanS, shared = 0.5 * velocity * spanS;
        for (int at = 0; at < 3 * (States + 1); at += States + 1)
        {
            covariance[at] += shared * spanS * (2.0 / 3);
            covariance[at + 3] += shared;
            covariance[at + 3 * States] += shared;
            covariance[at + 3 * (States + 1)] += velocity;
        }

        covariance[States * States - 1] += ClockWalkM2PerS * spanS;
    }

    /// <summary>Does one slice, counted from zero. True when the update has ended; only an accepted one changes the covariance.</summary>
    /// <param name="state">As predicted for the time of the sighting.</param>
    public bool Work(int slice, double[] state, double[] covariance)
    {
        Accepted = false;
        switch (slice)
        {
            case 0:
                Array.Copy(covariance, factor, States * States);
                if (!DoubleMath.Factor(factor, States, inverses))
                    return true;
                points.Spread(factor);
                return false;
            case 1:
                Measure(state);
                return false;
            case 2:
                Centre();
                return false;
            case 3:
                FindInnovationCovariance(state);
                return false;
            case 4:
                return !Test();
            case 5:
                FindCrossCovariance();
                return false;
            case 6:
                FindCorrection();
                return false;
            default:
                Shrink(covariance);
                return Accepted = true;
        }
    }

    private void Measure(double[] state)
    {
        double[] offsets = points.Offsets;
        for (int point = 0; point < Points; point++)
        {
            sighting.Predict(state[0] + offsets[point], state[1] + offsets[Points + point], state[2] + offsets[2 * Points + point], state[6] + offsets[6 * Points + point], predicted, 0);
            for (int i = 0; i < Size; i++)
                spread[i * Points + point] = predicted[i];
        }
    }

    private void Centre()
    {
        double[] weights = points.Weights;
        for (int i = 0, row = 0; i < Size; i++, row += Points)
        {
            double mean = DoubleMath.Dot(spread, row, weights, 0, Points);
            residual[i] = sighting.MeasuredM[i] - mean;
            for (int point = 0; point < Points; point++)
                weighted[row + point] = weights[point] * (spread[row + point] -= mean);
        }
    }

    private void FindInnovationCovariance(double[] state)
    {
        // This is the longest slice, so a row's nine weighted points are read once.
        double[] w = weighted, y = spread, into = factor;
        for (int i = 0, row = 0; i < Size; i++, row += Points)
        {
            double w0 = w[row], w1 = w[row + 1], w2 = w[row + 2], w3 = w[row + 3], w4 = w[row + 4], w5 = w[row + 5], w6 = w[row + 6], w7 = w[row + 7], w8 = w[row + 8];
            for (int j = 0, at = i * Size; j <= row; j += Points)
                into[at++] = w0 * y[j] + w1 * y[j + 1] + w2 * y[j + 2] + w3 * y[j + 3] + w4 * y[j + 4] + w5 * y[j + 5] + w6 * y[j + 6] + w7 * y[j + 7] + w8 * y[j + 8];
        }

        sighting.AddNoise(state, factor);
    }

    private bool Test()
    {
        if (!DoubleMath.Factor(factor, Size, inverses))
            return false;
        DoubleMath.Whiten(factor, Size, inverses, residual, 0);
        Innovation = DoubleMath.Dot(residual, 0, residual, 0, Size);
        return Innovation < MaxInnovation;
    }

    private void FindCrossCovariance()
    {
        // A state's offset is zero at the centre, and at the points past its own.
        for (int state = 0; state < States; state++)
        {
            for (int i = 0; i < Size; i++)
                gain[state * Size + i] = DoubleMath.Dot(points.Offsets, state * Points + 1, weighted, i * Points + 1, state + 2);
        }
    }

    private void FindCorrection()
    {
        for (int state = 0; state < States; state++)
        {
            DoubleMath.Whiten(factor, Size, inverses, gain, state * Size);
            Correction[state] = DoubleMath.Dot(gain, state * Size, residual, 0, Size);
        }
    }

    private void Shrink(double[] covariance)
    {
        for (int i = 0; i < States; i++)
        {
            for (int j = 0; j <= i; j++)
                covariance[j * States + i] = covariance[i * States + j] -= DoubleMath.Dot(gain, i * Size, gain, j * Size, Size);
        }
    }
}
