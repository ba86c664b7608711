using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>Something that a vehicle was asked to do, besides keeping clear and arriving.</summary>
/// <param name="Key">Names it in summary.json.</param>
/// <param name="Measured">What was found, in a few words.</param>
/// <param name="Failure">A sentence. Null if it was met.</param>
internal sealed record Requirement(string Key, string Label, string Measured, string? Failure)
{
    public bool IsMet => Failure is null;
}

/// <param name="Number">Among the waypoints that the file gives, from 1. A goal_m before them is 0.</param>
/// <param name="ClosestM">While it was the goal, or over the whole flight if it never was.</param>
/// <param name="ReachedS">Null if it was missed.</param>
internal sealed record WaypointVisit(int Number, Waypoint Waypoint, double ClosestM, double ClosestS, double? ReachedS)
{
    public string Name => Number == 0 ? "goal_m" : $"waypoint {Number}";
}

/// <summary>The circles of a docking pair met.</summary>
internal sealed record PortTouch(double TimeS, PortView View);

/// <param name="Capture">The first touch that was one.</param>
/// <param name="BadTouch">The first that was not.</param>
internal sealed record DockingResult(string With, PortTouch? Capture, PortTouch? BadTouch, double LeastGapM)
{
    public IReadOnlyList<(double TimeS, string Cause)> Retreats { get; init; } = [];
}
