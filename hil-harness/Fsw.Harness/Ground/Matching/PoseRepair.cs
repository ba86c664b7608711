namespace Fsw.Harness.Ground.Matching;

internal enum RepairKind
{
    /// <summary>The heading jumped while the position did not.</summary>
    Turn,

    /// <summary>The vehicle's body in the tracker showed another vehicle.</summary>
    Swap,

    /// <summary>The position jumped.</summary>
    Jump,
}

internal enum RepairEnd
{
    /// <summary>It still stands.</summary>
    None,

    /// <summary>The tracker's poses became right again.</summary>
    Returned,

    /// <summary>The operator said that the tracker is right.</summary>
    Accepted,

    /// <summary>Nothing showed who was right: the vehicle was disarmed, or its pose jumped again.</summary>
    Unsettled,
}

/// <summary>A time in which the ground did not pass a vehicle's poses on as they came.</summary>
internal sealed record PoseRepair(string Vehicle, RepairKind Kind, double FromS, double ToS)
{
    /// <summary>The tracker's heading less the vehicle's.</summary>
    public double TurnRad { get; init; }

    public double DistanceM { get; init; }

    /// <summary>In a swap, the vehicle whose poses came under this one's name.</summary>
    public string? Other { get; init; }

    /// <summary>In a swap: the body still answered to its own jets, so from then on it was treated as one that had jumped.</summary>
    public bool IsRefuted { get; init; }

    /// <summary>Only the operator or the tracker can say where the vehicle was.</summary>
    public bool LeavesDoubt => Kind == RepairKind.Jump || IsRefuted;

    public RepairEnd End { get; init; }

    /// <summary>What the operator is told when it begins.</summary>
    public string News => $"{Vehicle}: {What}. " + (End == RepairEnd.Accepted ? "It was really moved, and the operator accepted that." : Kind switch
    {
        RepairKind.Swap => $"They are passed on to {Other}.",
        RepairKind.Turn => $"Its poses are turned back. If it really turned, type accept {Vehicle}.",
        _ => $"It does not follow. If it is really there, type accept {Vehicle}; if it has not moved, resume.",
    });

    /// <summary>What the results say.</summary>
    public string Text => $"{Vehicle}: at {FromS:F1} s {What}. " + (End == RepairEnd.Accepted ? $"The operator accepted that at {ToS:F1} s." : Kind switch
    {
        RepairKind.Swap when IsRefuted => "The body still answered to its own jets, so the leap was taken out of its poses",
        RepairKind.Swap => $"They were passed on to {Other}",
        RepairKind.Turn => "Its poses were turned back",
        _ => "That was not followed",
    } + (End == RepairEnd.None ? " until the end." : $" until {ToS:F1} s."));

    private string What => Kind switch
    {
        RepairKind.Swap => $"the tracker swapped bodies, and gave {Other}'s poses under its name",
        RepairKind.Turn => $"its tracked body turned by {double.RadiansToDegrees(TurnRad):0}° at once, while its position stayed",
        _ => $"its pose jumped by {DistanceM:F2} m, which its own motion cannot explain",
    };
}
