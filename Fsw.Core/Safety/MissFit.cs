using Fsw.Core.Navigation;
using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>Along one axis: the sums that fit a parabola to the poses, less the motion that the known thrust explains.</summary>
internal sealed class MissFit
{
    /// <summary>After <see cref="Solve"/>: the unexplained acceleration, its variance, and the known acceleration's mean. In the layout's units.</summary>
    public Real Miss, Variance, Known;

    private readonly AxisObserver axis;
    private readonly Real noiseVariance, perUnit;
    private readonly bool wraps;
    private Real origin, travel, rate, firstRate, known;
    private Real sum, byTime, bySquare, squares;

    public MissFit(AxisObserver axis, Real noise, Real unit, bool wraps)
    {
        this.axis = axis;
        this.wraps = wraps;
        noiseVariance = noise * noise;
        perUnit = Scalar.Ratio(1f, unit);
    }

    public void Begin()
    {
        origin = axis.Position;
        firstRate = rate = axis.Rate;
        travel = known = sum = byTime = bySquare = squares = 0;
    }

    public void Advance(Real elapsedS)
    {
        Real change = (known = axis.KnownOver(1)) * elapsedS;
        travel += (rate + 0.5f * change) * elapsedS;
        rate += change;
    }

    /// <summary>Takes this cycle's pose.</summary>
    public void Add(Real timeS, Real ageS)
    {
        Real miss = axis.Measured - origin - travel + (rate - 0.5f * known * ageS) * ageS;
        if (wraps)
            miss = Scalar.WrapAngle(miss);
        sum += miss;
        squares += miss * miss;
        byTime += miss *= timeS;
        bySquare += miss * timeS;
    }

    public void Solve(PoseTimes times, Real spanS)
    {
        Real line = byTime - times.MeanS * sum, bend = bySquare - times.MeanS2 * sum - times.SlopeS * line;

        // A stray pose or a shove is no parabola, and so counts as noise.
        Real scatter = (squares - sum * sum * times.PerCount - line * line * times.PerLine - bend * bend * times.PerBend) * times.PerFreedom;
        Real gain = 2f * times.PerBend * perUnit;
        Miss = Scalar.Clamp(gain * bend, 100f);
        Variance = 2f * gain * perUnit * (scatter > noiseVariance ? scatter : noiseVariance);
        Known = Scalar.Ratio((rate - firstRate) * perUnit, spanS);
    }
}
