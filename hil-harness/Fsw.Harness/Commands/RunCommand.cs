using System.CommandLine;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

internal sealed class RunCommand : FlightCommand
{
    private readonly SeedOption _seed = new();
    private readonly Option<string> _arithmetic = new("--arithmetic") { Description = "The flight code's numbers: single (as on the ESP32), double or fixed.", HelpName = "KIND" };
    private readonly NoSafetyOption _noSafety = new();

    public RunCommand()
        : base("run", "Fly a scenario in simulation, as fast as possible.", "fsw run table", "fsw run orbit --seed 7 --law first-order-smc --out baseline", "fsw run table --controller \"python3 controller.py\"")
    {
        Add(_seed);
        Add(_arithmetic);
        Add(_noSafety);
        Controller = new(this);
    }

    protected override Scenario WithOptions(Scenario scenario, ParseResult arguments) => scenario with
    {
        Seed = _seed.Read(arguments) ?? scenario.Seed,
        Safety = scenario.Safety && !arguments.GetValue(_noSafety),
        Arithmetic = arguments.GetValue(_arithmetic) is { } arithmetic ? Arithmetic.Parse(arithmetic) : scenario.Arithmetic,
    };

    protected override FlightResult Fly(Scenario scenario, IUserController? controller, ParseResult arguments, Terminal terminal, FlightRecording record, CancellationToken stop) =>
        record(recorder => terminal.WithProgress("Flying", report => Simulation.Fly(scenario, controller, [recorder, new FlightProgress(scenario.DurationS, report)], stop)));
}
