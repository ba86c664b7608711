using Fsw.Core.Link;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Navigation;

/// <summary>Position and heading from motion capture: a triple-pole observer on each.</summary>
internal sealed class TableNavigator : PoseNavigator
{
    /// <summary>The last part of an alert, in which the poles come back down.</summary>
    public const float AlertFadeS = 2.5f;

    // Jets turn a vehicle more readily than they move it, so their errors show sooner in the heading.
    private const float HeadingPoleRatio = 2;

    // While the track is young the poles stand at this over its age, much as a least-squares fit's would.
    private const float YoungPoleRad = 2.5f;

    // Residuals that noise cannot explain raise the poles, up to this many times.
    private const float MaxSurprise = 3;

    // Of the sum of heading misses, from one pose to the next.
    private const float MissKept = 0.75f;

    // The gate weighs a heading as the arc at this radius.
    private const float ArcMPerRad = 0.05f;
    private const float FlipRad = Scalar.Pi - 0.5f;

    // A flipped heading whose position is further off than this belongs to a vehicle that was moved.
    private const float FlipReachM = 0.05f;

    private readonly Real poleRadPerS, alertRadPerS;
    private readonly Real calmM2;
    private readonly ObserverGains positionGains = new(), headingGains = new();
    private Real tunedAgeS;

    public TableNavigator(Configuration configuration, TableSettings table, Clock clock)
        : base(configuration, clock, PoseLayout.TableEnd, table.DelayCycles)
    {
        poleRadPerS = configuration.Gains.ObserverRadPerS;
        alertRadPerS = table.AlertRadPerS;
        Real calmM = 5e-4f + 4f * (configuration.PositionNoiseM + ArcMPerRad * table.HeadingNoiseRad);
        calmM2 = calmM * calmM;
    }

    public override void Expect(Vector accelerationMPerS2, Real turnRadPerS2)
    {
        X.Expect(accelerationMPerS2.X);
        Y.Expect(accelerationMPerS2.Y);
        Heading.Expect(turnRadPerS2);
    }

    protected override void Advance(Real elapsedS)
    {
        X.Advance(elapsedS);
        Y.Advance(elapsedS);
        Heading.Advance(elapsedS);
    }

    protected override void Coast()
    {
        X.Correct(0, 0, 0);
        Y.Correct(0, 0, 0);
        Heading.Correct(0, 0, 0);
        Heading.Position = Scalar.WrapAngle(Heading.Position);
    }

    protected override bool Compare(Real elapsedS, Real ageS, bool armed)
    {
        int[] pose = Pose;
        Vector residual = Gate.ResidualM;
        residual.X = X.Compare(elapsedS, (Real)pose[PoseLayout.Position] / Frame.PerMetre, ageS);
        residual.Y = Y.Compare(elapsedS, (Real)pose[PoseLayout.Position + 1] / Frame.PerMetre, ageS);
        Real headingRad = Heading.Compare(elapsedS, (Real)pose[PoseLayout.Position + 2] / Frame.PerMetre, ageS);
        if (headingRad > FlipRad || headingRad < -FlipRad)
            return CompareFarHeading(Scalar.WrapAngle(headingRad), armed);
        residual.Z = headingRad * ArcMPerRad;
        return true;
    }

    protected override void Start(Real ageS)
    {
        X.Reset(X.Measured, 0);
        Y.Reset(Y.Measured, 0);
        Heading.Reset(Scalar.WrapAngle(Heading.Measured), 0);
    }

    protected override void Rejoin(Real ageS, Vector driftMPerS)
    {
        Vector residual = Gate.ResidualM;
        X.Correct(residual.X + driftMPerS.X * ageS, driftMPerS.X, 0);
        Y.Correct(residual.Y + driftMPerS.Y * ageS, driftMPerS.Y, 0);
        Heading.Correct((residual.Z + driftMPerS.Z * ageS) / ArcMPerRad, driftMPerS.Z / ArcMPerRad, 0);
        Heading.Position = Scalar.WrapAngle(Heading.Position);
    }

    protected override void Correct(Real ageS, Real intervalS)
    {
        if (intervalS != TunedIntervalS || ageS != tunedAgeS || AlertS > 0f || Gate.SurpriseM2 > calmM2)
            Tune(ageS, intervalS);
        Vector residual = Gate.ResidualM;
        ObserverGains k = positionGains;
        Real position = k.Position, ratePerS = k.RatePerS, disturbancePerS2 = k.DisturbancePerS2, miss = residual.X;
        X.Correct(position * miss, ratePerS * miss, disturbancePerS2 * miss);
        miss = residual.Y;
        Y.Correct(position * miss, ratePerS * miss, disturbancePerS2 * miss);

        k = headingGains;
        miss = residual.Z / ArcMPerRad;
        HeadingMissRad = MissKept * HeadingMissRad + miss;
        AxisObserver heading = Heading;
        heading.Correct(k.Position * miss, k.RatePerS * miss, k.DisturbancePerS2 * miss);
        heading.Position = Scalar.WrapAngle(heading.Position);
    }

    /// <summary>Markers that look alike from both ends flip the heading and leave the position good. False if they did.</summary>
    private bool CompareFarHeading(Real headingRad, bool armed)
    {
        Vector residual = Gate.ResidualM;
        bool flipped = armed && (headingRad > FlipRad || headingRad < -FlipRad) && residual.X * residual.X + residual.Y * residual.Y < FlipReachM * FlipReachM;
        if (flipped)
        {
            headingRad = Scalar.WrapAngle(headingRad + Scalar.Pi);
            Heading.Measured += Scalar.Pi;
        }

        residual.Z = headingRad * ArcMPerRad;
        return !flipped;
    }

    private void Tune(Real ageS, Real intervalS)
    {
        Real trackedS = TrackedS, pole = poleRadPerS;
        if (trackedS < SettleS)
        {
            positionGains.FitLine(trackedS, intervalS, ageS);
            headingGains.FitLine(trackedS, intervalS, ageS);
            return;
        }

        bool young = trackedS * pole < YoungPoleRad, surprised = Gate.SurpriseM2 > calmM2;
        TunedIntervalS = young || surprised || AlertS > 0f ? -1f : intervalS;
        tunedAgeS = ageS;
        if (young)
            pole = YoungPoleRad / trackedS;
        if (surprised)
        {
            Real alert = poleRadPerS * Scalar.Clamp(Scalar.Sqrt(Scalar.Ratio(Gate.SurpriseM2, calmM2)), MaxSurprise);
            pole = alert > pole ? alert : pole;
        }

        positionGains.PlaceTriplePole(AlertS > 0f ? Alerted(pole, intervalS) : pole, intervalS, ageS);
        headingGains.PlaceTriplePole(HeadingPoleRatio * pole, intervalS, ageS);
    }

    /// <summary>An alert fades out. If it ended at once, slow poles would be left with the noise that the quick ones had let in.</summary>
    private Real Alerted(Real pole, Real intervalS)
    {
        Real share = (AlertS -= intervalS) < AlertFadeS ? AlertS / AlertFadeS : 1f;
        return share > 0f && alertRadPerS > pole ? pole + share * share * (alertRadPerS - pole) : pole;
    }
}
