using Fsw.Board.Valves;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Live.WebConsole;
using Fsw.Harness.Model.Scenarios;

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
        Scenario scenario, ILiveWorld world, BrokerAddress broker, Impairment impairment, double? waitS, Terminal terminal, FlightRecording record, CancellationToken stop, int? consolePort = null,
        IUserController? controller = null)
    {
        if (!broker.IsLoopback && !broker.Tls)
            terminal.Warn([$"{broker} is not encrypted: whoever can read that network can fire the valves."]);

        WarmUp.For(scenario, world);
        var mailbox = new OperatorMailbox();
        using var console = consolePort is { } port ? new ConsoleServer(scenario, mailbox, port) : null;
        using var link = new GroundLink(broker, LiveStation.TopicsOf(scenario, world), LiveStation.OptionalTopicsOf(scenario), impairment, scenario.Seed);
        return record(recorder =>
        {
            using var desk = new OperatorDesk(terminal, () => mailbox.Status, console?.Address);
            using var station = new LiveStation(scenario, world, link, recorder.Log, () => WallClock.NowUs, controller);
            var flight = new LiveFlight(scenario, world, station, [recorder], mailbox, desk.Say) { WaitS = waitS };
            desk.Listen(command =>
            {
                if (mailbox.Commands.TryAdd(command) is null)
                    desk.Say(CommandQueue.Full);
            });
            return flight.Fly(stop);
        });
    }
}
