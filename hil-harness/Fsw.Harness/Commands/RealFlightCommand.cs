using System.CommandLine;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Live.Worlds;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

/// <summary>A command that is the ground station for real vehicles under motion capture.</summary>
internal abstract class RealFlightCommand : FlightCommand
{
    private readonly BrokerOptions _broker;
    private readonly ConsoleOptions _console;
    private readonly MocapOptions _mocap;

    protected RealFlightCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        _broker = new(this, mayEmbed: true);
        _console = new(this);
        _mocap = new(this);
    }

    protected override Scenario WithOptions(Scenario scenario, ParseResult arguments) => scenario.World is TableWorld
        ? OverMqtt.ForBoards(scenario) with { Kind = FlightKind.Fly }
        : throw new InputException($"{Name} needs a scenario on the table. An orbit can be flown with `fsw hil`.");

    protected override FlightResult Fly(Scenario scenario, IUserController? controller, ParseResult arguments, Terminal terminal, FlightRecording record, CancellationToken stop)
    {
        using var world = _mocap.Open(scenario, arguments, terminal);
        var consolePort = _console.Port(arguments);
        var remote = _broker.Remote(arguments);
        if (remote is null && !_broker.Listens(arguments))
            throw new InputException($"{Name} needs --broker, or --listen for an embedded one. See `fsw {Name} --help`.");
        if (scenario.Vehicles.Any(vehicle => vehicle.Faults.Count > 0))
            terminal.Warn(["The scenario's faults are for simulation, and are ignored here."]);

        using var embedded = remote is null ? _broker.Embed(arguments, port: 0) : null;
        var broker = remote ?? embedded!.Address;
        terminal.Note($"Broker: {broker}{(embedded is null ? "" : ", embedded")}.");
        var result = OverMqtt.Fly(scenario, world, broker, new(), waitS: null, terminal, Prepare(scenario, world, arguments, terminal, record), stop, consolePort, controller);
        terminal.Warn(world.DropNote is { } note ? [note] : []);
        return result;
    }

    /// <summary>Says how the vehicles are armed. Returns the recording to fly with.</summary>
    protected abstract FlightRecording Prepare(Scenario scenario, RealWorld world, ParseResult arguments, Terminal terminal, FlightRecording record);
}
