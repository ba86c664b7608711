using System.CommandLine;
using System.Text.Json.Nodes;
using Fsw.Harness.Device.Nano;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Flights.Runs;

namespace Fsw.Harness.Commands;

internal sealed class ReplayCommand : FswCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "A flight log, the folder of results that holds it, or a recording of poses." };
    private readonly RuntimeOption _on = new();
    private readonly RecordingReplay _recording;

    public ReplayCommand()
        : base(
            "replay",
            "Feed a flight log to the flight code and compare every output bit, or feed it a recording in open loop.",
            "fsw replay runs/table-001/flight.log",
            "fsw replay runs/table-001 --on nanoclr",
            "fsw replay take.csv --scenario lab.toml")
    {
        Add(_file);
        Add(_on);
        _recording = new(this, Json);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var onNanoClr = _on.IsNanoClr(arguments);
        var path = arguments.GetRequiredValue(_file);
        if (File.Exists(path) ? !FlightLogReader.IsLog(path) : RecordingOptionSet.IsBagFolder(path))
            return _recording.Execute(path, onNanoClr, arguments, terminal, stop);
        if (_recording.AnyGiven(arguments) && Path.Exists(path))
            throw new InputException($"{path} is a flight log, which holds its own scenario and takes only --on. To fly its motion anew, replay a vehicle's CSV file.");

        using var log = FlightLogReader.Open(Directory.Exists(path) ? Path.Combine(path, ResultFolder.LogName) : path);
        if (log.Header.FlightCodeVersion != LogHeader.Current.FlightCodeVersion)
            terminal.Warn([$"The log is from flight code {log.Header.FlightCodeVersion} and this is {LogHeader.Current.FlightCodeVersion}, so outputs may differ."]);

        var result = terminal.WithProgress("Replaying", report => onNanoClr ? NanoReplay.Run(log, NanoTools.Find, report, stop) : Replay.Run(log, report, stop));
        if (log.CutShortAt is { } offset)
            terminal.Warn([$"The log is cut short. It was read up to its last whole record, which ends at byte {offset}."]);
        if (log.UnheardCycles > 0)
            terminal.Warn([$"Gap: the telemetry of {log.UnheardCycles} cycles was lost. They were replayed, but could not be compared."]);
        if (log.UnreplayableCycles > 0)
            terminal.Warn([$"Gap: {log.UnreplayableCycles} cycles could not be replayed. After an outage of the link, a board's state is unknown until it starts afresh."]);

        if (arguments.GetValue(Json))
            terminal.Json(Describe(log, result, onNanoClr));
        else if (result.FirstDifference is { } difference)
            terminal.Verdict(good: false, "DIFFERENT", Describe(difference));
        else
            terminal.Verdict(result.Identical, result.Identical ? "IDENTICAL" : "STOPPED", $"{result.MatchingCycles} cycles of {string.Join(", ", result.Vehicles)} match bit for bit.");
        return result.Identical ? ExitStatus.Success : ExitStatus.Failed;
    }

    public static string Describe(ReplayDifference difference)
    {
        var (cycle, (field, logged, replayed)) = difference;
        var time = cycle.FlightTimeS is { } timeS ? $"t = {timeS:0.######} s" : $"{cycle.UptimeS:0.######} s after boot, before arming";
        var what = field == NanoReplay.ExceptionField ? $"the flight code threw {replayed}" : $"{field} is {logged} in the log and {replayed} in the replay";
        return $"{cycle.Vehicle.Name}, cycle {cycle.Number} ({time}): {what}.";
    }

    private static JsonObject Describe(FlightLogReader log, ReplayResult result, bool onNanoClr) => new()
    {
        ["identical"] = result.Identical,
        ["on"] = onNanoClr ? RuntimeOption.NanoClr : RuntimeOption.Desktop,
        ["cycles"] = result.MatchingCycles,
        ["vehicles"] = new JsonArray([.. result.Vehicles]),
        ["cut_short"] = log.CutShortAt is not null,
        ["gaps"] = new JsonObject { ["unheard_cycles"] = log.UnheardCycles, ["unreplayable_cycles"] = log.UnreplayableCycles },
        ["stopped"] = result.Stopped,
        ["arithmetic"] = log.Header.Arithmetic,
        ["logged_version"] = log.Header.FlightCodeVersion,
        ["replayed_version"] = LogHeader.Current.FlightCodeVersion,
        ["first_difference"] = result.FirstDifference is not var (cycle, output) ? null : new JsonObject
        {
            ["vehicle"] = cycle.Vehicle.Name,
            ["cycle"] = cycle.Number,
            ["t_s"] = cycle.FlightTimeS,
            ["uptime_s"] = cycle.UptimeS,
            ["field"] = output.Field,
            ["logged"] = output.Logged,
            ["replayed"] = output.Replayed,
        },
    };
}
