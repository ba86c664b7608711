using System;
using System.Runtime.CompilerServices;

// The one list of laws. On nanoFramework each folder of Formation is an assembly, named as its namespace.
[assembly: InternalsVisibleTo("Fsw.Core.Formation.Pursuit")]
[assembly: InternalsVisibleTo("Fsw.Core.Formation.Tracking")]
[assembly: InternalsVisibleTo("Fsw.Core.Formation.Consensus")]
[assembly: InternalsVisibleTo("Fsw.Core.Formation.Plan")]
[assembly: InternalsVisibleTo("Fsw.Core.Formation.Controller")]

namespace Fsw.Core.Setup;

/// <summary>The law that steers the vehicle. The numbers are those in the configuration frames.</summary>
internal enum Law
{
    TerminalSmc = 0,
    FirstOrderSmc = 1,
    PursuitLinear = 2,
    PursuitNonlinear = 3,
    Tracking = 4,
    Consensus = 5,

    /// <summary>These two are planned on the ground. The vehicle flies either plan in the same way.</summary>
    RecedingHorizon = 6,
    LinearQuadratic = 7,

    /// <summary>A lab's own, which runs on the ground. No scenario names it: it wraps the scenario's law.</summary>
    Controller = 8,
}

/// <summary>What the rest of the flight code knows of each <see cref="Law"/>.</summary>
internal static class Laws
{
    public const Law Last = Law.Controller;

    public static bool NeedsOrbit(Law law) => law == Law.Consensus;

    /// <summary>The law's factory, or null if it is not listed here or the board was flashed without it. It is found by name, as a reference would need the assembly.</summary>
#if !NANOFRAMEWORK_1_0
    [return: System.Diagnostics.CodeAnalysis.DynamicallyAccessedMembers(System.Diagnostics.CodeAnalysis.DynamicallyAccessedMemberTypes.PublicConstructors)]
#endif
    public static Type? FactoryOf(Law law) => law switch
    {
        Law.TerminalSmc or Law.FirstOrderSmc => Type.GetType("Fsw.Core.Control.SlidingModeFactory"),
        Law.PursuitLinear or Law.PursuitNonlinear => Type.GetType("Fsw.Core.Formation.Pursuit.PursuitFactory"),
        Law.Tracking => Type.GetType("Fsw.Core.Formation.Tracking.TrackingFactory"),
        Law.Consensus => Type.GetType("Fsw.Core.Formation.Consensus.ConsensusFactory"),
        Law.RecedingHorizon or Law.LinearQuadratic => Type.GetType("Fsw.Core.Formation.Plan.PlanFactory"),
        Law.Controller => Type.GetType("Fsw.Core.Formation.Controller.ControllerFactory"),
        _ => null,
    };

    /// <summary>A bit for each law that is not here, at the law's number.</summary>
    public static int Missing()
    {
        int bits = 0;
        for (int law = 0; law <= (int)Last; law++)
            bits |= FactoryOf((Law)law) is null ? 1 << law : 0;
        return bits;
    }
}
