using Fsw.Core.Guidance;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Control;

/// <summary>The adaptive second-order terminal sliding-mode law of eq. 28, in discrete form, with p/q = 5/3.</summary>
internal sealed class TerminalSlidingLaw : TranslationLaw
{
    private readonly VelocityGuidance guidance;
    private readonly Navigator state;
    private readonly Vector freeMPerS2;
    private readonly Gains gains;
    private readonly bool spatial;
    private readonly TerminalSlidingAxis x, y, z;
    private readonly Real adaptationPerCycle;
    private readonly Real keptPerCycle;

    public TerminalSlidingLaw(LawContext context)
    {
        Configuration configuration = context.Configuration;
        guidance = new VelocityGuidance(configuration, context.State, context.Goal, context.Surroundings);
        state = context.State;
        freeMPerS2 = context.FreeMPerS2;
        gains = configuration.Gains;
        spatial = configuration.Orbit != null;
        x = new TerminalSlidingAxis(configuration);
        y = new TerminalSlidingAxis(configuration);
        z = new TerminalSlidingAxis(configuration);
        adaptationPerCycle = Scalar.Ratio(gains.Eta * (5f / 3), gains.Beta) * configuration.PeriodS;
        keptPerCycle = 1f - gains.BoundLeakPerS * configuration.PeriodS;
    }

    public override void Reset()
    {
        base.Reset();
        x.Reset(state.X.Disturbance);
        y.Reset(state.Y.Disturbance);
        z.Reset(state.Z.Disturbance);
    }

    public override void Guide() => guidance.Update();

    public override void Reawaken() => guidance.Reawaken();

    public override void Update()
    {
        Vector velocity = guidance.VelocityMPerS, acceleration = guidance.AccelerationMPerS2;
        Vector surface = SurfaceMPerS, switching = SwitchingMPerS, command = CommandMPerS2;
        Real switchingGain = BoundMPerS3 + gains.EpsilonMPerS3;

        AxisObserver along = state.X;
        Real evidence = x.Step(surface.X = along.Rate - velocity.X, along.Disturbance, switchingGain);
        switching.X = x.SwitchingMPerS;
        command.X = acceleration.X + x.IntegralMPerS2;

        along = state.Y;
        evidence += y.Step(surface.Y = along.Rate - velocity.Y, along.Disturbance, switchingGain);
        switching.Y = y.SwitchingMPerS;
        command.Y = acceleration.Y + y.IntegralMPerS2;

        if (spatial)
        {
            evidence += z.Step(surface.Z = state.Z.Rate - velocity.Z, state.Z.Disturbance, switchingGain);
            switching.Z = z.SwitchingMPerS;
            command.X -= freeMPerS2.X;
            command.Y -= freeMPerS2.Y;
            command.Z = acceleration.Z + z.IntegralMPerS2 - freeMPerS2.Z;
        }

        Real bound = BoundMPerS3 * keptPerCycle + adaptationPerCycle * evidence;
        BoundMPerS3 = bound < gains.MaxBoundMPerS3 ? bound : gains.MaxBoundMPerS3;
    }

    public override void Overruled(Vector achievedMPerS2)
    {
        Vector command = CommandMPerS2;
        bool antiWindup = gains.AntiWindup;
        x.Overrule(achievedMPerS2.X - command.X, antiWindup);
        y.Overrule(achievedMPerS2.Y - command.Y, antiWindup);
        if (spatial)
            z.Overrule(achievedMPerS2.Z - command.Z, antiWindup);
    }
}
