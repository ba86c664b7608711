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
        Real pa = Pa + step * Va + half * Aa, pv = Pv + step * Vv + half * Va, va = Va + step * Aa;
        Pp = Scalar.Clamp(Pp + step * (Pv + pv) + half * (Pa + pa + 0.2f * half * noise), Most);
        Pv = Scalar.Clamp(pv + step * (pa + 0.25f * half * noise), Most);
        Pa = Scalar.Clamp(pa + half * noise / 3f, Most);
        Vv = Scalar.Clamp(Vv + step * (Va + va + step * noise / 3f), Most);
        Va = Scalar.Clamp(va + 0.5f * step * noise, Most);
        Aa = Scalar.Clamp(Aa + noise, Most);
    }

    /// <summary>Finds the gains for a measurement of p·position + v·velocity + a·acceleration, and returns its residual's variance.</summary>
    public Real Weigh(Real p, Real v, Real a, Real variance)
    {
        linkP = p * Pp + v * Pv + a * Pa;
        linkV = p * Pv + v * Vv + a * Va;
        linkA = p * Pa + v * Va + a * Aa;
        Real predicted = p * linkP + v * linkV + a * linkA;
        if (predicted > 0f)
            variance += predicted;
        Real inverse = Scalar.Ratio(1f, variance);
        PositionGain = Scalar.Clamp(linkP * inverse, Wide);
        RateGain = Scalar.Clamp(linkV * inverse, Wide);
        AccelerationGain = Scalar.Clamp(linkA * inverse, Wide);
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
}
