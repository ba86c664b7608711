using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

/// <summary>Says in words what a scenario asks of its vehicles, so that its author can see whether that is what was meant.</summary>
internal static class MissionDescription
{
    /// <summary>Empty for a flight from goal to goal.</summary>
    public static IEnumerable<string> Of(Scenario scenario) =>
        scenario.Formation is not null ? [] : scenario.Vehicles.SelectMany(vehicle => Way(scenario, vehicle).Concat(Heading(scenario, vehicle))).Concat(Corridor.In(scenario).SelectMany(corridor => Docking(scenario, corridor)));

    private static IEnumerable<string> Way(Scenario scenario, Vehicle vehicle)
    {
        var words = Wording.For(scenario);
        if (vehicle.Path is { } path)
            yield return $"{vehicle.Name} follows a path for {words.Time(path.DurationS, "0.###")}, and must keep within {words.Distance(scenario.PathToleranceM)} RMS of it.";
        if (!WaypointScore.Serves(scenario, vehicle) || vehicle.Waypoints.Where(goal => goal.Kind is WaypointKind.Timed or WaypointKind.InTurn).ToArray() is not [_, ..] goals)
            yield break;

        var rule = goals.Any(goal => goal.Kind == WaypointKind.InTurn) ? $", and must come within {words.Distance(scenario.ToleranceM)} of each that it flies in turn" : "";
        yield return $"{vehicle.Name} flies to these places{rule}:";
        foreach (var goal in goals)
        {
            var heading = vehicle is { KeepsHeadings: true, Craft: VehicleModel } ? $", heading {Degrees(goal.HeadingRad)}" : "";
            var when = goal.Kind == WaypointKind.Timed ? $"from {words.Time(goal.TimeS, "0.###")}" : "in turn";
            var dwell = goal.DwellS > 0 ? $", and stays for {words.Time(goal.DwellS, "0.###")}" : "";
            yield return $"  {(goal.Number == 0 ? "goal_m" : $"waypoint {goal.Number}")}: {Point(scenario, goal.PositionM)} m{heading}, {when}{dwell}";
        }
    }

    private static IEnumerable<string> Heading(Scenario scenario, Vehicle vehicle)
    {
        if (vehicle.PointAt is { } target)
            yield return $"{vehicle.Name} faces {(target.Vehicle is { } other ? scenario.Vehicles[other].Name : $"{Point(scenario, target.PositionM)} m")} with its x axis, to within {Degrees(scenario.HeadingToleranceRad)}.";
        if (vehicle.SpinRadPerS != 0)
            yield return $"{vehicle.Name} spins {(vehicle.SpinRadPerS > 0 ? "anticlockwise" : "clockwise")} at {Degrees(Math.Abs(vehicle.SpinRadPerS))}/s.";
    }

    private static IEnumerable<string> Docking(Scenario scenario, Corridor corridor)
    {
        var (chaser, target, axis) = (scenario.Vehicles[corridor.Chaser], scenario.Vehicles[corridor.Target], corridor.Dock.Axis);
        var port = corridor.HasHeadings ? $"{Degrees(Math.Atan2(axis.Y, axis.X))} from its x axis" : $"on its side towards {Point(scenario, axis)}";
        yield return $"{chaser.Name} {(chaser.Waypoints.Count > 1 ? "then " : "")}docks with {target.Name}, whose port is {port}.";
        yield return $"  Hold points: on the port's axis, at gaps of {Short(corridor.OuterGapM)} and {Short(corridor.InnerGapM)}.";
        yield return $"  Corridor: {Short(corridor.HalfWidthAt(corridor.OuterGapM))} to each side of the axis at the first hold point, and {Short(corridor.HalfWidthM)} at the port.";
        yield return $"  Capture: a touch within {Short(Corridor.CaptureM)} of the port{(corridor.HasHeadings ? $" and {Degrees(Corridor.CaptureRad)} of its axis" : "")}, at {Short(corridor.Dock.SpeedMPerS)}/s or less.";
    }

    private static string Short(double metres) => metres < 1 ? $"{1e3 * metres:0.#} mm" : $"{metres:0.##} m";

    private static string Degrees(double angleRad) => $"{double.RadiansToDegrees(angleRad):0.##}°";

    private static string Point(Scenario scenario, Vec3 point)
    {
        var (x, y, z) = point.Rounded(4) + Vec3.Zero;
        return scenario.World is TableWorld ? $"({x}, {y})" : $"({x}, {y}, {z})";
    }
}
