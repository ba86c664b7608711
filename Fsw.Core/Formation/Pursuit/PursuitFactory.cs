using Fsw.Core.Control;
using Fsw.Core.Setup;

namespace Fsw.Core.Formation.Pursuit;

internal sealed class PursuitFactory : LawFactory
{
    public override TranslationLaw Create(LawContext context) =>
        context.Configuration.Law == Law.PursuitNonlinear ? new NonlinearPursuitLaw(context) : new PursuitLaw(context);
}
