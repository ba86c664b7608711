using System.Collections.Concurrent;
using Fsw.Core.Link;
using Fsw.Harness.Runs;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Live;

/// <summary>Runs a flight in real time, until its duration is up or it is stopped, and leaves every valve closed.</summary>
/// <param name="say">Tells the operator something. It must not block.</param>
internal sealed class LiveFlight(Scenario scenario, IWorld world, Station station, IFlightObserver[] observers, Action<string> say)
{
    // Orders and reports are seen to this often, whatever the control rate.
    private const long TurnUs = 10_000;
    private const long ClosingUs = 3_000_000;

    private readonly Scoreboard _scoreboard = new(scenario, observers);
    private readonly Narrator _narrator = new(say);
    private readonly Dispatcher _dispatcher = new(station);
    private readonly List<string> _problems = [];
    private int _cycles;
    private bool _quit, _lostBroker;

    /// <summary>Any thread may add to these.</summary>
    public ConcurrentQueue<OperatorCommand> Commands { get; } = new();

    /// <summary>How long the boards may take to get ready. Null waits without end.</summary>
    public double? WaitS { get; init; }

    private bool IsComplete => _cycles > scenario.Periods;

    /// <param name="stop">Aborts.</param>
    public FlightResult Fly(CancellationToken stop)
    {
        try
        {
            Run(stop);
        }
        finally
        {
            Close(IsComplete || _quit ? Order.Disarm : Order.Abort);
        }

        if (_cycles == 0 && _problems.Count == 0)
            _problems.Add("No vehicle flew.");
        return (_cycles > 0 ? _scoreboard.Result(IsComplete) : new(0, false, [])) with
        {
            Links = [.. station.Boards.Select(board => board.Record)],
            Problems = _problems,
        };
    }

    private void Run(CancellationToken stop)
    {
        var startUs = WallClock.NowUs;
        for (long cycle = 0; !IsComplete && !_quit && !stop.IsCancellationRequested;)
        {
            station.Listen();
            Obey();
            var tickUs = startUs + cycle * scenario.PeriodUs;
            if (WallClock.NowUs >= tickUs)
            {
                _cycles = world.Advance(tickUs, station.Boards, _scoreboard);
                station.Inform(cycle++, tickUs);
                if (world.ZeroUs is null && tickUs - startUs > WaitS * 1e6)
                {
                    _problems.AddRange(station.Boards.Where(board => !board.IsReady).Select(board => $"{board.Name} was not ready after {WaitS} s: {Preflight.OfBoard(board, tickUs)}."));
                    return;
                }
            }

            var nowUs = WallClock.NowUs;
            station.Serve(nowUs);
            Narrate(nowUs);
            WallClock.SleepUntil(Math.Min(nowUs + TurnUs, startUs + cycle * scenario.PeriodUs));
        }
    }

    private void Obey()
    {
        while (Commands.TryDequeue(out var command))
        {
            try
            {
                if (command.Order is { } order)
                    _dispatcher.Give(order, command.Vehicle, WallClock.NowUs);
                else
                    _quit = true;
            }
            catch (InputException refusal)
            {
                say(refusal.Message);
            }
        }
    }

    private void Narrate(long nowUs)
    {
        if (_lostBroker |= !station.IsConnected)
            _narrator.Update("Broker", station.IsConnected ? "connected again" : "lost, and being tried again", nowUs);
        foreach (var (vehicle, board) in station.Boards.Index())
        {
            _narrator.Update(board.Name, Narrator.Describe(board, station.Objection(vehicle, nowUs), nowUs), nowUs);
            _narrator.Follow(board);
        }
    }

    private void Close(Order order)
    {
        // An arm may be on its way, so even a board that seems disarmed is given the order, and time to answer.
        var startUs = WallClock.NowUs;
        var answerUs = (long)(1e6 * station.Boards.Max(board => board.Record.RoundTripS ?? 0)) + 3 * scenario.PeriodUs;
        foreach (var board in station.Boards)
            board.Orders.Give(order);
        for (var nowUs = startUs; nowUs < startUs + answerUs || (nowUs < startUs + ClosingUs && station.Boards.Any(board => !board.Record.ValvesClosed)); nowUs = WallClock.NowUs)
        {
            station.Serve(nowUs);
            WallClock.SleepUntil(nowUs + TurnUs);
            station.Listen();
        }

        foreach (var board in station.Boards)
        {
            board.Leave(WallClock.NowUs);
            if (!board.Record.ValvesClosed)
                _problems.Add($"{board.Name} did not confirm that its valves are closed. Without the link it brakes and closes them by itself.");
        }
    }
}
