using Fsw.Core.Control;

namespace Fsw.Core.Formation.Plan;

internal sealed class PlanFactory : LawFactory
{
    public override TranslationLaw Create(LawContext context) => new PlanLaw(context);
}
