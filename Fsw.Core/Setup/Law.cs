namespace Fsw.Core.Setup;

/// <summary>The law that steers the vehicle. The numbers are those in the configuration frames.</summary>
public enum Law
{
    TerminalSmc = 0,
    FirstOrderSmc = 1,
    PursuitLinear = 2,
    PursuitNonlinear = 3,
    Tracking = 4,
    Consensus = 5,
}
