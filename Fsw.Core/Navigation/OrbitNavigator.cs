using Fsw.Core.Link;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Navigation;

/// <summary>
/// Relative state from measured position and velocity. Velocity and disturbance follow the measured
/// velocity with a double pole; position integrates it and leans slowly on the measured position.
/// </summary>
internal sealed class OrbitNavigator : Navigator
{
    private const float PositionPoleRatio = 0.1f;

    private readonly Real poleRadPerS;
    private Real positionGain, rateGain, disturbanceGainPerS;

    public OrbitNavigator(Configuration configuration, Clock clock)
        : base(configuration, clock, PoseLayout.OrbitEnd, 0)
    {
        poleRadPerS = configuration.Gains.ObserverRadPerS;
    }

    public override void Expect(Vector accelerationMPerS2, Real turnRadPerS2)
    {
        X.Expect(accelerationMPerS2.X);
        Y.Expect(accelerationMPerS2.Y);
        Z.Expect(accelerationMPerS2.Z);
    }

    protected override void Advance(Real elapsedS)
    {
        X.Advance(elapsedS);
        Y.Advance(elapsedS);
        Z.Advance(elapsedS);
    }

    protected override void Start(Real ageS)
    {
        Start(X, 0, ageS);
        Start(Y, 1, ageS);
        Start(Z, 2, ageS);
    }

    protected override void Correct(Real ageS, Real intervalS)
    {
        Real kept = Scalar.Ratio(1f, 1f + poleRadPerS * intervalS);
        rateGain = 1f - kept * kept;
        disturbanceGainPerS = (1f - kept) * poleRadPerS * kept;
        positionGain = 1f - Scalar.Ratio(1f, 1f + PositionPoleRatio * poleRadPerS * intervalS);
        Correct(X, 0, ageS);
        Correct(Y, 1, ageS);
        Correct(Z, 2, ageS);
    }

    private void Start(AxisObserver axis, int index, Real ageS)
    {
        axis.Reset((Real)Pose[PoseLayout.Position + index] / Frame.PerMetre, (Real)Pose[PoseLayout.Velocity + index] / Frame.PerMetrePerS);
        axis.Correct(axis.Rate * ageS, 0, 0);
    }

    private void Correct(AxisObserver axis, int index, Real ageS)
    {
        Real positionM = axis.Residual((Real)Pose[PoseLayout.Position + index] / Frame.PerMetre, ageS);
        Real rateMPerS = (Real)Pose[PoseLayout.Velocity + index] / Frame.PerMetrePerS - axis.PastRate;
        Real rate = rateGain * rateMPerS, disturbance = disturbanceGainPerS * rateMPerS;
        axis.Correct(positionGain * positionM + (rate + 0.5f * disturbance * ageS) * ageS, rate + disturbance * ageS, disturbance);
    }
}
