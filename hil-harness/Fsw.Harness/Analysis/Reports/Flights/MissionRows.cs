using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Model.Docking;

namespace Fsw.Harness.Analysis.Reports.Flights;

/// <summary>The rows of the table of requirements that tell of missions. A summary of release 1.0 gives none.</summary>
internal sealed class MissionRows(SavedFlight flight, SavedJson summary, DisplayUnits units)
{
    private const string HeadingKey = "heading";

    private readonly bool _isJudged = summary["completed"].Flag;

    private string HeadingLimit => $"≤ {DisplayUnit.Degrees.Text(summary["heading_tolerance_deg"].Number / DisplayUnit.Degrees.PerSi)}";

    private string PlaceLimit => $"≤ {units.Distance(summary["tolerance_m"].Number)}";

    public IEnumerable<Cell[]> All() => flight.IsReplay ? [] : FinalHeading().Concat(flight.Vehicles.SelectMany(vehicle => TimedWaypoints(vehicle).Concat(Others(vehicle))));

    private static IEnumerable<SavedJson> Headings(SavedJson vehicle) => vehicle["requirements"].Items.Where(each => each["key"].Text == HeadingKey);

    /// <summary>Every vehicle on a table has one, so they share a row.</summary>
    private IEnumerable<Cell[]> FinalHeading()
    {
        if (flight.Vehicles.Where(vehicle => Headings(vehicle).Any()).MaxBy(vehicle => vehicle["final_heading_error_rad"].Number) is not { } worst)
            yield break;
        var isMet = flight.Vehicles.SelectMany(Headings).All(each => each["met"].Flag);
        yield return ["Ends on its heading", Cell.Met(_isJudged ? isMet : null), DisplayUnit.Degrees.Text(worst["final_heading_error_rad"].Number, digits: 3), HeadingLimit, worst["name"].Text];
    }

    private IEnumerable<Cell[]> TimedWaypoints(SavedJson vehicle) =>
        from visit in vehicle["waypoints"].Items
        where visit["t_s"].Exists
        select (Cell[])
        [
            $"Passes {(visit["number"].Number == 0 ? "goal_m" : $"waypoint {visit["number"].Number}")}, from {units.Time.Text(visit["t_s"].Number)}",
            visit["t_s"].Number >= summary["flown_s"].Number ? "not due"
                : visit["closest_m"].Number <= summary["tolerance_m"].Number ? new Cell("✓ reached", Good: true) : _isJudged ? "⚠ missed" : Cell.Met(null),
            $"closest {units.Distance(visit["closest_m"].Number)}, at {units.Time.Text(visit["closest_at_s"].Number)}", $"{PlaceLimit}, or a warning", vehicle["name"].Text,
        ];

    private IEnumerable<Cell[]> Others(SavedJson vehicle) =>
        from each in vehicle["requirements"].Items
        where each["key"].Text != HeadingKey
        select (Cell[])[each["label"].Text, Cell.Met(_isJudged ? each["met"].Flag : null), each["measured"].Text, LimitOf(each["key"].Text, vehicle["name"].Text), vehicle["name"].Text];

    private string LimitOf(string key, string vehicle) => key switch
    {
        "path" => $"≤ {units.Distance(summary["path_tolerance_m"].Number)} RMS",
        "pointing" => HeadingLimit,
        "capture" when Corridor.In(flight.Scenario).FirstOrDefault(each => flight.Scenario.Vehicles[each.Chaser].Name == vehicle) is { } corridor =>
            $"≤ {1e3 * Corridor.CaptureM:0} mm, {(corridor.HasHeadings ? $"{DisplayUnit.Degrees.Text(Corridor.CaptureRad)}, " : "")}{1e3 * corridor.Dock.SpeedMPerS:0.#} mm/s",
        _ => key.StartsWith("waypoint_", StringComparison.Ordinal) ? PlaceLimit : "",
    };
}
