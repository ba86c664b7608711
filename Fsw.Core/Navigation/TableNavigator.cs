using Fsw.Core.Link;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Navigation;

/// <summary>Position and heading from motion capture: a triple-pole observer on each.</summary>
internal sealed class TableNavigator : Navigator
{
    // Jets turn a vehicle more readily than they move it, so their errors show sooner in the heading.
    private const float HeadingPoleRatio = 2;

    // While the track is young the poles stand at this over its age, much as a least-squares fit's would.
    private const float YoungPoleRad = 2.5f;

    private readonly Real poleRadPerS;
    private readonly ObserverGains gains = new();

    public TableNavigator(Configuration configuration, TableSettings table, Clock clock)
        : base(configuration, clock, PoseLayout.TableEnd, table.DelayCycles)
    {
        poleRadPerS = configuration.Gains.ObserverRadPerS;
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
        Heading.Position = Scalar.WrapAngle(Heading.Position);
    }

    protected override void Start(Real ageS)
    {
        X.Reset((Real)Pose[PoseLayout.Position] / Frame.PerMetre, 0);
        Y.Reset((Real)Pose[PoseLayout.Position + 1] / Frame.PerMetre, 0);
        Heading.Reset(Scalar.WrapAngle((Real)Pose[PoseLayout.Position + 2] / Frame.PerMetre), 0);
    }

    protected override void Correct(Real ageS, Real intervalS)
    {
        int[] pose = Pose;
        Real xM = X.Residual((Real)pose[PoseLayout.Position] / Frame.PerMetre, ageS);
        Real yM = Y.Residual((Real)pose[PoseLayout.Position + 1] / Frame.PerMetre, ageS);
        Real headingRad = Scalar.WrapAngle(Heading.Residual((Real)pose[PoseLayout.Position + 2] / Frame.PerMetre, ageS));

        ObserverGains k = gains;
        bool settling = TrackedS < SettleS;
        Real pole = TrackedS * poleRadPerS < YoungPoleRad ? Scalar.Ratio(YoungPoleRad, TrackedS) : poleRadPerS;
        if (settling)
            k.FitLine(TrackedS, intervalS, ageS);
        else
            k.PlaceTriplePole(pole, intervalS, ageS);
        X.Correct(k.Position * xM, k.RatePerS * xM, k.DisturbancePerS2 * xM);
        Y.Correct(k.Position * yM, k.RatePerS * yM, k.DisturbancePerS2 * yM);

        if (!settling)
            k.PlaceTriplePole(HeadingPoleRatio * pole, intervalS, ageS);
        Heading.Correct(k.Position * headingRad, k.RatePerS * headingRad, k.DisturbancePerS2 * headingRad);
        Heading.Position = Scalar.WrapAngle(Heading.Position);
    }
}
