namespace Fsw.Core.Formation.Consensus;

/// <summary>Finds a relative position from one sighting and no prior, by least squares in a trust region, an iteration at a time.</summary>
internal sealed class PositionFit
{
    private const int Size = RangingMeasurement.Size;
    private const int MaxIterations = 24;
    private const double TrustShare = 0.4;

    // A step that gains less than this in χ² is the last.
    private const double Settled = 0.01;

    // For six degrees of freedom, with room for the weights being only typical.
    private const double MaxMisfit = 100;

    public readonly double[] PositionM = new double[3];
    public double ClockM;

    /// <summary>The sum of the three axes' variances.</summary>
    public double VarianceM2;

    /// <summary>Once it has ended: whether the position explains the sighting.</summary>
    public bool Fits;

    private readonly RangingMeasurement sighting;
    private readonly double rangeWeightPerM, phaseWeightPerM;

    // Four rows: the weighted slopes along each axis, then the weighted residuals.
    private readonly double[] rows = new double[4 * Size];
    private readonly double[] normal = new double[9], inverses = new double[3], gradient = new double[3], column = new double[3], stepM = new double[3];
    private int iterations;

    public PositionFit(RangingMeasurement sighting)
    {
        this.sighting = sighting;
        rangeWeightPerM = DoubleMath.InverseSqrt(sighting.RangeVarianceM2);
        phaseWeightPerM = DoubleMath.InverseSqrt(sighting.TypicalPhaseVarianceM2);
    }

    /// <summary>Three receivers cannot tell a position from its mirror image in their plane, so it starts on the side that they face.</summary>
    public void Begin()
    {
        double rangeM = 0;
        for (int path = 0; path < RangingMeasurement.Ranges; path++)
            rangeM += sighting.MeasuredM[path] / RangingMeasurement.Ranges;
        for (int axis = 0; axis < 3; axis++)
            PositionM[axis] = sighting.BoresightM(axis);
        SetRange(rangeM + DoubleMath.Sqrt(DoubleMath.Dot(PositionM, 0, PositionM, 0, 3)));
        ClockM = 0;
        iterations = 0;
        Fits = false;
    }

    /// <summary>True when it has ended.</summary>
    public bool Iterate()
    {
        Linearise();
        if (!Solve())
            return true;

        double rangeSquared = DoubleMath.Dot(PositionM, 0, PositionM, 0, 3), inverse = DoubleMath.InverseSqrt(rangeSquared), rangeM = rangeSquared * inverse;
        double share = TrustShare * rangeM * DoubleMath.InverseSqrt(DoubleMath.Dot(stepM, 0, stepM, 0, 3));
        share = share < 1 ? share : 1;
        double outwardM = share * DoubleMath.Dot(stepM, 0, PositionM, 0, 3) * inverse;
        for (int axis = 0; axis < 3; axis++)
            PositionM[axis] += share * stepM[axis];

        // A step across the line of sight is meant to turn it, not to lengthen it.
        SetRange(rangeM + outwardM);
        bool settled = DoubleMath.Dot(gradient, 0, gradient, 0, 3) < Settled;
        Fits = settled && DoubleMath.Dot(rows, 3 * Size, rows, 3 * Size, Size) < MaxMisfit;
        return settled || ++iterations >= MaxIterations;
    }

    private void SetRange(double rangeM)
    {
        double scale = rangeM * DoubleMath.InverseSqrt(DoubleMath.Dot(PositionM, 0, PositionM, 0, 3));
        for (int axis = 0; axis < 3; axis++)
            PositionM[axis] *= scale;
    }

    private void Linearise()
    {
        const int Residuals = 3 * Size;
        double[] r = rows, measured = sighting.MeasuredM;
        sighting.Predict(PositionM[0], PositionM[1], PositionM[2], 0, r, Residuals);

        // The clock error lengthens the three paths one way by as much as it shortens the others.
        ClockM = 0;
        for (int path = 0; path < 3; path++)
            ClockM += (measured[path] - r[Residuals + path] - measured[3 + path] + r[Residuals + 3 + path]) / RangingMeasurement.Ranges;
        for (int i = 0; i < Size; i++)
        {
            double residualM = measured[i] - r[Residuals + i];
            r[Residuals + i] = i < RangingMeasurement.Ranges ? (residualM + (i < 3 ? -ClockM : ClockM)) * rangeWeightPerM : residualM * phaseWeightPerM;
        }

        for (int axis = 0, at = 0; axis < 3; axis++, at += Size)
        {
            for (int path = 0; path < RangingMeasurement.Ranges; path++)
                r[at + path] = (PositionM[axis] + sighting.OffsetsM[3 * path + axis]) * sighting.InversesPerM[path];
            r[at + 6] = (r[at] - r[at + 1]) * phaseWeightPerM;
            r[at + 7] = (r[at] - r[at + 2]) * phaseWeightPerM;
            r[at + 8] = (r[at + 3] - r[at + 4]) * phaseWeightPerM;
            r[at + 9] = (r[at + 3] - r[at + 5]) * phaseWeightPerM;
            for (int path = 0; path < RangingMeasurement.Ranges; path++)
                r[at + path] *= rangeWeightPerM;
        }
    }

    /// <summary>The Gauss-Newton step. False if the geometry leaves an axis undetermined.</summary>
    private bool Solve()
    {
        for (int i = 0; i < 3; i++)
        {
            gradient[i] = DoubleMath.Dot(rows, i * Size, rows, 3 * Size, Size);
            for (int j = 0; j <= i; j++)
                normal[3 * i + j] = DoubleMath.Dot(rows, i * Size, rows, j * Size, Size);
        }

        if (!DoubleMath.Factor(normal, 3, inverses))
            return false;
        DoubleMath.Whiten(normal, 3, inverses, gradient, 0);
        VarianceM2 = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            column[0] = column[1] = column[2] = 0;
            column[axis] = 1;
            DoubleMath.Whiten(normal, 3, inverses, column, 0);
            stepM[axis] = DoubleMath.Dot(column, 0, gradient, 0, 3);
            VarianceM2 += DoubleMath.Dot(column, 0, column, 0, 3);
        }

        return true;
    }
}
