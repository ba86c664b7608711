using Fsw.Core.Numerics;

namespace Fsw.Core.Navigation;

/// <summary>
/// Gains on a position residual, for any interval between poses. They are found for the time of
/// the pose and then carried forward over its age.
/// </summary>
internal sealed class ObserverGains
{
    /// <summary>Dimensionless.</summary>
    public Real Position;

    public Real RatePerS;
    public Real DisturbancePerS2;

    /// <summary>A fading-memory filter. The interval is never a divisor, so a burst of poses gives no spike.</summary>
    public void PlaceTriplePole(Real poleRadPerS, Real intervalS, Real ageS)
    {
        Real kept = Scalar.Ratio(1f, 1f + poleRadPerS * intervalS);
        Real faded = 1f - kept, fadedPerS = poleRadPerS * kept;
        Real rate = 1.5f * faded * fadedPerS * (1f + kept);
        Real disturbance = faded * fadedPerS * fadedPerS;
        Position = 1f - kept * kept * kept + (rate + 0.5f * disturbance * ageS) * ageS;
        RatePerS = rate + disturbance * ageS;
        DisturbancePerS2 = disturbance;
    }

    /// <summary>The least-squares line through the poses so far, which is all that a second of them supports.</summary>
    public void FitLine(Real trackedS, Real intervalS, Real ageS)
    {
        // Poses closer together than this would give a velocity that is all noise.
        const float MinSpanS = 0.005f;
        if (trackedS < MinSpanS)
            trackedS = MinSpanS;
        Real weightPerS = Scalar.Ratio(intervalS, (trackedS + intervalS) * (trackedS + 2f * intervalS));
        RatePerS = 6f * weightPerS;
        Position = 2f * (2f * trackedS + intervalS) * weightPerS + RatePerS * ageS;
        DisturbancePerS2 = 0;
    }
}
