using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>What is allowed in a scenario but probably not meant.</summary>
internal static class ScenarioWarnings
{
    public static IReadOnlyList<string> For(Scenario scenario) => [.. AboutEncodings(scenario), .. AboutContent(scenario)];

    /// <summary>Those that do not depend on how the files were saved, and so belong in the results.</summary>
    public static IReadOnlyList<string> AboutContent(Scenario scenario) =>
        [.. AboutOrbit(scenario), .. AboutValveRates(scenario), .. AboutGoals(scenario), .. AboutPaths(scenario), .. scenario.Formation?.Warnings(scenario) ?? AboutSharedGoals(scenario), .. AboutSurroundings(scenario)];

    private static IEnumerable<string> AboutEncodings(Scenario scenario) =>
        scenario.Vehicles.Select(vehicle => (vehicle.Craft as VehicleModel)?.EncodingWarning).Prepend(scenario.EncodingWarning).OfType<string>().Distinct();

    private static IEnumerable<string> AboutOrbit(Scenario scenario)
    {
        if (scenario.World is not OrbitWorld orbit)
            yield break;

        var aboutEarth = Math.Abs(orbit.MuM3PerS2 / OrbitKind.EarthMuM3PerS2 - 1) < 0.01;
        var depthM = OrbitWorld.EarthRadiusM - orbit.SemiMajorAxisM * (1 - orbit.Eccentricity);
        if (aboutEarth && depthM > 0)
            yield return $"The perigee is {depthM / 1000:F0} km inside the Earth. The orbit is flown as given, about a point mass.";
        if (!aboutEarth && orbit.J2)
            yield return "j2 uses the Earth's shape, but mu_m3_s2 is not the Earth's.";
    }

    private static IEnumerable<string> AboutValveRates(Scenario scenario) =>
        scenario.Vehicles.Select(vehicle => vehicle.Craft).OfType<VehicleModel>()
            .Where(model => Math.Abs(model.Valves.PeriodS / scenario.PeriodS - 1) > 0.005)
            .Select(model => $"The valves of '{model.Name}' are described at {1 / model.Valves.PeriodS:G4} Hz, but run at the scenario's rate_hz of {1 / scenario.PeriodS:G4}.")
            .Distinct();

    private static IEnumerable<string> AboutGoals(Scenario scenario)
    {
        foreach (var vehicle in scenario.Vehicles)
        {
            if (vehicle.Path is null && vehicle.Waypoints.FirstOrDefault(waypoint => waypoint.Kind == WaypointKind.Timed && waypoint.TimeS >= scenario.DurationS) is { } late)
                yield return $"The waypoint of '{vehicle.Name}' at {late.TimeS} s is never flown: the run ends at {scenario.DurationS} s.";

            if (vehicle.Faults.FirstOrDefault(fault => fault.StartS >= scenario.DurationS) is { } missed)
                yield return $"The fault of '{vehicle.Name}' at {missed.StartS} s never happens: the run ends at {scenario.DurationS} s.";

            foreach (var (index, goal) in vehicle.Waypoints.Index().Where(entry => (entry.Item.Kind == WaypointKind.InTurn || entry.Item.TimeS < scenario.DurationS) && entry.Item.Kind != WaypointKind.ToPort && vehicle.Path is null && scenario.Formation is null))
            {
                // A moving obstacle blocks a goal only if it is there when the goal's time runs out.
                var untilS = Math.Min(vehicle.Waypoints.ElementAtOrDefault(index + 1)?.TimeS ?? scenario.DurationS, scenario.DurationS);
                foreach (var (number, obstacle) in scenario.Obstacles.Index())
                {
                    if ((goal.PositionM - obstacle.PositionAt(untilS)).Length < obstacle.RadiusM + vehicle.Craft.RadiusM)
                        yield return (goal.Kind == WaypointKind.InTurn ? $"Waypoint {goal.Number} of '{vehicle.Name}'" : $"The goal of '{vehicle.Name}' from {goal.TimeS} s") + $" is inside the keep-out zone of obstacle {number + 1}.";
                }
            }
        }
    }

    private static IEnumerable<string> AboutPaths(Scenario scenario)
    {
        foreach (var vehicle in scenario.Vehicles)
        {
            if (vehicle.Path is not { } path)
                continue;
            if (path.End.TimeS > scenario.DurationS)
                yield return $"The path of '{vehicle.Name}' lasts {path.End.TimeS:0.###} s, but the run ends at {scenario.DurationS} s.";
            if (path.TopAcceleration is var (neededMPerS2, timeS) && neededMPerS2 > vehicle.Craft.RoughAccelerationMPerS2)
                yield return $"The path of '{vehicle.Name}' needs {neededMPerS2:G2} m/s² at {timeS} s, and its thrust gives about {vehicle.Craft.RoughAccelerationMPerS2:G2}. It will fall behind.";
            foreach (var (number, obstacle) in scenario.Obstacles.Index())
            {
                if (vehicle.Waypoints.FirstOrDefault(point => (point.PositionM - obstacle.PositionAt(point.TimeS)).Length < obstacle.RadiusM + vehicle.Craft.RadiusM) is { } inside)
                    yield return $"The path of '{vehicle.Name}' is inside the keep-out zone of obstacle {number + 1} at {inside.TimeS:0.#} s. It will leave the path there.";
            }
        }
    }

    public static IEnumerable<string> AboutSharedGoals(Scenario scenario)
    {
        Vec3 FinalGoalM(Vehicle vehicle) => vehicle.Waypoints.Last(waypoint => waypoint.Kind != WaypointKind.Timed || waypoint.TimeS < scenario.DurationS).PositionM;

        return from entry in scenario.Vehicles.Index()
               from earlier in scenario.Vehicles.Take(entry.Index)
               where (FinalGoalM(earlier) - FinalGoalM(entry.Item)).Length <= earlier.Craft.RadiusM + entry.Item.Craft.RadiusM
               select $"The final goals of '{earlier.Name}' and '{entry.Item.Name}' are too close for both to arrive.";
    }

    private static IEnumerable<string> AboutSurroundings(Scenario scenario)
    {
        if (scenario.ToleranceM < scenario.Sensing.PositionNoiseM)
            yield return $"tolerance_m ({scenario.ToleranceM}) is smaller than position_noise_m ({scenario.Sensing.PositionNoiseM}).";

        if (scenario.Disturbance.AmplitudeMPerS2.Length is > 0 and var amplitude && scenario.Disturbance.PeakMPerS2.Length < 1e-9 * amplitude)
            yield return "The disturbance is always zero. Give rate_rad_s, or phase_deg = 90 for a constant push.";

        if (scenario.World is not TableWorld table)
            yield break;
        foreach (var (number, obstacle) in scenario.Obstacles.Index())
        {
            if (obstacle.VelocityMPerS == Vec3.Zero && Placement.OffTableObjection(table, obstacle.PositionM, -obstacle.RadiusM) is not null)
                yield return $"Obstacle {number + 1} is wholly off the table. Is its position in millimetres?";
        }
    }
}
