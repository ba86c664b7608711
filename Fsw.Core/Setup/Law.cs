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
}
