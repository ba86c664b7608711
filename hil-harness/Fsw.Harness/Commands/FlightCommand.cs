using System.CommandLine;
using Fsw.Harness.Flights.Checks;
using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

/// <summary>A command that flies a scenario.</summary>
internal abstract class FlightCommand : FswCommand
{
    private readonly Argument<string> _scenario = new("SCENARIO") { Description = "A scenario file, or a name from `fsw list`." };
    private readonly LawOption _law = new();
    private readonly ResultOptions _results;

    protected FlightCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        Add(_scenario);
        _results = new(this, Json);
        Add(_law);
    }

    /// <summary>Set by a command that can fly a user's controller.</summary>
    protected ControllerOptions? Controller { get; init; }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var source = ScenarioFile.Find(arguments.GetRequiredValue(_scenario));
        var named = Controller?.Read(arguments);
        var loaded = ScenarioFile.Load(source);
        var (scenario, warnings) = AdvanceForecast.Of(WithOptions(loaded.WithLaw(_law.Read(arguments)), arguments), stop);
        if (named is null)
        {
            terminal.Warn(warnings);
            return _results.Produce(source, scenario, arguments, terminal, record => Fly(scenario, controller: null, arguments, terminal, record, stop));
        }

        // The forecast is of the scenario's law. It still sets a default duration, but its warnings say nothing of a controller.
        scenario = scenario with { HasController = true };
        terminal.Warn([.. MissionWarnings.For(scenario, FlightPlan.For(scenario)), .. ControllerOptions.WarningsFor(scenario)]);
        return _results.Produce(source, scenario, arguments, terminal, record =>
        {
            using IOwnedController controller = scenario.Kind == FlightKind.Run ? named.Open(stop) : new RealTimeController(named.Open(stop));
            return Fly(scenario, controller, arguments, terminal, fly => record(recorder => controller.Conclude(fly(recorder))), stop);
        });
    }

    protected abstract Scenario WithOptions(Scenario scenario, ParseResult arguments);

    protected abstract FlightResult Fly(Scenario scenario, IUserController? controller, ParseResult arguments, Terminal terminal, FlightRecording record, CancellationToken stop);
}
