using System.Numerics;
using System.Text.Json;
using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Results;

/// <summary>The columns of a vehicle's CSV file. Telemetry keeps the resolution that it has on the link.</summary>
internal static class CsvColumns
{
    public static CsvColumn[] For(Scenario scenario, Vehicle vehicle) =>
    [
        .. Truth(scenario).Select(column => Resolved(column, scenario.Scale)),
        .. Told(vehicle).Select(column => Resolved(InSi(column, scenario.Scale), scenario.Scale)),
        .. scenario.Kind is FlightKind.Fly or FlightKind.Replay ? Pose() : [],
        .. vehicle.Dock is null ? [] : Port(),
    ];

    private static CsvColumn InSi(CsvColumn column, LinkScale scale) =>
        scale.Of(column.Name) is not 1 and var factor ? column with { Value = sample => factor * column.Value(sample) } : column;

    /// <summary>Keeps as many of the link's digits at any scale.</summary>
    private static CsvColumn Resolved(CsvColumn column, LinkScale scale) =>
        column with { Decimals = Math.Max(0, column.Decimals - (int)Math.Floor(Math.Log10(scale.Of(column.Name)))) };

    private static CsvColumn[] Truth(Scenario scenario) =>
    [
        new("t_s", 6, sample => sample.State.TimeS),
        .. CsvColumn.Axes("", "_m", 9, sample => sample.State.PositionM),
        .. CsvColumn.Axes("v", "_m_s", 10, sample => sample.State.VelocityMPerS),
        new("heading_rad", 8, sample => sample.State.HeadingRad),
        .. CsvColumn.Axes("a", "_m_s2", 11, sample => sample.Delivery.MeanAccelerationMPerS2).Select(column => column with { IsMean = true }),
        new("turn_rate_rad_s", 8, sample => sample.State.TurnRateRadPerS),
        .. CsvColumn.Axes("goal_", "_m", 9, sample => sample.Goal.PositionM),
        new("goal_heading_rad", 8, sample => sample.Goal.HeadingRad),
        new("error_m", 9, sample => sample.ErrorM),
        new("heading_error_rad", 8, sample => sample.HeadingErrorRad),
        .. scenario.Vehicles.Count + scenario.Obstacles.Count > 1 ? [new("clearance_m", 9, sample => sample.ClearanceM)] : Array.Empty<CsvColumn>(),
    ];

    private static CsvColumn[] Told(Vehicle vehicle) =>
    [
        .. CsvColumn.Axes("est_", "_m", 5, sample => sample.Telemetry.PositionM.ToVec3()),
        .. CsvColumn.Axes("est_v", "_m_s", 6, sample => sample.Telemetry.VelocityMPerS.ToVec3()),
        new("est_heading_rad", 5, sample => sample.Telemetry.HeadingRad),
        new("est_turn_rate_rad_s", 6, sample => sample.Telemetry.TurnRateRadPerS),
        .. CsvColumn.Axes("est_disturbance_", "_m_s2", 8, sample => sample.Telemetry.DisturbanceMPerS2.ToVec3()),
        new("est_turn_disturbance_rad_s2", 8, sample => sample.Telemetry.TurnDisturbanceRadPerS2),
        .. CsvColumn.Axes("command_", "_m_s2", 8, sample => sample.Telemetry.CommandMPerS2.ToVec3()),
        new("command_turn_rad_s2", 8, sample => sample.Telemetry.TurnCommandRadPerS2),
        .. CsvColumn.Axes("s_", "_m_s", 6, sample => sample.Telemetry.SurfaceMPerS.ToVec3()),
        .. CsvColumn.Axes("sigma_", "_m_s", 6, sample => sample.Telemetry.SwitchingMPerS.ToVec3()),
        new("bound_m_s3", 8, sample => sample.Telemetry.BoundMPerS3),
        new("est_thrust_factor", 2, sample => sample.Telemetry.ThrustFactor),
        new("dead_jets", 0, sample => sample.Telemetry.DeadJets),
        new("stuck_jets", 0, sample => sample.Telemetry.StuckJets),
        new("mode", 0, sample => (int)sample.Telemetry.Mode),

        // Later flags have no column here, so that the columns after these stay where scripts expect them. Reversed thrust shows as thrust lost.
        .. Enum.GetValues<Status>().Where(flag => BitOperations.IsPow2((int)flag) && flag < Status.ThrustReversed).Select(Flag),
        .. Enumerable.Range(0, (vehicle.Craft as VehicleModel)?.Jets.Count ?? 0).Select(Valve),
    ];

    private static CsvColumn[] Pose() =>
    [
        new("pose_t_s", 6, sample => sample.Pose?.TimeS ?? double.NaN),
        .. CsvColumn.Axes("pose_", "_m", 6, sample => sample.Pose?.PositionM ?? new(double.NaN, double.NaN, double.NaN)),
        new("pose_heading_rad", 6, sample => sample.Pose?.HeadingRad ?? double.NaN),
    ];

    private static CsvColumn[] Port() =>
    [
        new("port_gap_m", 6, sample => sample.Port?.GapM ?? double.NaN),
        new("port_aside_m", 6, sample => sample.Port?.AsideM ?? double.NaN),
        new("port_angle_rad", 6, sample => sample.Port?.AngleRad ?? double.NaN),
        new("port_closing_m_s", 7, sample => sample.Port?.ClosingMPerS ?? double.NaN),
    ];

    private static CsvColumn Flag(Status flag) =>
        new($"status_{JsonNamingPolicy.SnakeCaseLower.ConvertName(flag.ToString())}", 0, sample => (sample.Telemetry.Status & flag) != 0 ? 1 : 0);

    private static CsvColumn Valve(int jet) => new($"valve{jet + 1}_s", 6, sample => sample.Telemetry.ValveOnTimeUs[jet] / 1e6);
}
