using System.CommandLine;
using Fsw.Harness.Analysis.Reports;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

/// <summary>Records a flight in its folder of results, and returns the result.</summary>
internal delegate FlightResult FlightRecording(Func<FlightRecorder, FlightResult> fly);

/// <summary>Where a flight's results go, and the writing and printing of them.</summary>
internal sealed class ResultOptions
{
    private readonly Option<string> _out = new("--out") { Description = "The folder for the results. Default: a new one under runs/.", HelpName = "DIR" };
    private readonly Option<bool> _force = new("--force") { Description = "Replace earlier results in the --out folder." };
    private readonly Option<bool> _json;

    public ResultOptions(Command command, Option<bool> json)
    {
        _json = json;
        command.Add(_out);
        command.Add(_force);
    }

    public bool AnyGiven(ParseResult arguments) => arguments.GetValue(_out) is not null || arguments.GetValue(_force);

    /// <param name="fly">Calls its recorder once, when nothing more can refuse the flight.</param>
    public ExitStatus Produce(SourceText source, Scenario scenario, ParseResult arguments, Terminal terminal, Func<FlightRecording, FlightResult> fly)
    {
        // Whatever refuses the scenario does so before anything is created.
        _ = FlightPlan.For(scenario);
        var copy = ScenarioCopy.Of(source, scenario);
        terminal.Warn(ScenarioWarnings.For(scenario));

        ResultFolder folder = null!;
        var result = fly(flight =>
        {
            var stem = Path.GetFileNameWithoutExtension(source.Name) + (scenario.Kind == FlightKind.Run ? "" : $"-{scenario.Kind}".ToLowerInvariant());
            folder = arguments.GetValue(_out) is { } path ? ResultFolder.At(path, scenario, replace: arguments.GetValue(_force)) : ResultFolder.NewUnder("runs", stem);
            folder.WriteScenario(copy);
            using var recorder = new FlightRecorder(folder, scenario);
            var flown = flight(recorder);
            recorder.Finish();
            return flown;
        });

        terminal.Warn(result.Warnings);
        var summary = Summary.Of(scenario, result);
        folder.WriteSummary(summary);
        terminal.Warn(Report.WriteInto(folder.Location, ResultKind.Flight));
        if (arguments.GetValue(_json))
        {
            summary["folder"] = folder.Location;
            terminal.Json(summary);
        }
        else
        {
            ResultTable.Print(terminal, scenario, result);
            terminal.Line($"Results are in {folder.Location}");
        }

        return result.Passed || result.IsCheckOnly ? ExitStatus.Success : ExitStatus.Failed;
    }
}
