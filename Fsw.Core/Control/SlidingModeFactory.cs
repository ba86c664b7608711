using Fsw.Core.Setup;

namespace Fsw.Core.Control;

internal sealed class SlidingModeFactory : LawFactory
{
    public override TranslationLaw Create(LawContext context) =>
        context.Configuration.Law == Law.FirstOrderSmc ? new FirstOrderSlidingLaw(context) : new TerminalSlidingLaw(context);
}
