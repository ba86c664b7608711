using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Missions;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Station;

/// <summary>How far a vehicle has come in its mission, in words, as the ground knows it.</summary>
internal sealed class MissionProgress(Scenario scenario, int vehicle, VehicleLink link, MissionGuide? missions)
{
    private readonly int _waypoints = scenario.Formation is null && link.Plan.Vehicle.Path is null ? link.Plan.Vehicle.Waypoints.Max(waypoint => waypoint.Number) : 0;

    /// <summary>Null unless it is a chaser.</summary>
    public DockingGuide? Docking { get; } = missions?.Dockings.FirstOrDefault(docking => docking.Corridor.Chaser == vehicle);

    /// <summary>The numbers of the waypoints that it has reached in turn.</summary>
    public IEnumerable<int> Reached =>
        from each in link.Plan.Vehicle.Waypoints.Index()
        where each.Item is { Kind: WaypointKind.InTurn, Number: > 0 } && missions?.SequenceOf(vehicle)?.ReachedS(each.Index) is not null
        select each.Item.Number;

    private string Target => scenario.Vehicles[Docking!.Corridor.Target].Name;

    /// <summary>What it is at. Empty on a flight from goal to goal, at a waypoint that it has reached, and while it is not flying.</summary>
    public string Step(long nowUs) => link.Telemetry.Mode != Core.Mode.Flying || (_waypoints == 0 && Docking is null) ? ""
        : link.SentGoal is not null ? "left for the operator's goal"
        : Docking?.Phase switch
        {
            DockingPhase.Transit => $"on the way to {Target}",
            DockingPhase.Aligning => "lining up at the outer hold point",
            DockingPhase.Approach => "closing to the inner hold point",
            DockingPhase.FinalApproach => "final approach",
            DockingPhase.Docked => $"resting at the port of {Target}",
            _ => link.GoalAt(nowUs).Number is > 0 and var number && !Reached.Contains(number) ? $"to waypoint {number} of {_waypoints}" : "",
        };

    /// <summary>The waypoint that it flies to or dwells at, and those after it.</summary>
    public IEnumerable<ComingWaypoint> Coming(long nowUs)
    {
        var (waypoints, missionS, sequence) = (link.Plan.Vehicle.Waypoints, link.MissionS(nowUs), missions?.SequenceOf(vehicle));
        var current = sequence?.Index ?? Math.Max(waypoints.Count(waypoint => waypoint.TimeS <= missionS) - 1, 0);
        return _waypoints == 0 ? [] :
            from each in waypoints.Index().Skip(current)
            where each.Item.Number > 0 && (each.Item.Kind != WaypointKind.InTurn || sequence?.ReachedS(each.Index) is null)
            select new ComingWaypoint(each.Item.Number, each.Item.PositionM, each.Item.Kind == WaypointKind.Timed && each.Item.TimeS > missionS ? each.Item.TimeS - missionS : null);
    }

    /// <summary>The figures that change from moment to moment.</summary>
    public IEnumerable<string> Readings(long nowUs)
    {
        if (Docking?.View is { } view)
            yield return $"range {(view.GapM < 1 ? $"{Math.Round(1e3 * view.GapM) + 0} mm" : $"{view.GapM:F2} m")}, closing {Math.Round(1e3 * view.ClosingMPerS, 1) + 0:F1} mm/s";
        else if (link is { Plan.Vehicle.PointAt: not null, Attitude: { } attitude } && link.StateAt(nowUs) is { } state)
            yield return $"pointing {Math.Abs(double.RadiansToDegrees(Math.IEEERemainder(state.HeadingRad - attitude.HeadingRad, Math.Tau))):F1}° off";
        if (Docking?.Retreats.Count is > 0 and var retreats)
            yield return $"{retreats} {(retreats == 1 ? "retreat" : "retreats")}";
    }
}
