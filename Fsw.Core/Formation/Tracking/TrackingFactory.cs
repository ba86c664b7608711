using Fsw.Core.Control;

namespace Fsw.Core.Formation.Tracking;

internal sealed class TrackingFactory : LawFactory
{
    public override TranslationLaw Create(LawContext context) => new TrackingLaw(context);
}
