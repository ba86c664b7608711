using Fsw.Core.Link;
using Fsw.Harness.Plant;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Runs;

/// <summary>Makes each cycle's samples, scores them and shows them to the observers.</summary>
internal sealed class Scoreboard(Scenario scenario, IFlightObserver[] observers)
{
    /// <summary>Set all of these for a cycle, and then <see cref="Add"/> each vehicle.</summary>
    public TrueState[] States { get; } = new TrueState[scenario.Vehicles.Count];

    public VehicleScore[] Scores { get; } = [.. scenario.Vehicles.Select((_, vehicle) => new VehicleScore(scenario, vehicle))];

    public void Add(int vehicle, Delivery delivery, Telemetry telemetry, Waypoint goal)
    {
        var sample = new Sample(vehicle, States[vehicle], delivery, telemetry, goal, Scores[vehicle].Clearance.Update(States));
        Scores[vehicle].Add(sample);
        foreach (var observer in observers)
            observer.Sampled(sample);
    }

    public FlightResult Result(bool completed) => new(States[0].TimeS, completed, [.. Scores.Select(score => score.Result())]);
}
