using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>The part of a least-squares parabola that depends only on the poses' times, and so serves every axis.</summary>
internal sealed class PoseTimes
{
    public int Count;

    /// <summary>The means of t and of t², and the slope of t² against t.</summary>
    public Real MeanS, MeanS2, SlopeS;

    /// <summary>One over the count, over what the fit leaves of it, and over the squared lengths of the line and the bend once those are orthogonal.</summary>
    public Real PerCount, PerFreedom, PerLine, PerBend;

    private Real first, second, third, fourth;

    public void Begin()
    {
        Count = 0;
        first = second = third = fourth = 0;
    }

    public void Add(Real timeS)
    {
        Real square = timeS * timeS;
        Count++;
        first += timeS;
        second += square;
        third += square * timeS;
        fourth += square * square;
    }

    /// <summary>False if the times lie too close together.</summary>
    public bool Solve()
    {
        PerCount = Scalar.Ratio(1f, Count);
        PerFreedom = Scalar.Ratio(1f, Count - 3);
        MeanS = first * PerCount;
        MeanS2 = second * PerCount;
        PerLine = Scalar.Ratio(1f, second - first * MeanS);
        Real shared = third - first * MeanS2;
        SlopeS = shared * PerLine;
        Real bend = fourth - second * MeanS2 - shared * SlopeS;
        PerBend = Scalar.Ratio(1f, bend);
        return bend > 1e-4f;
    }
}
