using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Reports.Flights;

/// <summary>The report of one flight, or of several overlaid.</summary>
internal static class FlightReport
{
    public const int MaxVehicles = 64;

    /// <summary>These take 4 MB of the page, and the plotting library 3.6 MB.</summary>
    private const int MaxNumbers = 750_000;

    private const int TargetPoints = 400;
    private const string TargetColour = "#222222";

    public static ReportContent Of(IReadOnlyList<LabelledFolder> folders, CancellationToken stop)
    {
        SavedFlight[] flights = [.. folders.Select(SavedFlight.Open)];
        Scenario[] scenarios = [.. flights.Select(flight => flight.Scenario)];
        var units = LabelledFolder.CommonUnits(flights.Select(flight => (flight.Folder, flight.Scenario.World.Kind)));
        string[] names = [.. scenarios.SelectMany(scenario => scenario.Vehicles).Select(vehicle => vehicle.Name)];
        if (names.Length > MaxVehicles)
            throw new InputException($"An overlay takes at most {MaxVehicles} vehicles in all, and these folders have {names.Length}.");

        var plans = TimeFigures.For(units, scenarios);
        foreach (var flight in flights)
            ReadTracks(flight, [.. plans.SelectMany(plan => plan.Panels).SelectMany(panel => panel.Curves)], MaxNumbers / names.Length, stop);

        var tables = new FlightTables(flights, units);
        var content = new ReportContent(string.Join(" / ", scenarios.Select(scenario => scenario.Name).Distinct()), [.. flights.Select(FlightTables.Verdict)])
        {
            Tables = [.. flights.Length > 1 ? [tables.Comparison()] : Array.Empty<ReportTable>(), tables.Requirements(), tables.Vehicles(), tables.Controllers(), tables.Steering(), tables.Formation(), tables.Unfinished()],
            Details = [tables.Retreats(), tables.Failsafes(), tables.Boards(), tables.Gaps()],
        };
        VehicleTrack[] tracks = [.. flights.SelectMany(flight => flight.Tracks)];
        if (tracks.Length == 0)
            return content;

        Figure[] figures = [.. DockingFigures.Of(tracks), .. plans.Select(plan => Draw(plan, tracks, units))];
        var untilS = tracks.Max(track => track.LastS ?? 0);
        Target[] targets = [.. scenarios.Select(scenario => scenario.Formation?.Target).OfType<Target>().Distinct()];
        return content with
        {
            Actors = [.. Actors(flights, [.. names.Distinct()]), .. targets.Select((_, i) => new Actor("target", TargetColour, Palette.Pattern(i)))],
            Scene = new(
                units,
                [.. scenarios.Select(scenario => scenario.World).OfType<TableWorld>().Select(table => table.SizeM).Distinct()],
                [.. scenarios.SelectMany(scenario => scenario.Obstacles.Select((body, i) => (i + 1, body))).Distinct()],
                [.. tracks.Select((track, actor) => track.AsMover(actor)), .. targets.Select((target, i) => AsMover(target, tracks.Length + i, untilS))]),
            Figures = [.. figures.Append(Valves(tracks, units)).Append(Happenings(flights, units)).Where(figure => figure.Panels.Any(panel => panel.Traces.Count > 0))],
        };
    }

    private static MovingBodyTrack AsMover(Target target, int actor, double untilS)
    {
        double[] timesS = [.. Enumerable.Range(0, TargetPoints + 1).Select(i => untilS * i / TargetPoints)];
        double[] Along(Func<Vec3, double> part) => [.. timesS.Select(timeS => part(target.PositionAt(timeS)))];
        return new(actor, "target", target.RadiusM, timesS, [Along(at => at.X), Along(at => at.Y), Along(at => at.Z)], new double[timesS.Length], [[], [], []], []);
    }

