using System.CommandLine;
using Fsw.Harness.Device.Nano;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Live.Worlds;
using Fsw.Harness.Model.Recordings;
using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

/// <summary>The half of `fsw replay` that takes a recording.</summary>
internal sealed class RecordingReplay
{
    // A fix takes a second of poses, and arming a cycle or two more.
    private const double ArmingS = 1.3;

    private readonly Option<string> _scenario = new("--scenario") { Description = "For a recording: its vehicle, goals and obstacles, and the tracker's frame. Default: hold the first pose.", HelpName = "SCENARIO" };
    private readonly Option<string> _vehicle = new("--vehicle") { Description = "Which of the scenario's vehicles was recorded. Default: the first.", HelpName = "NAME" };
    private readonly Option<bool> _liveValves = new("--live-valves") { Description = "With --broker: let the board raise its enable line, so that real valves fire." };
    private readonly ResultOptions _results;
    private readonly RecordingOptionSet _reading;
    private readonly BrokerOptions _broker;

    public RecordingReplay(Command command, Option<bool> json)
    {
        command.Add(_scenario);
        command.Add(_vehicle);
        (_results, _reading, _broker) = (new(command, json), new(command), new(command, mayEmbed: false));
        command.Add(_liveValves);
    }

    public bool AnyGiven(ParseResult arguments) =>
        (arguments.GetValue(_scenario) ?? arguments.GetValue(_vehicle)) is not null || _results.AnyGiven(arguments) || _reading.AnyGiven(arguments)
        || _broker.Remote(arguments) is not null || arguments.GetValue(_liveValves);

    public ExitStatus Execute(string path, bool onNanoClr, ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var (options, broker) = (_reading.Read(arguments), _broker.Remote(arguments));
        if (onNanoClr && broker is not null)
            throw new InputException("With --broker the flight code runs on the board, so --on does not apply.");
        if (arguments.GetValue(_liveValves) && broker is null)
            throw new InputException($"{_liveValves.Name} is for a board, so it needs --broker.");

        var tools = onNanoClr ? NanoTools.Find() : null;
        var given = arguments.GetValue(_scenario) is { } name ? ScenarioFile.Find(name) : null;
        if (given is not null)
            options = options with { UsualBody = ReplayScenario.BodyIn(given, arguments.GetValue(_vehicle)) };
        var (first, durationS, read) = Survey(path, options, stop);
        foreach (var note in read.Notes)
            terminal.Note(note);
        if (durationS < ArmingS)
            terminal.Warn([$"The recording lasts {durationS:0.###} s, which is too short to get a fix and arm."]);

        var source = ReplayScenario.Alone(given ?? ReplayScenario.Holding(first, path), arguments.GetValue(_vehicle), durationS);
        var scenario = ScenarioFile.Load(source) with { Kind = FlightKind.Replay };
        return _results.Produce(source, scenario, arguments, terminal, record =>
        {
            using var feed = new RecordingFeed(Recording.Open(path, options), scenario);
            if (broker is not null)
            {
                var world = new RecordedWorld(OverMqtt.ForBoards(scenario), feed, arguments.GetValue(_liveValves));
                return OverMqtt.Fly(scenario, world, broker, new(), OverMqtt.ExternalWaitS, terminal, record, stop) with { Recording = read };
            }

            var logPath = "";
            var result = record(recorder =>
            {
                logPath = recorder.LogPath;
                return terminal.WithProgress("Replaying", report => OpenLoop.Fly(scenario, feed, [recorder, new FlightProgress(scenario.DurationS, report)], stop));
            });
            return result with { Recording = read, Problems = tools is null ? [] : OnInterpreter(logPath, tools, terminal, stop) };
        });
    }

    /// <summary>Reads the whole file first, so that a fault in it refuses the replay before anything is created.</summary>
    private static (RecordedPose First, double DurationS, RecordingRecord Read) Survey(string path, RecordingOptions options, CancellationToken stop)
    {
        using var recording = Recording.Open(path, options);
        var (first, lastS, count) = (default(RecordedPose), 0.0, 0L);
        foreach (var pose in recording.Poses().TakeWhile(_ => !stop.IsCancellationRequested))
            (first, lastS) = (count++ == 0 ? pose : first, pose.TimeS);
        return (first, lastS, new(Path.GetFileName(path), count, [.. recording.Gaps], [.. recording.Notes]));
    }

    /// <summary>The interpreter gets the very frames that the desktop did, so the results are its own if every bit agrees.</summary>
    private static string[] OnInterpreter(string logPath, NanoTools tools, Terminal terminal, CancellationToken stop)
    {
        using var log = FlightLogReader.Open(logPath);
        var replay = terminal.WithProgress("On nanoCLR", report => NanoReplay.Run(log, () => tools, report, stop));
        if (!replay.Identical)
            return [replay.FirstDifference is { } difference ? $"On nanoCLR, {ReplayCommand.Describe(difference)}" : "The replay on nanoCLR was stopped."];
        terminal.Note($"On nanoCLR, all {replay.MatchingCycles} cycles gave these results bit for bit.");
        return [];
    }
}
