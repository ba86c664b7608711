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
    private readonly Option<string> _valves = new("--valves") { Description = "A recording's valve commands. Default: columns of FILE.", HelpName = "FILE" };
    private readonly Option<string> _valveColumns = new(ValveColumns.Option) { Description = "The valves' columns, in the jets' order and separated by commas.", HelpName = "NAMES" };
    private readonly Option<string> _valveTime = new(ValveOptions.TimeOption) { Description = "The time of the valve commands.", HelpName = "COLUMN" };
    private readonly Option<double?> _from = new("--from") { Description = "Use the flight from this time on.", HelpName = "SECONDS" };
    private readonly Option<double?> _to = new("--to") { Description = "Use the flight up to this time.", HelpName = "SECONDS" };
    private readonly Option<string> _out = new("--out") { Description = "The folder for the results. Default: a new one under runs/.", HelpName = "DIR" };
    private readonly Option<bool> _force = new("--force") { Description = "Replace an earlier fit in the --out folder." };
    private readonly RecordingOptionSet _recording;

    public IdentifyCommand()
        : base("identify", "Fit a vehicle's jets, valve delay, drag and table tilt to a flight.", "fsw identify runs/identify-001", "fsw identify poses.csv --valves valves.csv --vehicle mine.toml")
    {
        Add(_file);
        foreach (var option in new Option[] { _vehicle, _valves, _valveColumns, _valveTime, _from, _to, _out, _force })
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
        var path = Directory.Exists(named) ? Path.Combine(named, ResultFolder.LogName) : named;
        if (!File.Exists(path))
            throw new InputException($"{path}: there is no such file.");
        var wanted = new Period(arguments.GetValue(_from) ?? double.NegativeInfinity, arguments.GetValue(_to) ?? double.PositiveInfinity);
        if (!(wanted.LengthS > 0))
            throw new InputException("--from must be a time before --to.");

        var options = _recording.Read(arguments);
        var valves = new ValveOptions(arguments.GetValue(_valves), arguments.GetValue(_valveColumns), arguments.GetValue(_valveTime));
        var log = FlightLogReader.IsLog(path) ? LoggedFlight.Open(path, options.Body) : null;
        if (log is not null && (valves != new ValveOptions(null, null, null) || options.NamesColumns || options is not { Units: [], Up: null, FrameRateHz: null, Rotation: null }))
            throw new InputException($"{path}: a flight log has its own poses and valve times. Of the options for a recording, it takes only --body.");

        var source = FindModel(arguments.GetValue(_vehicle), path, log);
        var flight = new FlightBuilder(path, VehicleFile.Load(source), wanted);
        var recorded = new RecordingImport(path, options, valves);
        if (log is not null)
            log.Read(flight, stop);
        else
            recorded.Read(flight, stop);
        recorded.Notes.ForEach(terminal.Note);

        var result = IdentifiedVehicle.From(flight.Build(), flight.Model, path, stop);
        var heldOut = result.Validate(stop);
        List<string> warnings = [.. new[] { flight.Model.EncodingWarning }.OfType<string>(), .. flight.Warnings, .. result.Warnings];
        if (heldOut.Windows == 0)
            warnings.Add($"No stretch of {HeldOut.LeadInS + HeldOut.WindowS} s could be held out, so the fit's predictions are untested.");
        var vehicleToml = FittedVehicleFile.Of(source.Text, result, warnings);
        var summary = IdentifySummary.Of(named, log?.Vehicle ?? recorded.Body, result, heldOut, warnings);
        terminal.Warn(warnings);

        var folder = arguments.GetValue(_out) is { } location
            ? IdentifyFolder.At(location, replace: arguments.GetValue(_force))
            : IdentifyFolder.NewUnder("runs", $"{Path.GetFileNameWithoutExtension(source.Name)}-fit");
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

        return result.Findings.Count == 0 ? ExitStatus.Success : ExitStatus.Failed;
    }

    /// <summary>The model named, or else the one that the scenario beside a log gives its vehicle.</summary>
    private static SourceText FindModel(string? name, string path, LoggedFlight? log)
    {
        var scenarioPath = ResultFolder.ScenarioPath(Path.GetDirectoryName(path) ?? "");
        name ??= log is not null && File.Exists(scenarioPath)
            ? (ScenarioFile.Load(scenarioPath).Vehicles.FirstOrDefault(vehicle => vehicle.Name == log.Vehicle)?.Craft as VehicleModel)?.Source
            : null;
        if (name is null)
            throw new InputException($"{path}: name the air-bearing vehicle that flew with --vehicle: a vehicle file, or a built-in from `fsw list`.");

        // Loading gives the reason if there is no such model.
        return SourceText.Find(VehicleFile.Load(name).Source, folder: null, BuiltIns.Vehicles)!;
    }
}
