namespace Fsw.Harness.Live.Station;

/// <summary>All that the flight's thread shares with the operator's terminal and pages. It never waits for them.</summary>
internal sealed class OperatorMailbox
{
    public CommandQueue Commands { get; } = new();

    /// <summary>The newest. Null until the flight has begun to run.</summary>
    public FlightStatus? Status
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    }
}
