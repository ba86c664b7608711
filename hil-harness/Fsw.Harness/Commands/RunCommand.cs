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
    private readonly Option<string> _seed = new("--seed") { Description = "The noise's seed, in place of the scenario's.", HelpName = "N" };
    private readonly Option<string> _law = new("--law") { Description = $"The law, in place of the scenario's: {string.Join(", ", LawNames.All.Keys)}.", HelpName = "NAME" };
    private readonly Option<string> _arithmetic = new("--arithmetic") { Description = "The flight code's numbers: single (as on the ESP32), double or fixed.", HelpName = "KIND" };
    private readonly Option<bool> _noSafety = new("--no-safety") { Description = "Fly the law alone, without the safety filter and the ground's detours." };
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

    public static int ParseSeed(string text) => int.TryParse(text, out var seed) && seed >= 0
        ? seed
        : throw new InputException($"--seed must be a whole number from 0 to {int.MaxValue}, not '{text}'.");

    private Scenario WithOptions(Scenario scenario, ParseResult arguments) => scenario with
    {
        Seed = arguments.GetValue(_seed) is { } seed ? ParseSeed(seed) : scenario.Seed,
        Law = arguments.GetValue(_law) is { } law ? LawNames.Parse(law) : scenario.Law,
        Safety = scenario.Safety && !arguments.GetValue(_noSafety),
        Arithmetic = arguments.GetValue(_arithmetic) is { } arithmetic ? Arithmetic.Parse(arithmetic) : scenario.Arithmetic,
    };

    private sealed class Progress(double durationS, Action<double> report) : IFlightObserver
    {
        public void Sampled(in Sample sample) => report(sample.State.TimeS / durationS);
    }
}
