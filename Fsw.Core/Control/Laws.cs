using Fsw.Core.Formation;
using Fsw.Core.Setup;

namespace Fsw.Core.Control;

/// <summary>Where every law is registered. Only the configured one is ever made.</summary>
internal static class Laws
{
    public const Law Last = Law.Tracking;

    public static TranslationLaw Create(LawContext context) => context.Configuration.Law switch
    {
        Law.FirstOrderSmc => new FirstOrderSlidingLaw(context),
        Law.PursuitLinear => new PursuitLaw(context),
        Law.PursuitNonlinear => new NonlinearPursuitLaw(context),
        Law.Tracking => new TrackingLaw(context),
        _ => new TerminalSlidingLaw(context),
    };
}
