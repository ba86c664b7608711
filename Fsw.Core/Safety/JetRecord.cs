namespace Fsw.Core.Safety;

/// <summary>What one jet was told to do lately, and the evidence against it.</summary>
internal sealed class JetRecord
{
    /// <summary>Its described push and turn, in the layout's units.</summary>
    public Real X, Y, Turn;

    /// <summary>On-time in this window, the same weighted by the cycle's place in it, and the latter for the window before.</summary>
    public int OnUs, MomentUs, LastMomentUs;

    /// <summary>Its mean duty over the last two windows, weighted towards their common boundary. Dimensionless.</summary>
    public Real Duty;

    public int DeadStrikes;
}
