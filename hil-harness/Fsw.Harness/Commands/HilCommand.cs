using System.CommandLine;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Worlds;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

internal sealed class HilCommand : FlightCommand
{
    private const int VirtualWaitS = 30;

    private readonly BrokerOptions _broker;
    private readonly ConsoleOptions _console;
    private readonly SeedOption _seed = new();
    private readonly LinkOption _link = new();
    private readonly Option<string[]> _external = new("--external") { Description = "Wait for this vehicle's own board instead of starting a virtual one. Repeat it for several.", HelpName = "NAME" };
    private readonly Option<bool> _liveValves = new("--live-valves") { Description = "Let external boards raise their enable lines, so that real valves fire." };
    private readonly WholeOption _wait = new("--wait-s", 1, 86_400) { Description = $"How long to wait for the boards. Default: {VirtualWaitS}, or {OverMqtt.ExternalWaitS} with --external." };
    private readonly WholeOption _delay = new("--delay-ms", 0, 2000) { Description = "Delay every message by this, each way." };
    private readonly WholeOption _jitter = new("--jitter-ms", 0, 2000) { Description = "Add up to this to each delay." };
    private readonly WholeOption _loss = new("--loss-percent", 0, 90) { Description = "Lose this share of the messages, each way." };

    public HilCommand()
        : base("hil", "Fly the plant in real time, against boards over the network.", "fsw hil table", "fsw hil table --link udp --delay-ms 200 --jitter-ms 50 --loss-percent 10", "fsw hil table --broker mqtt://localhost:1883 --external sat1")
    {
        _broker = new(this, mayEmbed: true);
        _console = new(this);
        Controller = new(this);
        foreach (var option in (Option[])[_external, _liveValves, _link, _wait, _seed, _delay, _jitter, _loss])
            Add(option);
    }

    protected override Scenario WithOptions(Scenario scenario, ParseResult arguments) => OverMqtt.ForBoards(scenario) with { Kind = FlightKind.Hil, Seed = _seed.Read(arguments) ?? scenario.Seed };

    protected override FlightResult Fly(Scenario scenario, IUserController? controller, ParseResult arguments, Terminal terminal, FlightRecording record, CancellationToken stop)
    {
        var external = arguments.GetValue(_external) ?? [];
        string[] names = [.. scenario.Vehicles.Select(vehicle => vehicle.Name)];
        if (external.Except(names).FirstOrDefault() is { } unknown)
            throw new InputException($"--external: the scenario has no vehicle '{unknown}'. {Names.Suggest(unknown, names)}");

        var impairment = new Impairment(1000L * _delay.Read(arguments) ?? 0, 1000L * _jitter.Read(arguments) ?? 0, _loss.Read(arguments) / 100.0 ?? 0);
        var waitS = _wait.Read(arguments) ?? (external.Length > 0 ? OverMqtt.ExternalWaitS : VirtualWaitS);
        var (consolePort, link) = (_console.Port(arguments), _link.Read(arguments));
        var remote = _broker.Remote(arguments);

        // An external board needs a port that it can know beforehand.
        using var embedded = remote is null ? _broker.Embed(arguments, external.Length > 0 ? BrokerAddress.PlainPort : 0) : null;
        var broker = remote ?? embedded!.Address;
        terminal.Note($"Broker: {broker}{(embedded is null ? "" : ", embedded")}.");
        if (arguments.GetValue(_liveValves) && external.Length > 0)
            terminal.Warn([$"The valves of {string.Join(", ", external)} will fire, on poses that are not theirs. Fix each to the bench."]);

        using var world = new HilWorld(scenario, broker, external, arguments.GetValue(_liveValves), link);
        return OverMqtt.Fly(scenario, world, broker, impairment, waitS, terminal, record, stop, consolePort, controller);
    }
}
