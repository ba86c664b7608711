using Fsw.Core.Guidance;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Control;

/// <summary>The paper's baseline, eq. 44 with α = ½: u = a_c − f − λ₁ s − λ₂ √|s| sgn s.</summary>
internal sealed class FirstOrderSlidingLaw : TranslationLaw
{
    private readonly VelocityGuidance guidance;
    private readonly Navigator state;
    private readonly Vector freeMPerS2;
    private readonly Gains gains;

    public FirstOrderSlidingLaw(LawContext context)
    {
        Configuration configuration = context.Configuration;
        guidance = new VelocityGuidance(configuration, context.State, context.Goal, context.Surroundings);
        state = context.State;
        freeMPerS2 = context.FreeMPerS2;
        gains = configuration.Gains;
    }

    public override void Guide() => guidance.Update();

    public override void Reawaken() => guidance.Reawaken();

    public override void Update()
    {
        Vector velocity = guidance.VelocityMPerS, acceleration = guidance.AccelerationMPerS2, surface = SurfaceMPerS;
        surface.Set(state.X.Rate - velocity.X, state.Y.Rate - velocity.Y, state.Z.Rate - velocity.Z);
        CommandMPerS2.Set(
            acceleration.X - freeMPerS2.X - Reaching(surface.X),
            acceleration.Y - freeMPerS2.Y - Reaching(surface.Y),
            acceleration.Z - freeMPerS2.Z - Reaching(surface.Z));
    }

    private Real Reaching(Real surface) =>
        surface * (gains.Lambda1PerS + gains.Lambda2 * Scalar.InverseSqrt(surface < 0f ? -surface : surface));
}
