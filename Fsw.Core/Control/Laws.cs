using Fsw.Core.Formation;
using Fsw.Core.Formation.Consensus;
using Fsw.Core.Navigation;
using Fsw.Core.Setup;

namespace Fsw.Core.Control;

/// <summary>Where every law is registered. Only the configured one is ever made.</summary>
internal static class Laws
{
    public const Law Last = Law.LinearQuadratic;

    public static TranslationLaw Create(LawContext context) => context.Configuration.Law switch
    {
        Law.FirstOrderSmc => new FirstOrderSlidingLaw(context),
        Law.PursuitLinear => new PursuitLaw(context),
        Law.PursuitNonlinear => new NonlinearPursuitLaw(context),
        Law.Tracking => new TrackingLaw(context),
        Law.Consensus => new ConsensusLaw(context),
        Law.RecedingHorizon or Law.LinearQuadratic => new PlanLaw(context),
        _ => new TerminalSlidingLaw(context),
    };

    /// <summary>A law that senses for itself navigates in place of the poses.</summary>
    public static Navigator NavigatorInOrbit(Configuration configuration, Clock clock, Outputs outputs) =>
        configuration.Law == Law.Consensus ? new NetworkNavigator(configuration, clock, outputs) : new OrbitNavigator(configuration, clock);
}
