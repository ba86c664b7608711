using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>Makes each cycle's samples, scores them and shows them to the observers.</summary>
internal sealed class Scoreboard(Scenario scenario, IFlightObserver[] observers, FormationFlight? formation = null)
{
    /// <summary>Set all of these for a cycle, and then <see cref="Add"/> each vehicle.</summary>
    public TrueState[] States { get; } = new TrueState[scenario.Vehicles.Count];

    public VehicleScore[] Scores { get; } = [.. scenario.Vehicles.Select((_, vehicle) => new VehicleScore(scenario, vehicle))];

    /// <summary>Sets <see cref="States"/> to the truth.</summary>
    public void Observe(IReadOnlyList<SimulatedVehicle> bodies)
    {
        for (var vehicle = 0; vehicle < bodies.Count; vehicle++)
            States[vehicle] = bodies[vehicle].Plant.State;
    }

    public void Add(int vehicle, Delivery delivery, Telemetry telemetry, Waypoint goal, TrueState? pose = null)
    {
        if (formation is not null)
            formation.Ground.Links[vehicle].FormationGoal = goal = goal with { PositionM = formation.GoalM(vehicle, States) };
        var sample = new Sample(vehicle, States[vehicle], delivery, telemetry, goal, Scores[vehicle].Clearance.Update(States)) { Pose = pose, Formation = formation };
        formation?.Sampled(sample, States);
        Scores[vehicle].Add(sample);
        foreach (var observer in observers)
            observer.Sampled(sample);
    }

    /// <summary>For a lone vehicle with no truth to be had: its own estimate stands for its state, and its command for its thrust.</summary>
    public void AddEstimate(double timeS, Telemetry telemetry, Waypoint goal, TrueState? pose)
    {
        var lastRad = States[0].HeadingRad;
        States[0] = new(
            timeS, telemetry.PositionM.ToVec3(), telemetry.VelocityMPerS.ToVec3(), lastRad + Math.IEEERemainder(telemetry.HeadingRad - lastRad, Math.Tau), telemetry.TurnRateRadPerS);
        Add(0, Commanded(telemetry), telemetry, goal, pose);
    }

    public static Delivery Commanded(Telemetry telemetry) => new(telemetry.CommandMPerS2.ToVec3(), telemetry.ValveOnTimeUs.Sum() / 1e6);

    public FlightResult Result(bool completed) => new(States[0].TimeS, completed, [.. Scores.Select(score => score.Result())])
    {
        Formation = [.. formation?.Figures() ?? []],
        Warnings = [.. formation?.Warnings() ?? []],
    };
}
