using System.CommandLine;
using Fsw.Harness.FlightCode;
using Fsw.Harness.Ground;
using Fsw.Harness.Results;
using Fsw.Harness.Runs;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Commands;

internal sealed class RunCommand : FswCommand
{
    private readonly Argument<string> _scenario = new("SCENARIO") { Description = "A scenario file, or a name from `fsw list`." };
    private readonly Option<string> _out = new("--out") { Description = "The folder for the results. Default: a new one under runs/.", HelpName = "DIR" };
    private readonly WholeOption _seed = new("--seed", 0, int.MaxValue) { Description = "The noise's seed, in place of the scenario's." };
    private readonly LawOption _law = new();
    private readonly Option<string> _arithmetic = new("--arithmetic") { Description = "The flight code's numbers: single (as on the ESP32), double or fixed.", HelpName = "KIND" };
    private readonly NoSafetyOption _noSafety = new();
    private readonly Option<bool> _force = new("--force") { Description = "Replace earlier results in the --out folder." };

    public RunCommand()
        : base("run", "Fly a scenario in simulation, as fast as possible.", "fsw run table", "fsw run orbit --seed 7 --law first-order-smc --out baseline")
    {
        Add(_scenario);
        Add(_out);
        Add(_seed);
        Add(_law);
        Add(_arithmetic);
        Add(_noSafety);
        Add(_force);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var source = ScenarioFile.Find(arguments.GetRequiredValue(_scenario));
        var scenario = WithOptions(ScenarioFile.Load(source), arguments);

        // Whatever refuses the scenario does so before anything is created.
        FlightPlan.For(scenario);
        var copy = ScenarioCopy.Of(source, scenario);
        terminal.Warn(ScenarioWarnings.For(scenario));

        var folder = arguments.GetValue(_out) is { } path
            ? ResultFolder.At(path, scenario, replace: arguments.GetValue(_force))
            : ResultFolder.NewUnder("runs", Path.GetFileNameWithoutExtension(source.Name));
        folder.WriteScenario(copy);
        var result = terminal.WithProgress("Flying", report => Fly(scenario, folder, report, stop));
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

    private static FlightResult Fly(Scenario scenario, ResultFolder folder, Action<double> report, CancellationToken stop)
    {
        using var recorder = new FlightRecorder(folder, scenario);
        var result = Simulation.Fly(scenario, [recorder, new Progress(scenario.DurationS, report)], stop);
        recorder.Finish();
        return result;
    }

    private Scenario WithOptions(Scenario scenario, ParseResult arguments) => scenario with
    {
        Seed = _seed.Read(arguments) ?? scenario.Seed,
        Law = _law.Read(arguments) ?? scenario.Law,
        Safety = scenario.Safety && !arguments.GetValue(_noSafety),
        Arithmetic = arguments.GetValue(_arithmetic) is { } arithmetic ? Arithmetic.Parse(arithmetic) : scenario.Arithmetic,
    };

    private sealed class Progress(double durationS, Action<double> report) : IFlightObserver
    {
        public void Sampled(in Sample sample) => report(sample.State.TimeS / durationS);
    }
}
