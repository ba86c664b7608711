using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Navigation;

/// <summary>What to do with a pose.</summary>
internal enum Verdict
{
    Use,
    Reject,

    /// <summary>Something pushed the vehicle: take the pose, and the drift that it shows.</summary>
    Shoved,

    /// <summary>The track is too old or too young to argue with the pose: begin a new one.</summary>
    Restart,
}

/// <summary>Tells poses that jump or freeze from real motion, by how far each is from the estimate.</summary>
internal sealed class PoseGate
{
    /// <summary>After this long without a pose that fits, the vehicle is taken to have been moved.</summary>
    private const float ReacquireS = 1.5f;

    private const float NoiseDeviations = 8;
    private const float JitterFloorM = 0.002f;
    private const float StampErrorS = 0.05f;
    private const float MaxDriftMPerS = 2;

    // Thrust that the estimate knows nothing of has acted for up to this long. But on the table poses are so exact
    // that the estimate's speed is never further off than this, however strong the jets.
    private const float UnseenS = 1;
    private const float UnseenMPerS = 0.06f;

    // A pose that repeats to the last count has frozen, if the vehicle should have gone this far.
    private const float VisibleTravelM = 1e-4f;

    /// <summary>The pose less the estimate. On the table Z is the heading's, as an arc.</summary>
    public readonly Vector ResidualM = new();

    /// <summary>After <see cref="Verdict.Shoved"/>: how fast the residual grows.</summary>
    public readonly Vector DriftMPerS = new();

    /// <summary>The smaller squared residual of the last two poses used. One stray pose does not raise it.</summary>
    public Real SurpriseM2;

    private readonly Real jitterM, reacquireS;
    private readonly Real accelerationMPerS2, unseenS;
    private readonly bool neverRepeats;
    private readonly Vector suspectM = new();
    private Real suspectIntervalS;
    private int suspects;
    private Real lastSquaredM2;

    public PoseGate(Configuration configuration)
    {
        jitterM = JitterFloorM + NoiseDeviations * configuration.PositionNoiseM;
        Real gapS = (Limits.LostPoses + 1.5f) * configuration.PeriodS;
        reacquireS = configuration.HasAdditions && gapS > ReacquireS ? gapS : ReacquireS;
        accelerationMPerS2 = configuration.MaxAccelerationMPerS2;
        unseenS = configuration.Table != null && accelerationMPerS2 * UnseenS > UnseenMPerS ? Scalar.Ratio(UnseenMPerS, accelerationMPerS2) : UnseenS;
        neverRepeats = configuration.PositionNoiseM >= VisibleTravelM && !configuration.OpenLoop;
    }

    /// <summary>The usual case, told at little cost: noise alone explains the residual, and the pose is to be used.</summary>
    public bool PlainlyFits(Real sinceUsedS)
    {
        Real squaredM2 = ResidualM.Dot(ResidualM);
        if (squaredM2 > jitterM * jitterM || sinceUsedS > reacquireS)
            return false;
        Accept(squaredM2);
        return true;
    }

    /// <param name="sinceSeenS">From the last pose of any kind to this one.</param>
    /// <param name="sinceUsedS">From the last pose that was used.</param>
    public Verdict Judge(bool repeated, Real sinceSeenS, Real sinceUsedS, Real speedMPerS, Real trackedS)
    {
        if (repeated && (neverRepeats || speedMPerS * sinceSeenS > VisibleTravelM))
            return Verdict.Reject;

        // Room for noise, a wrong stamp, and thrust that the estimate knows nothing of.
        Real limitM = jitterM + speedMPerS * StampErrorS + accelerationMPerS2 * sinceSeenS * (unseenS + sinceSeenS);
        if (trackedS + trackedS < sinceSeenS)
            limitM += MaxDriftMPerS * sinceSeenS;

        Real squaredM2 = ResidualM.Dot(ResidualM), lastM2 = lastSquaredM2;
        if (sinceUsedS > reacquireS)
            return Afresh(Verdict.Restart);
        if (squaredM2 <= limitM * limitM + lastM2 + lastM2)
        {
            Accept(squaredM2);
            return Verdict.Use;
        }

        if (trackedS < PoseNavigator.SettleS)
            return Afresh(Verdict.Restart);
        if (suspects == 1 && GrewFromNothing(sinceSeenS))
            return Afresh(Verdict.Shoved);
        suspects++;
        suspectM.Set(ResidualM);
        suspectIntervalS = sinceUsedS;
        return Verdict.Reject;
    }

    /// <summary>A push makes the residual grow in a line that leads back to the last good pose. A jump does not.</summary>
    private bool GrewFromNothing(Real intervalS)
    {
        Vector drift = DriftMPerS, first = suspectM;
        drift.Set(ResidualM.X - first.X, ResidualM.Y - first.Y, ResidualM.Z - first.Z);
        Real grownM2 = drift.Dot(drift), fastestM = MaxDriftMPerS * intervalS;
        if (grownM2 < 0.25f * jitterM * jitterM || grownM2 > fastestM * fastestM)
            return false;
        drift.Scale(Scalar.Ratio(1f, intervalS));
        Real firstM = Scalar.Sqrt(first.Dot(first)), speedMPerS = Scalar.Sqrt(drift.Dot(drift));
        return drift.Dot(first) > 0.7f * firstM * speedMPerS && firstM < 3f * speedMPerS * suspectIntervalS;
    }

    private void Accept(Real squaredM2)
    {
        SurpriseM2 = squaredM2 < lastSquaredM2 ? squaredM2 : lastSquaredM2;
        lastSquaredM2 = squaredM2;
        suspects = 0;
    }

    private Verdict Afresh(Verdict verdict)
    {
        SurpriseM2 = lastSquaredM2 = 0;
        suspects = 0;
        return verdict;
    }
}
