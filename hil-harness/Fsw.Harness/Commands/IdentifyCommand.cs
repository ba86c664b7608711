using System.CommandLine;
using Fsw.Harness.Analysis.Identification;
using Fsw.Harness.Analysis.Identification.Input;
using Fsw.Harness.Analysis.Identification.Output;
using Fsw.Harness.Analysis.Reports;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

internal sealed class IdentifyCommand : FswCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "A flight log, the folder of results that holds it, or a recording of poses." };
    private readonly Option<string> _vehicle = new("--vehicle", "--model") { Description = "The vehicle file or built-in to start from. Default, for results: the one that flew.", HelpName = "MODEL" };
    private readonly Option<string> _scenario = new("--scenario") { Description = "For a recording: the scenario that gives the tracker's frame, and the vehicle if it has only one.", HelpName = "SCENARIO" };
    private readonly Option<string> _valves = new("--valves") { Description = "A recording's valve commands. Default: columns of FILE.", HelpName = "FILE" };
    private readonly Option<string> _valveColumns = new(ValveColumns.Option) { Description = "The valves' columns, in the jets' order and separated by commas. In a bag, their topic.", HelpName = "NAMES" };
    private readonly Option<string> _valveTime = new(ValveOptions.TimeOption) { Description = "The time of the valve commands.", HelpName = "COLUMN" };
    private readonly Option<double?> _from = new("--from") { Description = "Use the flight from this time on.", HelpName = "SECONDS" };
    private readonly Option<double?> _to = new("--to") { Description = "Use the flight up to this time.", HelpName = "SECONDS" };
    private readonly Option<string> _out = new("--out") { Description = "The folder for the results. Default: a new one under runs/.", HelpName = "DIR" };
    private readonly Option<bool> _force = new("--force") { Description = "Replace an earlier fit in the --out folder." };
    private readonly RecordingOptionSet _recording;

    public IdentifyCommand()
        : base("identify", "Fit a vehicle's jets, valve delay, markers, drag and table tilt to a flight.", "fsw identify runs/identify-001", "fsw identify poses.csv --valves valves.csv --vehicle mine.toml")
    {
        Add(_file);
        foreach (var option in new Option[] { _vehicle, _scenario, _valves, _valveColumns, _valveTime, _from, _to, _out, _force })
            Add(option);
        _recording = new(this);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        try
        {
            return Identify(arguments, terminal, stop);
        }
        catch (OperationCanceledException)
        {
            terminal.Note("Stopped before the fit was done. Nothing was written.");
            return ExitStatus.Failed;
        }
    }

    private ExitStatus Identify(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var named = arguments.GetRequiredValue(_file);
        var path = Directory.Exists(named) && !RecordingOptionSet.IsBagFolder(named) ? Path.Combine(named, ResultFolder.LogName) : named;
        if (!Path.Exists(path))
            throw new InputException($"{path}: there is no such file.");
        var wanted = new TimeRange(arguments.GetValue(_from) ?? double.NegativeInfinity, arguments.GetValue(_to) ?? double.PositiveInfinity);
        if (!(wanted.LengthS > 0))
            throw new InputException("--from must be a time before --to.");

        var options = _recording.Read(arguments);
        var valves = new ValveOptions(arguments.GetValue(_valves), arguments.GetValue(_valveColumns), arguments.GetValue(_valveTime));
        var log = File.Exists(path) && FlightLogReader.IsLog(path) ? LoggedFlight.Open(path, options.Body) : null;
        if (log is not null && (arguments.GetValue(_scenario) is not null || valves != new ValveOptions(null, null, null) || options.NamesColumns || options is not { Units: [], Up: null, FrameRateHz: null, Rotation: null }))
            throw new InputException($"{path}: a flight log has its own poses and valve times. Of the options for a recording, it takes only --body.");

        List<string> warnings = [];
        var (modelName, results) = (arguments.GetValue(_vehicle), Path.GetDirectoryName(path) ?? "");
        var scenario = log is null ? (arguments.GetValue(_scenario) is { } name ? ScenarioFile.Load(name) : null)
            : modelName is null ? FlownIn(results)
            : IfReadable(() => FlownIn(results), "The flight is taken to have had the given vehicle's markers.", warnings);
        var flown = VehicleIn(scenario, log?.Vehicle ?? options.Body, isLog: log is not null);
        var model = VehicleFile.Load(modelName ?? (flown?.Craft as VehicleModel)?.Source
            ?? throw new InputException($"{path}: name the air-bearing vehicle that flew with --vehicle: a vehicle file, or a built-in from `fsw list`."));
        var repairs = log is null ? [] : IfReadable(() => TurnRepair.In(results, log.Vehicle, wanted), "Any turn that the ground repaired is not known.", warnings) ?? [];

        var flight = new FlightBuilder(path, model, wanted);
        var recorded = new RecordingImport(path, options with { UsualBody = flown?.Body }, valves);
        if (log is not null)
            log.Read(flight, WithRepairs(flown?.Markers ?? model.Markers, repairs), stop);
        else
            recorded.Read(flight, scenario?.Mocap ?? Mocap.None, stop);
        recorded.Notes.ForEach(terminal.Note);

        var result = IdentifiedVehicle.From(flight.Build(), model, path, stop) with { Stamps = recorded.Stamps };
        var heldOut = result.Validate(stop);
        warnings.AddRange([.. new[] { model.EncodingWarning }.OfType<string>(), .. flight.Warnings, .. repairs.Where(repair => !repair.IsThroughout).Select(repair => repair.Warning), .. result.Warnings]);
        warnings.AddRange(result.Doubts.Select(doubt => doubt.Text));
        if (heldOut.Windows == 0)
            warnings.Add($"No stretch of {HeldOut.LeadInS + HeldOut.WindowS} s could be held out, so the fit's predictions are untested.");
        var vehicleToml = FittedVehicleFile.Of(result, warnings);
        var summary = IdentifySummary.Of(named, log?.Vehicle ?? recorded.Body, result, heldOut, repairs, warnings);

        // The table's verdict names a gross turn, and JSON has no verdict line.
        terminal.Warn(arguments.GetValue(Json) && result.Markers.Fault is { } turned ? [.. warnings, turned] : warnings);

        var folder = arguments.GetValue(_out) is { } location
            ? IdentifyFolder.At(location, replace: arguments.GetValue(_force))
            : IdentifyFolder.NewUnder("runs", $"{Path.GetFileNameWithoutExtension(model.Source)}-fit");
        folder.Write(summary, vehicleToml, heldOut);
        terminal.Warn(Report.WriteInto(folder.Location, ResultKind.Fit));
        if (arguments.GetValue(Json))
        {
            (summary["folder"], summary["vehicle_file"]) = (folder.Location, folder.VehiclePath);
            terminal.Json(summary);
        }
        else
        {
            IdentifyTable.Print(terminal, result, heldOut);
            terminal.Line($"Results are in {folder.Location}. The fitted vehicle is {folder.VehiclePath}");
        }

        return result.Passed ? ExitStatus.Success : ExitStatus.Failed;
    }

    private static Scenario? FlownIn(string results) => ResultFolder.ScenarioPath(results) is var path && File.Exists(path) ? ScenarioFile.Load(path) : null;

    /// <summary>A recording is of a scenario's only vehicle, whatever its body is called.</summary>
    private static Vehicle? VehicleIn(Scenario? scenario, string? name, bool isLog) => isLog
        ? scenario?.Vehicles.FirstOrDefault(vehicle => vehicle.Name == name)
        : scenario?.Vehicles is [var only] ? only : scenario?.Vehicles.FirstOrDefault(vehicle => vehicle.Body == name);

    /// <summary>A turn that the ground took out all along is put back, so that the fit finds it.</summary>
    private static Markers WithRepairs(Markers flown, TurnRepair[] repairs) =>
        flown with { TurnRad = flown.TurnRad + double.DegreesToRadians(repairs.Where(repair => repair.IsThroughout).Sum(repair => repair.TurnDeg)) };

    /// <summary>A log can be fitted without the files beside it.</summary>
    private static T? IfReadable<T>(Func<T> read, string otherwise, List<string> warnings)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            warnings.Add($"{error.Message} {otherwise}");
            return default;
        }
    }
}
