using Fsw.Core.Navigation;
using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>
/// Along one axis: how the poses leave the path that the known thrust would have flown from the estimate at one moment.
/// A failed jet makes that miss a parabola, and a shove makes it a line.
/// </summary>
internal sealed class MissFit
{
    // The first estimate's errors do not average out, so the fit is trusted less than the last pose alone would be.
    private const float LastPoseVariances = 4;

    /// <summary>After <see cref="Solve"/>: the unexplained acceleration, its variance, and the known acceleration's mean. In the layout's units.</summary>
    public Real Miss, Variance, Known;

    private readonly AxisObserver axis;
    private readonly MissShapes shapes;
    private readonly Real noiseVariance, unit, perUnit;
    private readonly bool wraps;
    private Real origin, travel, rate, firstRate, bias, known;
    private Real byParabola, byLine, squares;

    public MissFit(AxisObserver axis, MissShapes shapes, Real noise, Real unit, bool wraps)
    {
        this.axis = axis;
        this.shapes = shapes;
        this.unit = unit;
        this.wraps = wraps;
        noiseVariance = noise * noise;
        perUnit = Scalar.Ratio(1f, unit);
    }

    /// <param name="steady">The acceleration without thrust, in the layout's units.</param>
    public void Begin(Real steady)
    {
        origin = axis.Position;
        firstRate = rate = axis.Rate;
        bias = steady * unit;
        travel = known = byParabola = byLine = squares = 0;
    }

    public void Advance(Real elapsedS)
    {
        Real change = (known = axis.LastKnown + bias) * elapsedS;
        travel += (rate + 0.5f * change) * elapsedS;
        rate += change;
    }

    /// <summary>Takes this cycle's pose.</summary>
    public void Add(Real ageS)
    {
        Real miss = axis.Measured - origin - travel + (rate - 0.5f * known * ageS) * ageS;
        if (wraps)
            miss = Scalar.WrapAngle(miss);
        squares += miss * miss;
        byParabola += miss * shapes.ParabolaS2;
        byLine += miss * shapes.LineS;
    }

    /// <summary>Follows <see cref="MissShapes.Invert"/>. Returns the χ² by which a line fits better.</summary>
    public Real Solve()
    {
        MissShapes all = shapes;
        Real acceleration = byParabola * all.PerParabolaSquares, explained = acceleration * byParabola;

        // What is no parabola counts as noise.
        Real scatter = (squares - explained) * all.PerCount, gain = perUnit * all.PerParabolaS2;
        scatter = scatter > noiseVariance ? scatter : noiseVariance;
        Miss = Scalar.Clamp(acceleration * perUnit, 100f);
        Variance = LastPoseVariances * gain * gain * scatter;
        Known = ((rate - firstRate) * all.PerSpanS - bias) * perUnit;
        return Scalar.Ratio(byLine * all.PerLineSquares * byLine - explained, scatter);
    }

    /// <summary>Gives the observer the rate that the fault has caused, which it would otherwise go on learning as if the fault were still unknown.</summary>
    public void Adopt(Real sinceOnsetS) => axis.Rate = rate + Miss * unit * sinceOnsetS;
}
