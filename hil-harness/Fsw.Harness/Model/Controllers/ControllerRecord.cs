namespace Fsw.Harness.Model.Controllers;

/// <summary>How a user's controller did in one flight.</summary>
/// <param name="Name">The command or the address, as the user gave it.</param>
/// <param name="Steps">How many it was sent.</param>
internal sealed record ControllerRecord(string Name, long Steps)
{
    /// <summary>Answers that missed their cycle, and were dropped. Zero in lockstep.</summary>
    public long LateAnswers { get; init; }

    /// <summary>From a step to its answer. Null in lockstep, whose results must repeat.</summary>
    public (double MedianS, double WorstS)? Latency { get; init; }

    /// <summary>Whole sentences that name the step, the cause and the end of the program's standard error. Null if it did not fail.</summary>
    public string? Failure { get; init; }
}
