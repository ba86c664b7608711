using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>The part of a <see cref="MissFit"/> that depends only on the poses' times, and so serves every axis.</summary>
internal sealed class MissShapes
{
    // A shove shows in the first pose that follows it, or nearly.
    private const float ShoveLeadS = 0.08f;

    public int Count;

    /// <summary>At the newest pose: the miss that a unit of acceleration would have caused, and that a unit of speed would have.</summary>
    public Real ParabolaS2, LineS;

    /// <summary>After <see cref="Invert"/>: the reciprocals that every axis needs.</summary>
    public Real PerCount, PerSpanS, PerParabolaS2, PerParabolaSquares, PerLineSquares;

    // The sums of the two misses' squares over the poses.
    private Real parabolaSquares, lineSquares;

    public void Begin()
    {
        Count = 0;
        parabolaSquares = lineSquares = 0;
    }

    /// <param name="timeS">Since the first pose.</param>
    /// <param name="leadS">From the fault's onset to that pose.</param>
    public void Add(Real timeS, Real leadS)
    {
        Count++;
        Real line = LineS = timeS + ShoveLeadS, parabola = ParabolaS2 = 0.5f * (timeS + leadS) * (timeS + leadS);
        parabolaSquares += parabola * parabola;
        lineSquares += line * line;
    }

    public void Invert(Real spanS)
    {
        PerCount = Scalar.Ratio(1f, Count);
        PerSpanS = Scalar.Ratio(1f, spanS);
        PerParabolaS2 = Scalar.Ratio(1f, ParabolaS2);
        PerParabolaSquares = Scalar.Ratio(1f, parabolaSquares);
        PerLineSquares = Scalar.Ratio(1f, lineSquares);
    }
}
