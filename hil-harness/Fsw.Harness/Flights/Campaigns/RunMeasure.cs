using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns;

internal enum Worst
{
    Lowest,
    Highest,
}

/// <summary>A number for each run: an outcome, taken over the worst of its vehicles, or something that was drawn.</summary>
/// <param name="Worst">Null for what was drawn.</param>
internal sealed record RunMeasure(string Name, Worst? Worst, Func<Case, FlightResult, double?> Of)
{
    public static RunMeasure TooWeak { get; } = new("too_weak_draws", null, (flown, _) => flown.Drawn?.TooWeak);

    /// <summary>Outcomes that only some missions have. A run that never touched the port has none of a touch.</summary>
    public static IReadOnlyList<RunMeasure> OfMissions { get; } =
    [
        Highest("port_miss_m", vehicle => TouchOf(vehicle)?.MissM),
        Highest("touch_speed_m_s", vehicle => TouchOf(vehicle)?.VelocityMPerS.Length),
        new("capture_angle_rad", Campaigns.Worst.Highest, (flown, result) => flown.Scenario.World is TableWorld ? result.Vehicles.Max(vehicle => TouchOf(vehicle)?.AngleRad) : null),
        Highest("retreats", vehicle => vehicle.Docking?.Retreats.Count),
        Highest("worst_pointing_rad", vehicle => vehicle.PointingErrorRad),
        Highest("path_error_m", vehicle => vehicle.PathError?.RmsM),
    ];

    public static IReadOnlyList<RunMeasure> All { get; } =
    [
        new("min_clearance_m", Campaigns.Worst.Lowest, (_, result) => result.Vehicles.Min(vehicle => vehicle.Closest?.ClearanceM)),
        new("min_edge_clearance_m", Campaigns.Worst.Lowest, (_, result) => result.Vehicles.Min(vehicle => vehicle.ClosestToEdge?.ClearanceM)),
        new("arrival_s", Campaigns.Worst.Highest, (_, result) => result.Vehicles.Max(vehicle => vehicle.ArrivalS ?? double.PositiveInfinity)),
        new("final_error_m", Campaigns.Worst.Highest, (_, result) => result.Vehicles.Max(vehicle => vehicle.FinalErrorM)),
        new("delta_v_m_s", Campaigns.Worst.Highest, (_, result) => result.Vehicles.Max(vehicle => vehicle.DeltaVMPerS)),
        new("flown_s", null, (_, result) => result.FlownS),
        new("braking", null, (flown, _) => flown.Drawn?.Braking),
        new("max_start_speed_m_s", null, (flown, _) => flown.Scenario.Vehicles.Max(vehicle => vehicle.StartVelocityMPerS.Length)),
        new("min_thrust_error", null, (flown, _) => flown.Scenario.Vehicles.Min(vehicle => vehicle.Errors.Thrust)),
        new("max_mass_error", null, (flown, _) => flown.Scenario.Vehicles.Max(vehicle => vehicle.Errors.Mass)),
        new("tilt_rad", null, (flown, _) => (flown.Scenario.World as TableWorld)?.TiltRad.Length),
        new("latency_s", null, (flown, _) => flown.Scenario.Sensing.LatencyS),
        new("dead_jet", null, (flown, _) => flown.Scenario.Vehicles.SelectMany(vehicle => vehicle.Faults).OfType<DeadJet>().LastOrDefault()?.Jet + 1),
        new("position_noise_m", null, (flown, _) => flown.Scenario.Sensing.PositionNoiseM),
        new("max_pointing_error_rad", null, (flown, _) => flown.Scenario.Vehicles.Max(vehicle => vehicle.Errors.PointingRad.Length)),
        TooWeak,
        .. OfMissions,
    ];

    private static RunMeasure Highest(string name, Func<VehicleResult, double?> of) => new(name, Campaigns.Worst.Highest, (_, result) => result.Vehicles.Max(of));

    private static PortView? TouchOf(VehicleResult vehicle) => (vehicle.Docking?.BadTouch ?? vehicle.Docking?.Capture)?.View;
}
