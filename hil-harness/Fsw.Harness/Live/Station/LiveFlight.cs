using Fsw.Core.Link;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Station;

/// <summary>Runs a flight in real time, until its duration is up or it is stopped, and leaves every valve closed.</summary>
internal sealed class LiveFlight
{
    // Orders and reports are seen to this often, whatever the control rate.
    private const long TurnUs = 10_000;
    private const long ClosingUs = 3_000_000;
    private const long StatusUs = 50_000;

    // A controller is called late for this long after a late answer.
    private const long LateUs = 5_000_000;

    private readonly Scenario _scenario;
    private readonly ILiveWorld _world;
    private readonly LiveStation _station;
    private readonly OperatorMailbox _mailbox;
    private readonly Action<string> _say;
    private readonly Scoreboard _scoreboard;
    private readonly Narrator _narrator;
    private readonly MissionNarrator[] _missions;
    private readonly SituationMap _map;
    private readonly OrderDispatcher _dispatcher;
    private readonly StatusKeeper _status;
    private readonly RepairWatch _repairs;
    private readonly List<string> _problems = [];
    private int _cycles;
    private long _statusDueUs, _lateAnswers;
    private long? _lateUs;
    private bool _quit, _lostBroker, _closing, _saidControllerFailed;

    /// <param name="say">Tells the operator something. It must not block.</param>
    public LiveFlight(Scenario scenario, ILiveWorld world, LiveStation station, IFlightObserver[] observers, OperatorMailbox mailbox, Action<string> say)
    {
        (_scenario, _world, _station, _mailbox, _say) = (scenario, world, station, mailbox, say);
        _scoreboard = new(scenario, observers, station.Formation);
        _narrator = new(line => Say(line));
        _missions =
        [
            .. station.Boards.Select((board, vehicle) => new MissionNarrator(
                board.Name, new(scenario, vehicle, board.Link, station.Missions), _scoreboard.Dockings.FirstOrDefault(docking => docking.Corridor.Chaser == vehicle), _narrator, line => Say(line))),
        ];
        _map = new(scenario, [.. station.Boards.Select(board => board.Link)]);
        _dispatcher = new(scenario, station, _map, world.Arming);
        _status = new(scenario, station, _map);
        _repairs = new(station.Matcher, station.Boards, isReal: world.Bodies is null, line => Say(line));
    }

    /// <summary>How long the boards may take to get ready. Null waits without end.</summary>
    public double? WaitS { get; init; }

    private bool IsComplete => _cycles > _scenario.Periods;

    /// <param name="stop">Aborts.</param>
    public FlightResult Fly(CancellationToken stop)
    {
        // Where the system heeds priorities, no other thread of this program may then keep a cycle waiting.
        var priority = Thread.CurrentThread.Priority;
        Thread.CurrentThread.Priority = ThreadPriority.Highest;
        try
        {
            Run(stop);
        }
        finally
        {
            Close(IsComplete || _quit ? Order.Disarm : Order.Abort);
            Thread.CurrentThread.Priority = priority;
        }

        var result = _station.Conclude((_cycles > 0 ? _scoreboard.Result(IsComplete) : new(0, false, [])) with
        {
            Links = [.. _station.Records],
            Problems = _problems,
            Checks = [.. _station.Boards.Where(board => board.HasCheckedJets).Select(board => $"{board.Name} pulsed its jets in turn.")],
        });
        result = _world.Arming?.Conclude(result) ?? result;
        var wasChecked = result.Checks.Count > 0 || _world.Arming?.Checks.Any(check => check.IsProved) == true;
        return _cycles == 0 && result.Problems.Count == 0 && !wasChecked ? result with { Problems = ["No vehicle flew."] } : result;
    }

    private void Run(CancellationToken stop)
    {
        var startUs = WallClock.NowUs;
        for (long cycle = 0; !IsComplete && !_quit && !stop.IsCancellationRequested;)
        {
            _station.Listen();
            Obey();
            var tickUs = startUs + cycle * _scenario.PeriodUs;
            if (WallClock.NowUs >= tickUs)
            {
                // A simulated world arms by itself, so its clock must not start before a controller has.
                if (_world.Bodies is null || _station.Controller is not { HasAnswered: false })
                    _cycles = _world.Advance(tickUs, _station.Boards, _scoreboard);
                _station.Inform(cycle++, tickUs);
                _problems.AddRange(ReasonsToGiveUp(tickUs, waitedUs: tickUs - startUs));
                if (_problems.Count > 0)
                    return;
            }

            var nowUs = WallClock.NowUs;
            _repairs.Update(nowUs);
            _dispatcher.Serve(nowUs, line => Say(line));
            _quit |= _world.Arming?.IsFinished == true;
            _station.Serve(nowUs);
            Narrate(nowUs);
            FollowController(nowUs);
            Publish(nowUs);
            var dueUs = _station.AskController(startUs + cycle * _scenario.PeriodUs, _scenario.PeriodUs, nowUs);
            WallClock.SleepUntil(Math.Min(Math.Min(nowUs + TurnUs, _station.NextDueUs ?? long.MaxValue), dueUs));
        }
    }

