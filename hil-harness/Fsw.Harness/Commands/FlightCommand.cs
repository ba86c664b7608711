using System.CommandLine;
using Fsw.Harness.Flights.Checks;
using Fsw.Harness.Flights.Scoring;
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

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var source = ScenarioFile.Find(arguments.GetRequiredValue(_scenario));
        var loaded = ScenarioFile.Load(source);
        var (scenario, warnings) = AdvanceForecast.Of(WithOptions(loaded.WithLaw(_law.Read(arguments)), arguments), stop);
        terminal.Warn(warnings);
        return _results.Produce(source, scenario, arguments, terminal, record => Fly(scenario, arguments, terminal, record, stop));
    }

    protected abstract Scenario WithOptions(Scenario scenario, ParseResult arguments);

    protected abstract FlightResult Fly(Scenario scenario, ParseResult arguments, Terminal terminal, FlightRecording record, CancellationToken stop);
}
