using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Storage;

/// <summary>Says what differs from case to case, and what is the scenario's own in all of them, a phrase to each.</summary>
internal sealed class DispersionWords
{
    private readonly List<string> _dispersed = [], _kept = [];

    public DispersionWords(Scenario scenario)
    {
        var spread = scenario.Dispersions;
        AddGeometry(scenario, spread);
        AddVehicles(spread, scenario.World is TableWorld);
        Add(spread.LatencyS > 0, $"latency up to {1e3 * Math.Max(spread.LatencyS, scenario.Sensing.LatencyS):0.#} ms", "latency");
        Add(spread is { GapS: > 0, GapRatePerS: > 0 }, $"gaps in the poses of up to {spread.GapS} s");
        _dispersed.Add("the seed of the sensor's noise");
        if (scenario.World is TableWorld table)
            Add(spread.TiltRad > 0, $"tilt up to {1e3 * Math.Max(spread.TiltRad, table.TiltRad.Length):0.###} mrad", "tilt");
        else
            Add(spread.TrueAnomalyRad > 0, $"the place round the orbit within {Degrees(spread.TrueAnomalyRad)}", "the place round the orbit");
        Add(spread.Hazards, "hazards");
    }

    public IReadOnlyList<string> Dispersed => _dispersed;

    public IReadOnlyList<string> Kept => _kept;

    private static string Degrees(double angleRad) => $"{double.RadiansToDegrees(angleRad):0.##}°";

    private static string Percent(double fraction) => $"{100 * fraction:0.#} %";

    private static string Distance(double metres) => metres < 1 ? $"{1e3 * metres:0.###} mm" : $"{metres:0.##} m";

    private static string RoleOf(Vehicle vehicle, IReadOnlyList<Vehicle> all)
    {
        var goals = vehicle.Waypoints.Count(goal => goal.Kind is WaypointKind.Timed or WaypointKind.InTurn);
        string?[] parts =
        [
            vehicle.Path is not null ? "follows its path" : goals > 1 ? $"flies its {goals} waypoints" : goals == 0 ? null
                : vehicle.Waypoints.All(goal => goal.Kind == WaypointKind.ToPort || goal.PositionM == vehicle.StartM) ? "holds its place" : "goes to its goal",
            vehicle.PointAt is not { } target ? null : target.Vehicle is { } other ? $"points at {all[other].Name}" : $"points at [{target.PositionM.X}, {target.PositionM.Y}]",
            vehicle.SpinRadPerS == 0 ? null : $"spins at {Degrees(vehicle.SpinRadPerS)}/s",
            vehicle.Dock is { } dock ? $"docks with {all[dock.With].Name}" : null,
        ];
        return $"{vehicle.Name} {string.Join(" and ", parts.OfType<string>())}";
    }

    private void Add(bool isDrawn, string dispersed, string? kept = null)
    {
        if (isDrawn)
            _dispersed.Add(dispersed);
        else if (kept is not null)
            _kept.Add(kept);
    }

    private void AddGeometry(Scenario scenario, Dispersions spread)
    {
        var (isMission, hasObstacles) = (spread.KeepsMission, scenario.Obstacles.Count > 0);
        if (isMission)
        {
            _kept.AddRange(scenario.Vehicles.Select(vehicle => RoleOf(vehicle, scenario.Vehicles)));
            Add(spread.PositionM > 0, $"start places within {Distance(spread.PositionM)}", "start places");
            if (hasObstacles)
                _kept.Add("the obstacles' places");
        }
        else if (scenario.Formation is not null)
        {
            _kept.AddRange(["the formation", "start places"]);
        }
        else
        {
            var places = hasObstacles ? "the places of starts, goals and obstacles" : "the places of starts and goals";
            Add(spread.PositionM > 0, $"{places} within {Distance(spread.PositionM)}", places);
            if (scenario.Vehicles.Count > 1)
                Add(spread.SwapGoals, "which vehicle has which goal", "which vehicle has which goal");
        }

        if (hasObstacles)
            Add(spread.ObstacleRadius > 0, $"the obstacles' radii within {Percent(spread.ObstacleRadius)}", "the obstacles' radii");
        if (scenario.World is TableWorld)
            Add(spread.HeadingRad > 0, $"{(isMission ? "start" : "all")} headings within {Degrees(spread.HeadingRad)}", "start headings");
        Add(
            spread.Braking > 0 || spread.StartSpeedMPerS > 0,
            spread.Braking > 0 ? $"start velocities that need up to {Percent(spread.Braking)} of the braking" : $"start velocities within {Distance(spread.StartSpeedMPerS)}/s",
            "start velocities");
    }

    private void AddVehicles(Dispersions spread, bool hasJets)
    {
        if (hasJets)
            Add(spread.Models.Count > 0, $"vehicle models from {string.Join(", ", spread.Models.Select(model => model.Name))}", "vehicle models");
        Add(spread.ThrustError > 0, $"thrust within {Percent(spread.ThrustError)}", "thrust");
        Add(spread.MassError > 0, $"mass within {Percent(spread.MassError)}", "mass");
        Add(hasJets && spread.JetThrustError > 0, $"each jet within {Percent(spread.JetThrustError)} more");
        Add(spread.DeadJet, "one dead jet");
        Add(spread.MarkerOffsetM > 0, $"markers off by up to {Distance(spread.MarkerOffsetM)}");
        Add(spread.MarkerTurnRad > 0, $"markers turned by up to {Degrees(spread.MarkerTurnRad)}, which widens the heading's tolerance");
    }
}
