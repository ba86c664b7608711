namespace Fsw.Core.Safety;

/// <summary>What one jet was told to do lately, and the evidence against it.</summary>
internal sealed class JetRecord
{
    /// <summary>Its described push and turn, in the layout's units.</summary>
    public Real X, Y, Turn;

    /// <summary>Two sums of weighted on-time, so that one addition serves both: in the low half for the pair of windows that this one ends, and in the high half for the pair that it begins.</summary>
    public long WeightedUs;

    /// <summary>Its mean duty over the last two windows, weighted towards their common boundary. Dimensionless.</summary>
    public Real Duty;

    /// <summary>Its on-time since the <see cref="SuddenFaultWatch"/> woke.</summary>
    public int WatchedUs;

    /// <summary>The χ² that taking it for dead has saved over recent windows.</summary>
    public Real Evidence;
}
