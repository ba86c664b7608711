using Fsw.Core.Actuation;
using Fsw.Core.Control;
using Fsw.Core.Setup;

namespace Fsw.Core.Formation.Controller;

/// <summary>The first of the values is the scenario's law, the next are the <see cref="MotionEnvelope"/>'s, and the rest are that law's own.</summary>
internal sealed class ControllerFactory : LawFactory
{
    private MotionEnvelope? envelope;

    public override TranslationLaw Create(LawContext context)
    {
        // The factories tell their laws apart by the configuration.
        Law law = context.Configuration.Law = (Law)(int)context.Next(0, (int)Law.Tracking);
        envelope = new MotionEnvelope(context);
        return For(law)?.Create(context) ?? new AskedLaw(context);
    }

    public override LawSwitch CreateSwitch(LawContext context, TranslationLaw law, Actuator actuator) => new ControllerSwitch(context, law, envelope!, actuator);
}
