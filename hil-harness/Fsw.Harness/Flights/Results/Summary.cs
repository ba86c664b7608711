using System.Text.Json.Nodes;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground.Matching;
using Fsw.Harness.Ground.Transfers;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using static Fsw.Harness.Flights.Results.JsonText;

namespace Fsw.Harness.Flights.Results;

/// <summary>The content of summary.json. It holds no path or wall time, so the same seed gives the same bytes.</summary>
internal static class Summary
{
    public const int Format = 1;

    public static JsonObject Of(Scenario scenario, FlightResult result) => new()
    {
        ["format"] = Format,
        ["passed"] = result.Passed,
        ["failures"] = new JsonArray([.. Failures.Of(scenario, result)]),
        ["name"] = scenario.Name,
        ["kind"] = scenario.Kind.ToString().ToLowerInvariant(),
        ["world"] = scenario.World.Kind,
        ["law"] = LawNames.Of(scenario.Law),
        ["controller"] = result.Controller is { } controller ? Describe(controller) : null,
        ["safety"] = scenario.Safety,
        ["arithmetic"] = scenario.Arithmetic.Name,
        ["arithmetic_saturations"] = result.ArithmeticSaturations,
        ["seed"] = scenario.Seed,
        ["period_s"] = scenario.PeriodS,
        ["tolerance_m"] = scenario.ToleranceM,
        ["heading_tolerance_deg"] = scenario.World is TableWorld ? Number(double.RadiansToDegrees(scenario.HeadingToleranceRad)) : null,
        ["path_tolerance_m"] = scenario.PathToleranceM,
        ["duration_s"] = scenario.DurationS,
        ["flown_s"] = Number(result.FlownS),
        ["completed"] = result.Completed,
        ["warnings"] = new JsonArray([.. ScenarioWarnings.AboutContent(scenario), .. result.Warnings]),
        ["vehicles"] = new JsonArray([.. result.Vehicles.Select(Describe)]),
        ["pose_repairs"] = new JsonArray([.. result.PoseRepairs.Select(Describe)]),
        ["transfers"] = new JsonArray([.. result.Transfers.Select(Describe)]),
        ["formation"] = new JsonArray([.. result.Formation.Select(Describe)]),
        ["checks"] = new JsonArray([.. result.Checks]),
        ["check_only"] = result.IsCheckOnly,
        ["boards"] = new JsonArray([.. result.Links.Select(Describe)]),
        ["recording"] = result.Recording is { } recording ? Describe(recording) : null,
    };

    private static JsonObject Describe(ControllerRecord controller) => new()
    {
        ["name"] = controller.Name,
        ["steps"] = controller.Steps,
        ["late_answers"] = controller.LateAnswers,
        ["median_latency_s"] = Number(controller.Latency?.MedianS),
        ["worst_latency_s"] = Number(controller.Latency?.WorstS),
        ["failure"] = controller.Failure,
    };

    private static JsonObject Describe(SteeringResult steering) => new()
    {
        ["steered_s"] = Number(steering.SteeredS),
        ["filtered_s"] = Number(steering.FilteredS),
        ["interventions"] = steering.Interventions,
        ["largest_change_m_s2"] = Number(steering.LargestChange?.MPerS2),
        ["largest_change_at_s"] = Number(steering.LargestChange?.AtS),
        ["thrust_limited_s"] = Number(steering.ThrustLimitedS),
        ["last_command_s"] = Number(steering.LastCommandS),
    };

    private static JsonObject Describe(PoseRepair repair) => new()
    {
        ["vehicle"] = repair.Vehicle,
        ["kind"] = repair.Kind.ToString().ToLowerInvariant(),
        ["from_s"] = Number(repair.FromS),
        ["to_s"] = Number(repair.ToS),
        ["turn_deg"] = Number(double.RadiansToDegrees(repair.TurnRad)),
        ["accepted"] = repair.End == RepairEnd.Accepted,
        ["text"] = repair.Text,
    };

    private static JsonObject Describe(FollowedTransfer followed)
    {
        const int MostPoints = 200;
        var (vehicle, transfer, untilS) = followed;
        var steps = 1 + (int)(MostPoints * (untilS - transfer.StartS) / (transfer.EndS - transfer.StartS));
        Vec3[] pointsM = [.. Enumerable.Range(0, steps + 1).Select(i => transfer.At(transfer.StartS + (untilS - transfer.StartS) * i / steps).PositionM.Rounded(4))];
        return new()
        {
            ["vehicle"] = vehicle,
            ["from_s"] = Number(transfer.StartS),
            ["to_s"] = Number(untilS),
            ["planned_delta_v_m_s"] = Number(transfer.DeltaVMPerS),
            ["path_m"] = new JsonArray([.. pointsM.Select(at => new JsonArray(at.X, at.Y, at.Z))]),
        };
    }

