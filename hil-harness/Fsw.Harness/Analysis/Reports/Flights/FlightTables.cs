using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Reports.Flights;

/// <summary>The verdict and figures of flights, as their summaries give them.</summary>
internal sealed class FlightTables(IReadOnlyList<SavedFlight> flights, DisplayUnits units)
{
    private static readonly DisplayUnit Milliseconds = new("ms", 1e3);

    public static VerdictLine Verdict(SavedFlight flight)
    {
        var scenario = flight.Scenario;
        var about = $"{flight.FlownBy}{(scenario.Safety ? "" : " without the safety filter")}";
        if (flight.Summary?["kind"].Text is not ("fly" or "replay"))
            about += $", seed {scenario.Seed}";
        if (flight.Summary is not { } summary)
            return new(null, "UNFINISHED", flight.Folder.Qualify(about), ["There is no summary.json: the flight was killed, or is still under way. This is what its files hold."], flight.Notes);

        var (passed, recording) = (summary["passed"].Flag, summary["recording"]);
        var poses = recording["poses"].Number;
        var (how, caveat) = summary["kind"].Text switch
        {
            "hil" => ("Hardware in the loop", null),
            "fly" => ("Real vehicles", "States are each vehicle's own estimates."),
            "replay" => ($"Replay of {recording["file"].Text}", $"{poses} {(poses == 1 ? "pose" : "poses")} in open loop, so where the vehicle went is not judged. The thrust shown is what was asked for."),
            _ => ("Simulation", (string?)null),
        };
        var repairs = summary["pose_repairs"].Items.Select(repair => repair["text"].Text);
        string?[] notes = [flight.Vehicles.Length == 0 ? "No vehicle flew." : caveat, ControllerNote(flight), FailsafeNote(flight), .. repairs, .. summary["checks"].Texts, .. flight.Notes, .. summary["warnings"].Texts, .. recording["notes"].Texts];
        var arithmetic = summary["arithmetic"].Text is not ("single" or "") and var name ? $", {name} arithmetic" : "";
        var isCheckOnly = summary["check_only"].Flag;
        return new(isCheckOnly ? null : passed, isCheckOnly ? "CHECKED" : !passed ? "FAILED" : flight.IsReplay ? "REPLAYED" : "PASSED", flight.Folder.Qualify($"{how}, {about}{arithmetic}"), summary["failures"].Texts, notes.OfType<string>());
    }

    /// <summary>A row to each flight of an overlay. Its figures are those of all its vehicles.</summary>
    public ReportTable Comparison()
    {
        static double? Total(SavedFlight flight, string key) => flight.Vehicles.Length == 0 ? null : flight.Vehicles.Sum(vehicle => vehicle[key].Number);
        Cell Least(SavedFlight flight, string key) => flight.Vehicles.Min(vehicle => vehicle[key].Number) is var leastM && leastM < 0 ? new Cell($"✗ {units.Distance(leastM)}", Good: false) : units.Distance(leastM);
        (string Heading, Func<SavedFlight, Cell> Of)[] all =
        [
            ("Folder", flight => flight.Folder.Label),
            ("Flown by", flight => flight.FlownBy),
            ("Verdict", flight => new(Verdict(flight).Word, Verdict(flight).Good)),
            ("Last arrival", flight => flight.Vehicles.All(vehicle => vehicle["arrival_s"].Exists) ? units.Time.Text(flight.Vehicles.Max(vehicle => vehicle["arrival_s"].Number)) : "never"),
            ("Fuel: delta-v", flight => units.For("delta_v_m_s").Text(Total(flight, "delta_v_m_s"))),
            ("Fuel: valves open", flight => DisplayUnit.Seconds.Text(flight.Scenario.World is TableWorld ? Total(flight, "valve_open_s") : null)),
            ("Least clearance", flight => Least(flight, "min_clearance_m")),
            ("To the edge", flight => Least(flight, "min_edge_clearance_m")),
            ("Safety filter", flight => flight.Scenario.Safety ? units.Time.Text(Total(flight, "avoiding_s")) : "off"),
        ];
        var columns = all.Where(column => flights.Any(flight => column.Of(flight).Text != "–")).ToArray();
        return new("Comparison, over all of each flight's vehicles", [.. columns.Select(column => column.Heading)], [.. flights.Select(flight => columns.Select(column => column.Of(flight)).ToArray())]);
    }