    private void FollowController(long nowUs)
    {
        if (_station.Controller is not { } controller || _saidControllerFailed)
            return;
        if (controller.HasFailed)
        {
            Say(controller.Record.Failure!);
            if (_world.ZeroUs is not null)
                Say("The controller's vehicles hold. A resume hands one to the scenario's law.");
            (_saidControllerFailed, _quit) = (true, _quit || _world.ZeroUs is null);
            return;
        }

        if (controller.Record.LateAnswers is var late && late > _lateAnswers)
            (_lateAnswers, _lateUs) = (late, nowUs);
        _narrator.Update("Controller", !controller.HasAnswered ? "starting" : nowUs - _lateUs < LateUs ? "late, and late answers are dropped" : "answering", nowUs);
    }

    /// <summary>A flight that nobody arms by hand ends as soon as it is plain that a board will not fly.</summary>
    private IEnumerable<string> ReasonsToGiveUp(long nowUs, long waitedUs)
    {
        foreach (var (vehicle, board) in WaitS is null ? [] : _station.Boards.Index())
        {
            var isUnfit = board.IsOurs && (_world.Objection(vehicle, _station.Boards, nowUs) is not null || board.LacksLaw || board.PredatesControllers
                || (board.LacksAdditions && board.Link.Plan.NeedsAdditions) || (!board.IsReady && board.Health is { HeapTooSmall: true }));

            // A board may come back in flight with other firmware.
            if (isUnfit && (_world.ZeroUs is null || board.LacksLaw))
                yield return $"{board.Name} cannot fly: {_world.Objection(vehicle, _station.Boards, nowUs) ?? Preflight.OfBoard(board, nowUs)}.";
            else if (_world.ZeroUs is null && !board.IsReady && waitedUs > WaitS * 1e6)
                yield return $"{board.Name} was not ready after {WaitS} s: {Preflight.OfBoard(board, nowUs)}.";
            else if (nowUs >= _world.ArmsUntilUs && !board.HasFlown && Preflight.OfRoom(board, nowUs) is { } objection)
                yield return $"{board.Name} was not armed: {objection}.";
        }
    }

    private void Obey() => _mailbox.Commands.Drain(command =>
    {
        try
        {
            if (_closing && !command.IsAbort)
                throw new InputException("Refused. The flight is ending.");
            var (text, nowUs) = ("", WallClock.NowUs);
            if (command.Order is { } order)
                _dispatcher.Give(order, command.Vehicle, nowUs);
            else if (command.Goal is { } goal)
                text = Say(_dispatcher.GiveGoal(command.Vehicle!, goal, nowUs));
            else if (command.Accepts)
                text = Say(_repairs.Accept(command.Vehicle, nowUs));
            else
                _quit = true;
            _repairs.Follow(command);

            // Whoever has the answer must find the order in the next status that they read.
            Publish(nowUs, atOnce: true);
            return new(Accepted: true, text);
        }
        catch (InputException refusal)
        {
            return new(Accepted: false, Say(refusal.Message));
        }
    });

    private string Say(string line)
    {
        _say(line);
        _status.Note(line);
        return line;
    }

    private void Publish(long nowUs, bool atOnce = false)
    {
        if (nowUs < _statusDueUs && !atOnce)
            return;
        _statusDueUs = nowUs + StatusUs;
        _map.Update(nowUs, _world.ZeroUs);
        _mailbox.Status = _status.At(nowUs, ended: false);
    }

    private void Narrate(long nowUs)
    {
        if (_lostBroker |= !_station.IsConnected)
            _narrator.Update("Broker", _station.IsConnected ? "connected again" : "lost, and being tried again", nowUs);
        _narrator.Update("Tracker", _world.TrackerState ?? "", nowUs);
        foreach (var (vehicle, board) in _station.Boards.Index())
        {
            _narrator.Update(board.Name, Narrator.Describe(board, _station.Objection(vehicle, nowUs), nowUs), nowUs);
            _narrator.Follow(board);
            _narrator.FollowRoute(board, _station.Routes[vehicle], nowUs);
            _missions[vehicle].Update(nowUs);
        }
    }

    private void Close(Order order)
    {
        _closing = true;
        _world.Arming?.Cancel(Enumerable.Range(0, _scenario.Vehicles.Count), _station.Boards);

        // An arm may be on its way, so even a board that seems disarmed is given the order, and time to answer.
        var startUs = WallClock.NowUs;
        var answerUs = (long)(1e6 * _station.Boards.Max(board => board.Record.RoundTripS ?? 0)) + 3 * _scenario.PeriodUs;
        foreach (var board in _station.Boards)
            board.Orders.Give(order);
        for (var nowUs = startUs; nowUs < startUs + answerUs || (nowUs < startUs + ClosingUs && _station.Boards.Any(board => !board.Record.ValvesClosed)); nowUs = WallClock.NowUs)
        {
            _station.Serve(nowUs);
            WallClock.SleepUntil(nowUs + TurnUs);
            _station.Listen();
            Obey();
            Publish(WallClock.NowUs);
        }

        _station.Leave(WallClock.NowUs);
        foreach (var board in _station.Boards.Where(board => !board.Record.ValvesClosed))
            _problems.Add($"{board.Name} did not confirm that its valves are closed. Without the link it brakes and closes them by itself.");

        _mailbox.Status = _status.At(WallClock.NowUs, ended: true);
    }
}
