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
        Real rate = goalRadPerS + Scalar.Clamp(anglePerS * Scalar.WrapAngle(goalRad - heading.Position), maxRateRadPerS);
        return Scalar.Clamp(Scalar.Clamp(ratePerS * (rate - heading.Rate), maxTurnRadPerS2) - heading.Disturbance, Limits.AccelerationMPerS2);
    }
}
