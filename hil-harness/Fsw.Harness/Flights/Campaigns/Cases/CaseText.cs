using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Flights.Campaigns.Cases;

/// <summary>Writes what was drawn over the campaign's scenario file. All else in that file carries over.</summary>
internal static class CaseText
{
    /// <param name="nominal">What <paramref name="toml"/> reads as.</param>
    public static string Of(string toml, Scenario nominal, DrawnCase drawn)
    {
        var (root, scenario) = (TomlTree.Parse(toml, ScenarioCopy.FileName), drawn.Scenario);
        var axes = scenario.World.Axes;
        root.Remove("campaign");
        root.Set("name", scenario.Name);
        root.Set("seed", (double)scenario.Seed);
        root.Set("duration_s", scenario.DurationS);
        root.Set("rate_hz", 1 / scenario.PeriodS);
        if (scenario.EndAfterHoldS is { } holdS)
            root.Set("end_after_hold_s", holdS);

        // No vehicle can see that its markers are turned, so it holds its heading that far off.
        if (scenario.Vehicles.Zip(nominal.Vehicles).Max(each => Math.Abs(each.First.Errors.MarkerTurnRad - each.Second.Errors.MarkerTurnRad)) is > 0 and var turnRad)
            root.Set("heading_tolerance_deg", Math.Min(180, Math.Round(double.RadiansToDegrees(nominal.HeadingToleranceRad + turnRad), 4)));
        root.Open("sensing").Set("latency_s", scenario.Sensing.LatencyS);
        if (scenario.World is TableWorld table)
            root.Child("world").SetVector("tilt_rad", table.TiltRad, axes);
        else
            root.Child("world").SetAngle("true_anomaly_deg", ((OrbitWorld)scenario.World).TrueAnomalyRad);

        if (scenario.World is OrbitWorld orbit && orbit.Eccentricity != ((OrbitWorld)nominal.World).Eccentricity)
            root.Child("world").Set("eccentricity", orbit.Eccentricity);
        if (scenario.Disturbance != nominal.Disturbance)
        {
            root.Open("disturbance").SetVector("amplitude_m_s2", scenario.Disturbance.AmplitudeMPerS2, axes);
            root.Open("disturbance").SetVector("rate_rad_s", scenario.Disturbance.RateRadPerS, axes);
        }

        var obstacles = root.Children("obstacle", ScenarioLimits.Obstacles);
        root.SetTables("obstacle", [.. scenario.Obstacles.Select((obstacle, index) =>
        {
            var section = obstacles.ElementAtOrDefault(index) ?? new Section(root.Place);
            section.SetVector("position_m", obstacle.PositionM.Rounded(9), axes);
            section.Set("radius_m", Math.Round(obstacle.RadiusM, 6));
            if (index >= obstacles.Count)
                section.SetVector("velocity_m_s", obstacle.VelocityMPerS, axes);
            return section;
        })]);

        foreach (var (index, section) in root.Children("vehicle", ScenarioLimits.Vehicles).Index())
        {
            var vehicle = scenario.Vehicles[index];
            if (drawn.Models.Count > 0)
                section.Set("model", drawn.Models[index].Name);
            SetHardware(section, vehicle, vehicle.Faults.Skip(nominal.Vehicles[index].Faults.Count), axes);
            if (vehicle.Craft is PointMass craft && craft.MaxAccelerationMPerS2 != nominal.Vehicles[index].Craft.RoughAccelerationMPerS2)
                section.Set("max_acceleration_m_s2", craft.MaxAccelerationMPerS2);
            if (vehicle.Errors.MarkerOffsetM != nominal.Vehicles[index].Errors.MarkerOffsetM)
                section.SetVector("marker_offset_error_m", vehicle.Errors.MarkerOffsetM, axes);
            if (vehicle.Errors.MarkerTurnRad != nominal.Vehicles[index].Errors.MarkerTurnRad)
                section.SetAngle("marker_turn_error_deg", vehicle.Errors.MarkerTurnRad);
            SetStart(section, vehicle, axes);
            if (scenario.Dispersions.KeepsMission)
                continue;
            if (vehicle.Craft is VehicleModel)
                section.SetAngle("heading_deg", vehicle.Waypoints[0].HeadingRad);
            if (scenario.Formation is null)
                SetGoals(section, vehicle, axes);
        }

        return TomlText.Of(root);
    }

    private static void SetHardware(Section section, Vehicle vehicle, IEnumerable<Fault> addedFaults, int axes)
    {
        section.Set("radius_m", vehicle.Craft.RadiusM);
        section.Set("thrust_error", vehicle.Errors.Thrust);
        section.Set("mass_error", vehicle.Errors.Mass);
        if (vehicle.Craft is VehicleModel)
            section.SetList("jet_thrust_error", vehicle.Errors.JetThrust.Cast<object>());
        section.SetTables("fault", [.. section.Children("fault", ScenarioLimits.Faults), .. addedFaults.Select(fault => FaultText.Of(fault, section.Place, axes))]);
    }

    private static void SetStart(Section section, Vehicle vehicle, int axes)
    {
        section.SetVector("start_m", vehicle.StartM, axes);
        section.SetVector("start_velocity_m_s", vehicle.StartVelocityMPerS, axes);
        if (vehicle.Craft is VehicleModel)
            section.SetAngle("start_heading_deg", vehicle.StartHeadingRad);
        if (vehicle.StartTurnRadPerS != 0)
            section.SetAngle("start_turn_rate_deg_s", vehicle.StartTurnRadPerS);
    }

    private static void SetGoals(Section section, Vehicle vehicle, int axes)
    {
        section.SetVector("goal_m", vehicle.Waypoints[0].PositionM, axes);
        section.SetTables("waypoint", [.. vehicle.Waypoints.Skip(1).Select(goal =>
        {
            var table = new Section(section.Place);
            table.Set("t_s", goal.TimeS);
            table.SetVector("position_m", goal.PositionM, axes);
            if (vehicle.Craft is VehicleModel)
                table.SetAngle("heading_deg", goal.HeadingRad);
            return table;
        })]);
    }
}
