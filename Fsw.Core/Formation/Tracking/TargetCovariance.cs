using Fsw.Core.Numerics;

namespace Fsw.Core.Formation.Tracking;

/// <summary>
/// The Kalman covariance of position, velocity and acceleration under white jerk, which all axes share.
/// Length is in deviations of a sighting and time in 1/ω, so it stays near one in any arithmetic.
/// </summary>
internal sealed class TargetCovariance
{
    // Wide enough for the first sightings to decide, and narrow enough for single precision.
    public const float Wide = 1e4f;
    private const float WideAcceleration = 100;
    private const float Least = 1e-6f;
    private const float Most = 1e6f;

    /// <summary>The upper triangle, dimensionless.</summary>
    public Real Pp, Pv, Pa, Vv, Va, Aa;

    /// <summary>Of the measurement last weighed, dimensionless.</summary>
    public Real PositionGain, RateGain, AccelerationGain;

    private Real linkP, linkV, linkA;

    public void Open(Real velocityVariance)
    {
        Pp = 1f;
        Vv = velocityVariance;
        Aa = WideAcceleration;
        Pv = Pa = Va = 0;
    }

    /// <param name="jerk">The jerk's spectral density.</param>
    public void Advance(Real step, Real jerk)
    {
        Real half = 0.5f * step * step, noise = jerk * step;
        Real pv = Pv, pa = Pa, vv = Vv, va = Va, aa = Aa;
        Real nextPa = pa + step * va + half * aa, nextPv = pv + step * vv + half * va, nextVa = va + step * aa;
        Real pp = Pp = Pp + step * (pv + nextPv) + half * (pa + nextPa + 0.2f * half * noise);
        Pv = pv = nextPv + step * (nextPa + 0.25f * half * noise);
        Pa = pa = nextPa + half * noise / 3f;
        Vv = vv += step * (va + nextVa + step * noise / 3f);
        Va = va = nextVa + 0.5f * step * noise;
        Aa = aa += noise;
        if (pp > Most || pp < -Most || pv > Most || pv < -Most || pa > Most || pa < -Most || vv > Most || vv < -Most || va > Most || va < -Most || aa > Most)
            Bound();
    }

    /// <summary>Finds the gains for a measurement of p·position + v·velocity + a·acceleration, and returns its residual's variance.</summary>
    public Real Weigh(Real p, Real v, Real a, Real variance)
    {
        Real pv = Pv, pa = Pa, va = Va;
        Real withP = linkP = p * Pp + v * pv + a * pa;
        Real withV = linkV = p * pv + v * Vv + a * va;
        Real withA = linkA = p * pa + v * va + a * Aa;
        Real predicted = p * withP + v * withV + a * withA;
        if (predicted > 0f)
            variance += predicted;
        Real inverse = Scalar.Ratio(1f, variance);
        PositionGain = Scalar.Clamp(withP * inverse, Wide);
        RateGain = Scalar.Clamp(withV * inverse, Wide);
        AccelerationGain = Scalar.Clamp(withA * inverse, Wide);
        return variance;
    }

    /// <summary>The measurement last weighed was used.</summary>
    public void Shrink()
    {
        Pp = Variance(Pp - PositionGain * linkP);
        Pv -= PositionGain * linkV;
        Pa -= PositionGain * linkA;
        Vv = Variance(Vv - RateGain * linkV);
        Va -= RateGain * linkA;
        Aa = Variance(Aa - AccelerationGain * linkA);
    }

    private static Real Variance(Real value) => value < Least ? Least : value > Most ? Most : value;

    private void Bound()
    {
        Pp = Scalar.Clamp(Pp, Most);
        Pv = Scalar.Clamp(Pv, Most);
        Pa = Scalar.Clamp(Pa, Most);
        Vv = Scalar.Clamp(Vv, Most);
        Va = Scalar.Clamp(Va, Most);
        Aa = Scalar.Clamp(Aa, Most);
    }
}