    public ReportTable Controllers() => Across("Controller", ["Command or address", "Steps", "Answered late", "Median latency", "Worst latency", "End"], flight => flight.Controller is not { } controller ? [] :
    [
        [
            controller["name"].Text, $"{controller["steps"].Number}", $"{controller["late_answers"].Number}",
            .. flight.Summary?["kind"].Text == "run" ? ["lockstep", "lockstep"] : (Cell[])[Milliseconds.Text(controller["median_latency_s"].Number), Milliseconds.Text(controller["worst_latency_s"].Number)],
            !controller["failure"].Exists ? "did not fail"
                : new Cell(flight.Vehicles.Max(vehicle => vehicle["steering"]["last_command_s"].Number) is { } lastS ? $"✗ failed after its last command, at {units.Time.Text(lastS)}" : "✗ failed, and gave no command", Good: false),
        ],
    ]);

    public ReportTable Steering() => Across("Under the controller", ["Vehicle", "Steered", "Filter stepped in", "Times", "Largest change", "At", "At the thrust limit"], flight =>
        from vehicle in flight.Vehicles
        let steering = vehicle["steering"]
        where steering["last_command_s"].Exists
        select (Cell[])
        [
            vehicle["name"].Text, units.Time.Text(steering["steered_s"].Number), units.Time.Text(steering["filtered_s"].Number), $"{steering["interventions"].Number}",
            units.Text("largest_change_m_s2", steering["largest_change_m_s2"].Number), units.Time.Text(steering["largest_change_at_s"].Number), units.Time.Text(steering["thrust_limited_s"].Number),
        ]);

    public ReportTable Requirements() => Across("Requirements", ["Requirement", "Result", "Measured", "Limit", "Worst case"], RequirementsOf);

    public ReportTable Vehicles()
    {
        (string Heading, string Key, Func<double?, string> Text)[] columns =
        [
            ("Clearance", "min_clearance_m", units.Distance),
            ("Arrival", "arrival_s", value => value is null ? "never" : units.Time.Text(value)),
            ("Final error", "final_error_m", units.Distance),
            ("Off its path, rms", "path_rms_error_m", units.Distance),
            ("Delta-v", "delta_v_m_s", units.For("delta_v_m_s").Text),
            ("Valves open", "valve_open_s", DisplayUnit.Seconds.Text),
            ("Saturated", "saturated_s", units.Time.Text),
            ("Safety filter", "avoiding_s", units.Time.Text),
        ];
        columns = [.. columns.Where(column => column.Key == "arrival_s" || flights.SelectMany(flight => flight.Vehicles).Any(vehicle => vehicle[column.Key].Number is not (null or 0)))];
        return Across("Vehicles", ["Vehicle", .. columns.Select(column => column.Heading)], flight => flight.Vehicles.Select(vehicle => (Cell[])
        [
            flight.IsReplay || vehicle["passed"].Flag ? vehicle["name"].Text : new Cell($"✗ {vehicle["name"].Text}", Good: false),
            .. columns.Select(column => column.Text(vehicle[column.Key].Number)),
        ]));
    }

    /// <summary>A formation law's figures that are not requirements.</summary>
    public ReportTable Formation() => Across("Formation", ["Figure", "Measured"], flight =>
        from figure in flight.Summary?["formation"].Items ?? []
        where !figure["at_most"].Exists
        select (Cell[])[figure["label"].Text, new DisplayUnit(figure["unit"].Text).Text(figure["value"].Number)]);

    public ReportTable Unfinished() => Across("Until the last row", ["Vehicle", "Time", "Least clearance", "Error"], flight => flight.Tracks.Where(_ => flight.Summary is null).Select(track => (Cell[])
        [track.Vehicle.Name, units.Time.Text(track.LastS), new(units.Distance(track.LeastClearanceM), track.LeastClearanceM < 0 ? false : null), units.Distance(track.LastErrorM)]));

    public ReportTable Failsafes() => Across("Failsafes", ["Vehicle", "Cause", "Times", "First at", "In all"], flight =>
        from vehicle in flight.Vehicles
        from each in vehicle["failsafes"].Items
        select (Cell[])[vehicle["name"].Text, each["cause"].Text.Replace('_', ' '), $"{each["count"].Number}", units.Time.Text(each["first_s"].Number), units.Time.Text(each["total_s"].Number)]);

    public ReportTable Retreats() => Across("Retreats", ["Vehicle", "At", "Cause"], flight =>
        from vehicle in flight.Vehicles
        from each in vehicle["docking"]["retreats"].Items
        select (Cell[])[vehicle["name"].Text, units.Time.Text(each["t_s"].Number), each["cause"].Text]);