    private static void ReadTracks(SavedFlight flight, Curve[] curves, int numbers, CancellationToken stop)
    {
        var reading = flight.Scenario.Vehicles.Select(vehicle => Task.Run(
            () =>
            {
                using var table = NumberTable.Open(flight.Folder.PathOf($"{vehicle.Name}.csv"));
                return table is null ? null : new VehicleTrack(table, flight, vehicle, curves, numbers, stop);
            },
            stop));
        foreach (var (vehicle, track) in flight.Scenario.Vehicles.Zip(Task.WhenAll(reading).GetAwaiter().GetResult()))
        {
            if (track?.LastS is not null)
                flight.Tracks.Add(track);
            else if (flight.Summary is null || flight.ResultOf(vehicle.Name) is not null)
                flight.Notes.Add($"{vehicle.Name}.csv is missing or has no rows, so the figures leave {vehicle.Name} out.");
            if (track is { LastS: { } lastS } && (track.IsCut || lastS + 1.5 * flight.Scenario.PeriodS < flight.Summary?["flown_s"].Number))
                flight.Notes.Add($"{vehicle.Name}.csv is cut short after t_s = {lastS}.");
        }
    }

    /// <summary>In an overlay each flight has its own colour and dashes, and a name has one marker in all flights. So grey print loses nothing.</summary>
    private static IEnumerable<Actor> Actors(SavedFlight[] flights, string[] names) =>
        from each in flights.Index()
        from track in each.Item.Tracks
        let place = Array.IndexOf(names, track.Vehicle.Name)
        select flights.Length == 1 ? new Actor(track.Vehicle.Name, Palette.Colour(place), Palette.Dash(place))
            : new Actor(each.Item.Folder.Qualify(track.Vehicle.Name), Palette.Colour(each.Index), Palette.Pattern(each.Index)) { Marker = Palette.Marker(place) };

    private static Figure Draw(FigurePlan plan, VehicleTrack[] tracks, DisplayUnits units)
    {
        var ceiling = ControllerFigures.CeilingOf(plan, tracks);
        double[] Within(double[] values) => ceiling is { } most ? [.. values.Select(value => Math.Clamp(value, -most, most))] : values;
        Panel Fill(PanelPlan panel) => new(
            panel.Unit.Label(panel.Label),
            [
                .. from each in tracks.Index()
                   where panel.Asked is not { } asked || each.Item.Points(asked) is [[_, ..], _]
                   from curve in panel.Curves
                   let points = each.Item.Points(curve)
                   where points is [[_, ..], _]
                   select new Trace(each.Index, curve.Name, curve.Stroke, PackedNumbers.Of(points[0], units.Time), PackedNumbers.Of(Within(points[1]), panel.Unit)),
            ],
            panel.Log,
            panel.Limit is { } limit ? limit with { At = limit.At * panel.Unit.PerSi } : null);
        return new(plan.Id, plan.Title, ControllerFigures.NoteOn(plan, tracks, ceiling), Layout.Time, units.Time.Label("time"), [.. plan.Panels.Select(Fill).Where(panel => panel.Traces.Count > 0)]);
    }

    private static Figure Valves(VehicleTrack[] tracks, DisplayUnits units) => Lanes(
        "valves", "Valve timeline", "A full lane is a valve that was commanded open for the whole cycle.", units,
        tracks.SelectMany((track, actor) => track.Duties.Select((duty, jet) => new Trace(actor, $"jet {jet + 1}", Stroke.Steps, PackedNumbers.Of(duty[0], units.Time), PackedNumbers.Of(duty[1])))));

    private static Figure Happenings(SavedFlight[] flights, DisplayUnits units) => Lanes(
        "events", "Modes, faults and interventions", "Only what happened has a lane. “Injected” faults are the scenario's, and waypoints, retreats and touches are the ground's; the rest is what the flight computer reported.", units,
        flights.SelectMany(flight => flight.Tracks.Select(track => track.Happenings
                .Concat(flight.ResultOf(track.Vehicle.Name) is { } result && !flight.IsReplay ? EventLanes.OfMission(result, flight.Controller?["failure"].Exists == true) : [])
                .Concat(flight.Summary?["kind"].Text is "fly" or "replay" ? [] : EventLanes.Injected(track.Vehicle, track.LastS ?? 0))))
            .SelectMany((lanes, actor) => lanes.Select(lane => new Trace(actor, lane.Name, Stroke.Bars, PackedNumbers.Of(lane.Spells.Starts, units.Time), PackedNumbers.Of(lane.Spells.Ends, units.Time)))));

    private static Figure Lanes(string id, string title, string note, DisplayUnits units, IEnumerable<Trace> traces) =>
        new(id, title, note, Layout.Lanes, units.Time.Label("time"), [new("", [.. traces])]);
}