    private static JsonObject Describe(FormationFigure figure) => new()
    {
        ["key"] = figure.Key,
        ["label"] = figure.Label,
        ["value"] = Number(figure.Value),
        ["unit"] = figure.Unit,
        ["at_most"] = figure.AtMost,
    };

    private static JsonObject Describe(RecordingRecord recording) => new()
    {
        ["file"] = recording.File,
        ["poses"] = recording.Poses,
        ["gaps"] = new JsonArray([.. recording.Gaps.Select(gap => new JsonObject { ["from_s"] = gap.FromS, ["to_s"] = gap.ToS })]),
        ["notes"] = new JsonArray([.. recording.Notes]),
    };

    private static JsonObject Describe(LinkRecord link) => new()
    {
        ["name"] = link.Name,
        ["boots"] = link.Boots,
        ["cycles"] = link.Cycles,
        ["lost_reports"] = link.LostReports,
        ["worst_cycle_s"] = Number(link.WorstCycleS),
        ["overruns"] = link.Overruns,
        ["least_free_heap_bytes"] = link.LeastFreeHeapBytes,
        ["round_trip_s"] = Number(link.RoundTripS),
        ["valves_closed"] = link.ValvesClosed,
        ["datagram_reports"] = link.DatagramReports,
        ["worst_load"] = Number(link.WorstLoad),
        ["worst_uplink_lag_s"] = Number(link.WorstUplinkLagS),
        ["forged_datagrams"] = link.Refused.Forged,
        ["replayed_datagrams"] = link.Refused.Replayed,
        ["stale_datagrams"] = link.Refused.Stale,
    };

    private static JsonObject Describe(VehicleResult vehicle) => new()
    {
        ["name"] = vehicle.Name,
        ["passed"] = vehicle.Passed,
        ["touched"] = vehicle.Touched,
        ["min_clearance_m"] = Number(vehicle.Closest?.ClearanceM),
        ["min_clearance_at_s"] = Number(vehicle.Closest?.TimeS),
        ["min_clearance_to"] = vehicle.Closest?.To,
        ["min_edge_clearance_m"] = Number(vehicle.ClosestToEdge?.ClearanceM),
        ["min_edge_clearance_at_s"] = Number(vehicle.ClosestToEdge?.TimeS),
        ["arrival_s"] = Number(vehicle.ArrivalS),
        ["final_error_m"] = Number(vehicle.FinalErrorM),
        ["path_rms_error_m"] = Number(vehicle.PathError?.RmsM),
        ["path_max_error_m"] = Number(vehicle.PathError?.MaxM),
        ["final_heading_error_rad"] = Number(vehicle.FinalHeadingErrorRad),
        ["delta_v_m_s"] = Number(vehicle.DeltaVMPerS),
        ["control_variation_m_s2"] = Number(vehicle.ControlVariationMPerS2),
        ["valve_open_s"] = Number(vehicle.ValveSeconds),
        ["transit_valve_open_s"] = Number(vehicle.TransitValveSeconds),
        ["saturated_s"] = Number(vehicle.SaturatedS),
        ["avoiding_s"] = Number(vehicle.AvoidingS),
        ["no_safe_command_s"] = Number(vehicle.NoSafeCommandS),
        ["failsafes"] = new JsonArray([.. vehicle.Failsafes.Select(Describe)]),
        ["requirements"] = new JsonArray([.. vehicle.Requirements.Select(MissionSummary.Of)]),
        ["waypoints"] = new JsonArray([.. vehicle.Waypoints.Select(MissionSummary.Of)]),
        ["max_pointing_error_rad"] = Number(vehicle.PointingErrorRad),
        ["docking"] = vehicle.Docking is { } docking ? MissionSummary.Of(docking) : null,
        ["steering"] = vehicle.Steering is { } steering ? Describe(steering) : null,
    };

    private static JsonObject Describe(FailsafeRecord failsafe) => new()
    {
        ["cause"] = failsafe.Name,
        ["count"] = failsafe.Count,
        ["first_s"] = Number(failsafe.FirstS),
        ["total_s"] = Number(failsafe.TotalS),
    };
}