    public ReportTable Boards() => Across("Boards", ["Board", "Boots", "Cycles", "Reports lost", "Longest cycle", "Overruns", "Round trip", "Valves at the end"], flight =>
        (flight.Summary?["boards"].Items ?? []).Select(board => (Cell[])
        [
            board["name"].Text, $"{board["boots"].Number}", $"{board["cycles"].Number}", $"{board["lost_reports"].Number}", Milliseconds.Text(board["worst_cycle_s"].Number),
            $"{board["overruns"].Number}", Milliseconds.Text(board["round_trip_s"].Number),
            board["boots"].Number == 0 ? "never heard" : board["valves_closed"].Flag ? "closed" : new Cell("✗ not confirmed closed", Good: false),
        ]));

    public ReportTable Gaps() => Across("Gaps in the recording", ["From", "To"], flight =>
        (flight.Summary?["recording"]["gaps"].Items ?? []).Select(gap => (Cell[])[units.Time.Text(gap["from_s"].Number), units.Time.Text(gap["to_s"].Number)]));

    private static string? ControllerNote(SavedFlight flight) =>
        flight.Vehicles.Where(vehicle => vehicle["steering"].Exists && !vehicle["steering"]["last_command_s"].Exists).Select(vehicle => vehicle["name"].Text).ToArray() is [_, ..] names
            ? $"The controller gave no command to {string.Join(", ", names)}. The scenario's law is {LawNames.Of(flight.Scenario.Law)}."
            : null;

    /// <summary>A flight can pass in spite of a failsafe, whose table is far down the page. A pose that goes astray is no news.</summary>
    private static string? FailsafeNote(SavedFlight flight)
    {
        string[] causes =
        [
            .. from vehicle in flight.Vehicles
               from each in vehicle["failsafes"].Items
               where each["cause"].Text is not ("pose_gap" or "pose_rejected")
               group vehicle["name"].Text by each["cause"].Text into cause
               select $"{cause.Key.Replace('_', ' ')} ({string.Join(", ", cause)})",
        ];
        return causes.Length == 0 ? null : $"Failsafes acted: {string.Join("; ", causes)}. Their times follow the figures.";
    }

    private ReportTable Across(string title, string[] headings, Func<SavedFlight, IEnumerable<Cell[]>> rows) => ReportTable.Across(flights, flight => flight.Folder.Label, title, headings, rows);

    private IEnumerable<Cell[]> RequirementsOf(SavedFlight flight)
    {
        if (flight.Summary is not { } summary)
            yield break;

        var (vehicles, completed) = (flight.Vehicles, summary["completed"].Flag);
        Cell Judge(bool? met) => Cell.Met(flight.IsReplay ? null : met);
        SavedJson? Least(string key) => vehicles.Where(vehicle => vehicle[key].Exists).MinBy(vehicle => vehicle[key].Number);
        Cell[] Clearance(string requirement, SavedJson worst, string stem, string to, string where = "") =>
        [
            requirement, Judge(worst[$"{stem}_m"].Number >= 0), units.Distance(worst[$"{stem}_m"].Number), $"≥ 0{where}",
            $"{worst["name"].Text}{to} at {units.Time.Text(worst[$"{stem}_at_s"].Number)}",
        ];

        if (Least("min_clearance_m") is { } closest)
            yield return Clearance("Clear of keep-out zones", closest, "min_clearance", $" to {closest["min_clearance_to"].Text}", vehicles.Any(vehicle => vehicle["docking"].Exists) ? ", outside corridors" : "");
        if (Least("min_edge_clearance_m") is { } outermost)
            yield return Clearance("Stays on the table", outermost, "min_edge_clearance", "");
        if (vehicles.MaxBy(vehicle => vehicle["final_error_m"].Number) is { } farthest)
        {
            yield return
            [
                "Ends at its goal", Judge(vehicles.All(vehicle => vehicle["arrival_s"].Exists) ? true : completed ? false : null),
                units.Distance(farthest["final_error_m"].Number), $"≤ {units.Distance(summary["tolerance_m"].Number)}", farthest["name"].Text,
            ];
        }

        foreach (var row in new MissionRows(flight, summary, units).All())
            yield return row;
        foreach (var figure in summary["formation"].Items.Where(figure => figure["at_most"].Exists))
        {
            var (unit, value, limit) = (new DisplayUnit(figure["unit"].Text), figure["value"].Number, figure["at_most"].Number);
            yield return [figure["label"].Text, Judge(completed ? value <= limit : null), unit.Text(value), $"≤ {unit.Text(limit)}", ""];
        }

        if (!summary["check_only"].Flag)
            yield return ["Flies to the end", Cell.Met(completed), units.Time.Text(summary["flown_s"].Number), units.Time.Text(summary["duration_s"].Number), ""];
    }
}
