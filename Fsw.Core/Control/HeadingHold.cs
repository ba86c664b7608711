using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Control;

/// <summary>Turns to a heading the short way, at a rate from which it can stop, and cancels the disturbance torque.</summary>
internal sealed class HeadingHold
{
    private readonly AxisObserver heading;
    private readonly Real anglePerS, ratePerS;
    private readonly Real maxRateRadPerS;
    private readonly Real maxTurnRadPerS2;

    public HeadingHold(Gains gains, AxisObserver heading)
    {
        this.heading = heading;

        // Together these place a double pole at the heading bandwidth.
        anglePerS = 0.5f * gains.HeadingRadPerS;
        ratePerS = 2f * gains.HeadingRadPerS;
        maxTurnRadPerS2 = gains.MaxTurnRadPerS2;
        maxRateRadPerS = Scalar.Ratio(maxTurnRadPerS2, ratePerS);
    }

    /// <summary>The angular acceleration to ask for, in rad/s².</summary>
    public Real Update(Real goalRad, Real goalRadPerS)
    {
        // The limits are written out, as a call for each would cost more than all the rest.
        Real errorRad = goalRad - heading.Position, limit = maxRateRadPerS;
        Real rate = anglePerS * (errorRad > Scalar.Pi || errorRad < -Scalar.Pi ? Scalar.WrapAngle(errorRad) : errorRad);
        Real turn = ratePerS * (goalRadPerS + (rate > limit ? limit : rate < -limit ? -limit : rate) - heading.Rate);
        limit = maxTurnRadPerS2;
        turn = (turn > limit ? limit : turn < -limit ? -limit : turn) - heading.Disturbance;
        return turn > Limits.AccelerationMPerS2 ? Limits.AccelerationMPerS2 : turn < -Limits.AccelerationMPerS2 ? -Limits.AccelerationMPerS2 : turn;
    }
}
