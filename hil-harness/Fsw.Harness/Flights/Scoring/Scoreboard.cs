using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>Makes each cycle's samples, scores them and shows them to the observers.</summary>
internal sealed class Scoreboard(Scenario scenario, IFlightObserver[] observers, FormationFlight? formation = null)
{
    private readonly DockingScore[] _dockings = [.. Corridor.In(scenario).Select(corridor => new DockingScore(scenario, corridor))];

    /// <summary>Set all of these for a cycle, and then <see cref="Add"/> each vehicle.</summary>
    public TrueState[] States { get; } = new TrueState[scenario.Vehicles.Count];

    public VehicleScore[] Scores => field ??= [.. scenario.Vehicles.Select((_, vehicle) => new VehicleScore(scenario, vehicle, DockingOf(vehicle)))];

    public IReadOnlyList<DockingScore> Dockings => _dockings;

    /// <summary>Sets <see cref="States"/> to the truth.</summary>
    public void Observe(IReadOnlyList<SimulatedVehicle> bodies)
    {
        for (var vehicle = 0; vehicle < bodies.Count; vehicle++)
            States[vehicle] = bodies[vehicle].Plant.State;
    }

    /// <param name="missionS">As the vehicle's waypoints count time, if that is not the flight's.</param>
    public void Add(int vehicle, Delivery delivery, Telemetry telemetry, Waypoint goal, TrueState? pose = null, double? missionS = null, VehicleCommand? asked = null)
    {
        foreach (var docking in vehicle == 0 ? _dockings : [])
            docking.Update(States);
        goal = Scores[vehicle].Mission.TrueGoal(goal, States, States[vehicle]);
        if (formation is not null)
            formation.Ground.Links[vehicle].FormationGoal = goal = goal with { PositionM = formation.GoalM(vehicle, States) };
        var sample = new Sample(vehicle, States[vehicle], delivery, telemetry, goal, Scores[vehicle].Clearance.Update(States))
        {
            Pose = pose,
            Asked = asked,
            Formation = formation,
            Port = scenario.Vehicles[vehicle].Dock is null ? null : DockingOf(vehicle)!.View,
        };
        formation?.Sampled(sample, States);
        Scores[vehicle].Add(sample, missionS);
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

    public FlightResult Result(bool completed)
    {
        VehicleResult[] vehicles = [.. Scores.Select(score => score.Result())];
        return new(States[0].TimeS, completed, vehicles)
        {
            Formation = [.. formation?.Figures() ?? []],
            Warnings = [.. formation?.Warnings() ?? [], .. vehicles.Where(_ => completed && scenario.Kind != FlightKind.Replay).SelectMany(vehicle => WaypointScore.Warnings(scenario, vehicle))],
        };
    }

    private DockingScore? DockingOf(int vehicle) => _dockings.FirstOrDefault(docking => docking.Corridor.Chaser == vehicle || docking.Corridor.Target == vehicle);
}
