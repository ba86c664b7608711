using Fsw.Core.Control;
using Fsw.Core.Navigation;
using Fsw.Core.Setup;

namespace Fsw.Core.Formation.Consensus;

internal sealed class ConsensusFactory : LawFactory
{
    public override TranslationLaw Create(LawContext context) => new ConsensusLaw(context);

    public override Navigator NavigatorInOrbit(Configuration configuration, Clock clock, Outputs outputs) => new ConsensusNavigator(configuration, clock, outputs);
}
