using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Control;

/// <summary>One axis of <see cref="TerminalSlidingLaw"/>.</summary>
internal sealed class TerminalSlidingAxis
{
    private const float MaxSwitchingMPerS = 1000;
    private const float MaxIntegralMPerS2 = 2 * Limits.AccelerationMPerS2;

    /// <summary>w, the integrated control.</summary>
    public Real IntegralMPerS2;

    /// <summary>What the vehicle got of w in the last cycle.</summary>
    public Real DeliveredMPerS2;

    /// <summary>σ of eq. 24.</summary>
    public Real SwitchingMPerS;

    private readonly Real periodS;
    private readonly Real dampingPerS;
    private readonly Real lambdaPerS2;
    private readonly Real inverseLayerSPerM;

    // (q/p) β and 1/β, in β's units.
    private readonly Real terminalGain, inverseBeta;

    public TerminalSlidingAxis(Configuration configuration)
    {
        Gains gains = configuration.Gains;
        periodS = configuration.PeriodS;
        dampingPerS = gains.DampingPerS;
        lambdaPerS2 = gains.LambdaPerS2;
        inverseLayerSPerM = Scalar.Ratio(1f, gains.BoundaryLayerMPerS);
        terminalGain = 0.6f * gains.Beta;
        inverseBeta = Scalar.Ratio(1f, gains.Beta);
    }

    /// <summary>Starting from the known disturbance means that the first cycles do not undo it.</summary>
    public void Reset(Real disturbanceMPerS2) => DeliveredMPerS2 = IntegralMPerS2 = -disturbanceMPerS2;

    /// <summary>Notes how much more the vehicle got than the command. With anti-windup, w becomes what it got.</summary>
    public void Overrule(Real surplusMPerS2, bool antiWindup)
    {
        DeliveredMPerS2 += surplusMPerS2;
        if (antiWindup)
            IntegralMPerS2 = DeliveredMPerS2;
    }

    /// <summary>Integrates one cycle. Returns |ṡ|^(2/3) |σ|, which drives the adaptive bound.</summary>
    public Real Step(Real surfaceMPerS, Real disturbanceMPerS2, Real switchingGainMPerS3)
    {
        Real surfaceRate = DeliveredMPerS2 + disturbanceMPerS2;
        Real root = Scalar.Cbrt(surfaceRate);
        Real switching = surfaceMPerS + surfaceRate * root * root * inverseBeta;
        switching = switching > MaxSwitchingMPerS ? MaxSwitchingMPerS : switching < -MaxSwitchingMPerS ? -MaxSwitchingMPerS : switching;
        SwitchingMPerS = switching;

        // The cube root is infinitely steep at zero, where a discrete loop would chatter.
        Real terminal = terminalGain * root, linear = dampingPerS * surfaceRate;
        if (surfaceRate > 0f ? linear < terminal : linear > terminal)
            terminal = linear;

        Real sign = switching * inverseLayerSPerM;
        sign = sign > 1f ? 1f : sign < -1f ? -1f : sign;
        Real integral = IntegralMPerS2 - periodS * (terminal + lambdaPerS2 * switching + switchingGainMPerS3 * sign);
        DeliveredMPerS2 = IntegralMPerS2 = integral > MaxIntegralMPerS2 ? MaxIntegralMPerS2 : integral < -MaxIntegralMPerS2 ? -MaxIntegralMPerS2 : integral;
        return root * root * (switching < 0f ? -switching : switching);
    }
}
