using System.CommandLine;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Live.Poses;
using Fsw.Harness.Live.Worlds;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

internal sealed class FlyCommand : FlightCommand
{
    private readonly BrokerOptions _broker;
    private readonly ConsoleOptions _console;
    private readonly Option<string> _units = new("--units") { Description = "The poses' unit of length: m (the default), cm or mm.", HelpName = "UNIT" };
    private readonly Option<string> _up = new("--up") { Description = "The poses' vertical axis: z (the default) or y.", HelpName = "AXIS" };

    public FlyCommand()
        : base("fly", "Be the ground station for real vehicles under motion capture.", "fsw fly lab.toml --broker mqtt://localhost:1883 --units mm --up y")
    {
        _broker = new(this, mayEmbed: true);
        _console = new(this);
        Add(_units);
        Add(_up);
    }

    protected override Scenario WithOptions(Scenario scenario, ParseResult arguments) => scenario.World is TableWorld
        ? OverMqtt.ForBoards(scenario) with { Kind = FlightKind.Fly }
        : throw new InputException("fly needs a scenario on the table. An orbit can be flown with `fsw hil`.");

    protected override FlightResult Fly(Scenario scenario, ParseResult arguments, Terminal terminal, FlightRecording record, CancellationToken stop)
    {
        var (units, up) = (arguments.GetValue(_units) ?? "m", arguments.GetValue(_up) ?? "z");
        var format = new PoseFormat(
            PoseFormat.Units.TryGetValue(units.ToLowerInvariant(), out var metres) ? metres : throw new InputException($"--units must be m, cm or mm, not '{units}'."),
            up.ToLowerInvariant() switch { "y" => true, "z" => false, _ => throw new InputException($"--up must be z or y, not '{up}'.") });

        var consolePort = _console.Port(arguments);
        var remote = _broker.Remote(arguments);
        if (remote is null && !_broker.Listens(arguments))
            throw new InputException("fly needs --broker, or --listen for an embedded one. See `fsw fly --help`.");
        if (!scenario.Safety)
            terminal.Warn(["The scenario turns the safety filter off."]);
        if (scenario.Vehicles.Any(vehicle => vehicle.Faults.Count > 0))
            terminal.Warn(["The scenario's faults are for simulation, and are ignored here."]);

        using var embedded = remote is null ? _broker.Embed(arguments, port: 0) : null;
        var broker = remote ?? embedded!.Address;
        terminal.Note($"Broker: {broker}{(embedded is null ? "" : ", embedded")}.");
        return OverMqtt.Fly(scenario, new RealWorld(scenario, format), broker, new(), waitS: null, terminal, record, stop, consolePort);
    }
}
