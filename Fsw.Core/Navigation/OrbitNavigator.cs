using Fsw.Core.Link;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Navigation;

/// <summary>
/// Relative state from measured position and velocity. Velocity and disturbance follow the measured
/// velocity with a double pole; position integrates it and leans slowly on the measured position.
/// </summary>
internal sealed class OrbitNavigator : PoseNavigator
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

    protected override void Coast()
    {
        X.Correct(0, 0, 0);
        Y.Correct(0, 0, 0);
        Z.Correct(0, 0, 0);
    }

    protected override bool Compare(Real elapsedS, Real ageS, bool armed)
    {
        int[] pose = Pose;
        Vector residual = Gate.ResidualM;
        residual.X = X.Compare(elapsedS, (Real)pose[PoseLayout.Position] / Frame.PerMetre, ageS);
        residual.Y = Y.Compare(elapsedS, (Real)pose[PoseLayout.Position + 1] / Frame.PerMetre, ageS);
        residual.Z = Z.Compare(elapsedS, (Real)pose[PoseLayout.Position + 2] / Frame.PerMetre, ageS);
        return true;
    }

    protected override void Start(Real ageS)
    {
        Start(X, 0, ageS, 0);
        Start(Y, 1, ageS, 0);
        Start(Z, 2, ageS, 0);
    }

    /// <summary>Velocity is measured here, so the drift is not needed.</summary>
    protected override void Rejoin(Real ageS, Vector driftMPerS)
    {
        Start(X, 0, ageS, X.Disturbance);
        Start(Y, 1, ageS, Y.Disturbance);
        Start(Z, 2, ageS, Z.Disturbance);
    }

    protected override void Correct(Real ageS, Real intervalS)
    {
        if (intervalS != TunedIntervalS)
        {
            TunedIntervalS = intervalS;
            Real kept = Scalar.Ratio(1f, 1f + poleRadPerS * intervalS);
            rateGain = 1f - kept * kept;
            disturbanceGainPerS = (1f - kept) * poleRadPerS * kept;
            positionGain = 1f - Scalar.Ratio(1f, 1f + PositionPoleRatio * poleRadPerS * intervalS);
        }

        Vector residual = Gate.ResidualM;
        Correct(X, 0, residual.X, ageS);
        Correct(Y, 1, residual.Y, ageS);
        Correct(Z, 2, residual.Z, ageS);
    }

    private void Start(AxisObserver axis, int index, Real ageS, Real disturbanceMPerS2)
    {
        axis.Reset(axis.Measured, (Real)Pose[PoseLayout.Velocity + index] / Frame.PerMetrePerS);
        axis.Correct(axis.Rate * ageS, 0, disturbanceMPerS2);
    }

    private void Correct(AxisObserver axis, int index, Real positionM, Real ageS)
    {
        Real rateMPerS = (Real)Pose[PoseLayout.Velocity + index] / Frame.PerMetrePerS - axis.PastRate;
        Real rate = rateGain * rateMPerS, disturbance = disturbanceGainPerS * rateMPerS;
        axis.Correct(positionGain * positionM + (rate + 0.5f * disturbance * ageS) * ageS, rate + disturbance * ageS, disturbance);
    }
}
