namespace Fsw.Core.Actuation;

/// <summary>A jet and its opposite, worked as one thruster that pushes both ways. See <see cref="PairModulator"/>.</summary>
internal sealed class JetPair
{
    public readonly Jet Lead;
    public readonly int LeadValve, OppositeValve;

    /// <summary>Following a chain costs the interpreter half of what walking an array does.</summary>
    public readonly JetPair? Next;

    /// <summary>The lead's on-time for a unit request along each axis. A negative time falls to its opposite.</summary>
    public Real XUs, YUs, TurnUs;

    /// <summary>What the opposite gives besides undoing a unit of the lead's duty.</summary>
    public Real SkewX, SkewY, SkewTurn;

    public JetPair(Jet lead, int leadValve, int oppositeValve, JetPair? next)
    {
        Lead = lead;
        LeadValve = leadValve;
        OppositeValve = oppositeValve;
        Next = next;
    }
}
