using System.CommandLine;
using Fsw.Harness.Ground;
using Fsw.Harness.Results;
using Fsw.Harness.Runs;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Commands;

/// <summary>What every command that flies a scenario shares: its options, and the results that it writes and prints.</summary>
internal abstract class FlightCommand : FswCommand
{
    private readonly Argument<string> _scenario = new("SCENARIO") { Description = "A scenario file, or a name from `fsw list`." };
    private readonly Option<string> _out = new("--out") { Description = "The folder for the results. Default: a new one under runs/.", HelpName = "DIR" };
    private readonly LawOption _law = new();
    private readonly Option<bool> _force = new("--force") { Description = "Replace earlier results in the --out folder." };

    protected FlightCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        Add(_scenario);
        Add(_out);
        Add(_law);
        Add(_force);
    }

    /// <summary>Records a flight in a new folder of results, and returns the result.</summary>
    protected delegate FlightResult Recorder(Func<FlightRecorder, FlightResult> fly);

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var source = ScenarioFile.Find(arguments.GetRequiredValue(_scenario));
        var loaded = ScenarioFile.Load(source);
        var scenario = WithOptions(loaded with { Law = _law.Read(arguments) ?? loaded.Law }, arguments);

        // Whatever refuses the scenario does so before anything is created.
        FlightPlan.For(scenario);
        var copy = ScenarioCopy.Of(source, scenario);
        terminal.Warn(ScenarioWarnings.For(scenario));

        ResultFolder folder = null!;
        var result = Fly(scenario, arguments, terminal, fly =>
        {
            folder = arguments.GetValue(_out) is { } path
                ? ResultFolder.At(path, scenario, replace: arguments.GetValue(_force))
                : ResultFolder.NewUnder("runs", Path.GetFileNameWithoutExtension(source.Name) + (this is RunCommand ? "" : $"-{Name}"));
            folder.WriteScenario(copy);
            using var recorder = new FlightRecorder(folder, scenario);
            var flown = fly(recorder);
            recorder.Finish();
            return flown;
        }, stop);

        var summary = Summary.Of(scenario, result);
        folder.WriteSummary(summary);
        if (arguments.GetValue(Json))
        {
            summary["folder"] = folder.Location;
            terminal.Json(summary);
        }
        else
        {
            ResultTable.Print(terminal, scenario, result);
            terminal.Line($"Results are in {folder.Location}");
        }

        return result.Passed ? ExitStatus.Success : ExitStatus.Failed;
    }

    protected abstract Scenario WithOptions(Scenario scenario, ParseResult arguments);

    /// <param name="record">To be called once, when nothing more can refuse the flight.</param>
    protected abstract FlightResult Fly(Scenario scenario, ParseResult arguments, Terminal terminal, Recorder record, CancellationToken stop);
}
