namespace Fsw.Core.Formation.Consensus;

/// <summary>Julier and Uhlmann's minimal-skew simplex (eq. 17 to 19): nine points for seven states.</summary>
internal sealed class SigmaPoints
{
    public const int States = 7;
    public const int Count = States + 2;

    private const double CentreWeight = 0.6;

    public readonly double[] Weights = new double[Count];

    /// <summary>Each point less the mean: a row of nine for each state.</summary>
    public readonly double[] Offsets = new double[States * Count];

    private readonly double[] reaches = new double[States];

    public SigmaPoints()
    {
        // As printed, eq. 17 doubles once too often, and its weights sum to 1.39.
        Weights[0] = CentreWeight;
        Weights[1] = Weights[2] = (1 - CentreWeight) / (1 << States);
        for (int point = 3; point < Count; point++)
            Weights[point] = 2 * Weights[point - 1];
        for (int axis = 0; axis < States; axis++)
            reaches[axis] = DoubleMath.InverseSqrt(2 * Weights[axis + 2]);
    }

    /// <summary>Along axis j, point j + 2 stands on one side and points 1 to j + 1 on the other, so a running sum does for a matrix product.</summary>
    /// <param name="factor">The covariance's Cholesky factor. Only its lower triangle is read.</param>
    public void Spread(double[] factor)
    {
        double[] offsets = Offsets;
        for (int state = 0, row = 0; state < States; state++, row += Count)
        {
            double behind = 0;
            for (int axis = state; axis >= 0; axis--)
            {
                double step = reaches[axis] * factor[state * States + axis];
                offsets[row + axis + 2] = behind + step;
                behind -= step;
            }

            offsets[row + 1] = behind;
        }
    }
}
