using Fsw.Board.Valves;
using Fsw.Harness.Live;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Mqtt;
using Fsw.Harness.Runs;
using Fsw.Harness.Scenarios;
using Fsw.Harness.WebConsole;

namespace Fsw.Harness.Commands;

/// <summary>What the commands that fly over MQTT share.</summary>
internal static class OverMqtt
{
    /// <summary>How long to wait for a board that someone has to switch on.</summary>
    public const int ExternalWaitS = 300;

    /// <summary>Refuses a rate that a board cannot keep.</summary>
    public static Scenario ForBoards(Scenario scenario) =>
        scenario.Vehicles.Any(vehicle => vehicle.Craft is VehicleModel { Valves.Drive: ValveDrive.Pwm }) && !PwmValves.IsWholeHertz(scenario.PeriodUs)
            ? throw new InputException($"A board's PWM runs only at a whole number of hertz, and rate_hz is {1 / scenario.PeriodS:0.######}.")
            : scenario;

    /// <param name="consolePort">Zero for any free one; null for no console.</param>
    public static FlightResult Fly(
        Scenario scenario, IWorld world, BrokerAddress broker, Impairment impairment, double? waitS, Terminal terminal, Recorder record, CancellationToken stop, int? consolePort = null)
    {
        if (!broker.IsLoopback && !broker.Tls)
            terminal.Warn([$"{broker} is not encrypted: whoever can read that network can fire the valves."]);

        var exchange = new Exchange();
        using var console = consolePort is { } port ? new ConsoleServer(scenario, exchange, port) : null;
        using var link = new GroundLink(broker, Station.TopicsOf(scenario, world), Station.OptionalTopicsOf(scenario), impairment, scenario.Seed);
        return record(recorder =>
        {
            using var desk = new OperatorDesk(terminal, () => exchange.Status, console?.Address);
            using var station = new Station(scenario, world, link, recorder.Log, () => WallClock.NowUs);
            var flight = new LiveFlight(scenario, world, station, [recorder], exchange, desk.Say) { WaitS = waitS };
            desk.Listen(command =>
            {
                if (exchange.Commands.TryAdd(command) is null)
                    desk.Say(CommandQueue.Full);
            });
            return flight.Fly(stop);
        });
    }
}
