using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Reports.Flights;

/// <summary>The goals to mark on a vehicle's path: the scenario's, of which a reference path has only its end, and the operator's, which only the rows hold.</summary>
internal sealed class GoalMarks(NumberTable table, Scenario scenario, Vehicle vehicle)
{
    private const int MaxGoals = 50;

    // The rows are rounded.
    private const double SameM = 1e-6;

    private readonly (int X, int Y, int Z) _columns = (table.Require("goal_x_m"), table.Require("goal_y_m"), table.Require("goal_z_m"));
    private readonly List<Vec3> _goalsM = scenario.Formation?.Target is not null ? []
        : vehicle.Path is null ? [.. vehicle.Waypoints.Where(goal => goal.Kind != WaypointKind.ToPort).Select(goal => goal.PositionM).Distinct().TakeLast(MaxGoals)]
        : [vehicle.Waypoints[^1].PositionM];

    // A chaser's goal is at the port, which stands still until the target first moves.
    private readonly Vec3[] _portsM =
    [
        .. from corridor in Corridor.In(scenario)
           let target = scenario.Vehicles[corridor.Target]
           select corridor.PoseAt(Corridor.RestGapM, target.StartM, target.StartHeadingRad).PositionM,
    ];

    private Vec3? _lastM;
    private long _rowsHeld;

    /// <summary>The latest, if there are many.</summary>
    public IReadOnlyList<Vec3> GoalsM => _goalsM;

    /// <summary>An operator's goal stands still, as a path's moving point does not. A formation takes no goals from the operator.</summary>
    public void Add(double[] row)
    {
        var goalM = new Vec3(row[_columns.X], row[_columns.Y], row[_columns.Z]);
        (_rowsHeld, _lastM) = (goalM == _lastM ? _rowsHeld + 1 : 1, goalM);
        if (_rowsHeld != 2 || scenario.Formation is not null)
            return;
        if (_goalsM.Concat(_portsM).Append(vehicle.GoalAt(row[0]).PositionM).All(knownM => (knownM - goalM).Length > SameM))
            _goalsM.Add(goalM);
        if (_goalsM.Count > MaxGoals)
            _goalsM.RemoveAt(0);
    }
}
