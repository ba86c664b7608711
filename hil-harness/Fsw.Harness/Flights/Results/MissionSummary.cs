using System.Text.Json.Nodes;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.Scenarios;
using static Fsw.Harness.Flights.Results.JsonText;

namespace Fsw.Harness.Flights.Results;

/// <summary>The parts of summary.json that tell of a vehicle's mission.</summary>
internal static class MissionSummary
{
    public static JsonObject Of(Requirement requirement) => new()
    {
        ["key"] = requirement.Key,
        ["label"] = requirement.Label,
        ["met"] = requirement.IsMet,
        ["measured"] = requirement.Measured,
    };

    public static JsonObject Of(WaypointVisit visit) => new()
    {
        ["number"] = visit.Number,
        ["t_s"] = visit.Waypoint.Kind == WaypointKind.Timed ? visit.Waypoint.TimeS : null,
        ["position_m"] = new JsonArray(visit.Waypoint.PositionM.X, visit.Waypoint.PositionM.Y, visit.Waypoint.PositionM.Z),
        ["closest_m"] = Number(visit.ClosestM),
        ["closest_at_s"] = Number(visit.ClosestS),
        ["reached_s"] = Number(visit.ReachedS),
    };

    public static JsonObject Of(DockingResult docking) => new()
    {
        ["with"] = docking.With,
        ["captured"] = docking is { Capture: not null, BadTouch: null },
        ["capture"] = Of(docking.Capture),
        ["bad_touch"] = Of(docking.BadTouch),
        ["min_gap_m"] = Number(docking.LeastGapM),
        ["retreats"] = new JsonArray([.. docking.Retreats.Select(retreat => new JsonObject { ["t_s"] = Number(retreat.TimeS), ["cause"] = retreat.Cause })]),
    };

    private static JsonObject? Of(PortTouch? touch) => touch is null ? null : new()
    {
        ["t_s"] = Number(touch.TimeS),
        ["miss_m"] = Number(touch.View.MissM),
        ["angle_rad"] = Number(touch.View.AngleRad),
        ["speed_m_s"] = Number(touch.View.VelocityMPerS.Length),
    };
}
