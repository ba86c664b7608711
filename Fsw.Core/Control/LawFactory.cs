using System;
using Fsw.Core.Actuation;
using Fsw.Core.Navigation;
using Fsw.Core.Setup;

namespace Fsw.Core.Control;

/// <summary>Where a law plugs in: it makes the law's parts. Part of start-up: it allocates.</summary>
internal abstract class LawFactory
{
    /// <summary>Null on a board that was flashed without the law.</summary>
    public static LawFactory? For(Law law) => (LawFactory?)Laws.FactoryOf(law)?.GetConstructor(new Type[0])!.Invoke(null);

    public abstract TranslationLaw Create(LawContext context);

    /// <summary>Null where the law that it made flies all the time.</summary>
    public virtual LawSwitch? CreateSwitch(LawContext context, TranslationLaw law, Actuator actuator) => null;

    /// <summary>A law that senses for itself navigates in place of the poses.</summary>
    public virtual Navigator NavigatorInOrbit(Configuration configuration, Clock clock, Outputs outputs) => new OrbitNavigator(configuration, clock);
}
