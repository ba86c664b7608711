using System.Security.Cryptography;
using Fsw.Board.Link;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Cycle;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Ground.Matching;
using Fsw.Harness.Ground.Missions;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Station;

/// <summary>The <see cref="GroundStation"/> on a real link: it carries messages between the boards, the world and the ground's planning.</summary>
internal sealed class LiveStation : IDisposable
{
    // A flood of messages must not keep the flight's thread from its other work.
    private const int MaxMessagesPerTurn = 2000, MaxDatagramsPerTurn = 100;

    private readonly ILiveWorld _world;
    private readonly IGroundLink _link;
    private readonly Func<long> _clockUs;
    private readonly GroundStation _ground;
    private readonly Dictionary<string, int> _vehicleByTopic;
    private readonly List<byte[]> _frames = [];

    public LiveStation(Scenario scenario, ILiveWorld world, IGroundLink link, FlightLogWriter log, Func<long> clockUs, IUserController? controller = null)
    {
        var session = (ushort)RandomNumberGenerator.GetInt32(ushort.MaxValue);
        (_world, _link, _clockUs, _ground) = (world, link, clockUs, new(scenario, session, vehicle => Topics.Address(vehicle.Name), () => world.ZeroUs, world.Bodies, Simulation.FlyAhead, controller));
        Routes = [.. scenario.Vehicles.Select((vehicle, index) => new BoardRoute(Topics.Address(vehicle.Name), session, scenario.PeriodUs, frame => Publish(index, frame), link.OpenPipe))];
        Boards = [.. _ground.Links.Select((vehicle, index) => new BoardSession(index, vehicle, session, world.MayEnable(index), log, frame => Send(index, frame)))];
        _vehicleByTopic = Boards.Index().SelectMany(each => new[] { (Topics.Down(each.Item.Name), each.Index), (Topics.Health(each.Item.Name), each.Index) }).ToDictionary();
    }

    public IReadOnlyList<BoardSession> Boards { get; }

    public IReadOnlyList<BoardRoute> Routes { get; }

    public FormationFlight? Formation => _ground.Formation;

    public PoseMatcher? Matcher => _ground.Matcher;

    public MissionGuide? Missions => _ground.Missions;

    public IEnumerable<Vec3> PlanM(int vehicle, long nowUs) => _ground.PlanM(vehicle, nowUs);

    public ControllerGuide? Controller => _ground.Controller;

    public bool IsConnected => _link.IsConnected;

    /// <summary>When frames that are being held back must go, if there are any.</summary>
    public long? NextDueUs => Boards.Min(board => board.HeldUntilUs);

    public IEnumerable<LinkRecord> Records => Boards.Zip(Routes, (board, route) => board.Record with { RefusedByGround = route.Refused });

    public static IEnumerable<string> TopicsOf(Scenario scenario, ILiveWorld world) => scenario.Vehicles.Select(vehicle => Topics.Down(vehicle.Name)).Concat(world.Topics);

    /// <summary>A broker that was set up for release 1.0 may not allow these, and a flight can do without them.</summary>
    public static IEnumerable<string> OptionalTopicsOf(Scenario scenario) => scenario.Vehicles.Select(vehicle => Topics.Health(vehicle.Name));

    public void Listen()
    {
        for (var count = 0; count < MaxMessagesPerTurn && _link.Receive() is var (message, arrivalUs); count++)
        {
            if (!_vehicleByTopic.TryGetValue(message.Topic, out var vehicle))
                _world.Hear(message, arrivalUs);
            else if (_world.IsInReach(vehicle, arrivalUs))
                Hear(vehicle, message.Payload, arrivalUs, byDatagram: false);
        }

        _world.Listen();
        for (var vehicle = 0; vehicle < Routes.Count; vehicle++)
            ListenToDatagrams(vehicle);
    }

    /// <summary>Leases, uploads, keys and orders, and whatever else is waiting to be sent.</summary>
    public void Serve(long nowUs)
    {
        foreach (var (board, route) in Boards.Zip(Routes))
        {
            board.Serve(nowUs);
            route.Follow(board.Health, nowUs);
            route.Flush(nowUs, board.Link.Stamp(nowUs));
        }
    }

    /// <summary>Frees the boards.</summary>
    public void Leave(long nowUs)
    {
        foreach (var (board, route) in Boards.Zip(Routes))
        {
            board.Leave(nowUs);
            route.Flush(nowUs, board.Link.Stamp(nowUs));
        }
    }

    /// <summary>Sends a user's controller the step for the coming cycle as soon as every board has reported since the last, and in any case half a period ahead.</summary>
    /// <returns>When to call again at the latest.</returns>
    public long AskController(long cycleUs, long periodUs, long nowUs)
    {
        if (Controller is null)
            return cycleUs;

        // The flight waits for the first answer, as the program may be slow to start. Simulated vehicles stand at their starts until then.
        if (_world.ZeroUs is null && (_world.Bodies is not null || Boards.All(board => board.IsReady && board.Link.HasFix)))
            Controller.Ask(cycleUs, flownS: 0);
        var latestUs = cycleUs - periodUs / 2;
        if (nowUs >= latestUs || Boards.All(board => board.ReportUs > cycleUs - periodUs))
            _ground.AskController(cycleUs);
        return nowUs < latestUs ? latestUs : cycleUs;
    }

    /// <summary>One period's poses, neighbours and detours.</summary>
    public void Inform(long cycle, long nowUs)
    {
        for (var vehicle = 0; _ground.SendsPoses && vehicle < Boards.Count; vehicle++)
            _ground.AddPoses(vehicle, [.. _world.Poses(vehicle, nowUs)]);
        _ground.MatchPoses(nowUs);
        _ground.LookAhead(nowUs);
        foreach (var (vehicle, board) in Boards.Index())
        {
            _frames.Clear();
            _ground.AddFrames(vehicle, cycle, nowUs, _frames, board.IsReady);
            if (board.IsReady)
                board.SendPaced(_frames, nowUs);
        }
    }

    /// <summary>What speaks against arming a vehicle now; null if nothing does.</summary>
    public string? Objection(int vehicle, long nowUs) =>
        Preflight.OfBoard(Boards[vehicle], nowUs) ?? _world.Objection(vehicle, Boards, nowUs) ?? Preflight.OfFlightComputer(Boards[vehicle], nowUs)
        ?? (Controller is { HasAnswered: false } ? "waiting for the controller to answer its first step, which is sent when every vehicle has a fix" : null);

    /// <inheritdoc cref="GroundStation.Conclude"/>
    public FlightResult Conclude(FlightResult result) => _ground.Conclude(result);

    public void Dispose()
    {
        foreach (var route in Routes)
            route.Dispose();
    }

    private void ListenToDatagrams(int vehicle)
    {
        var (board, route) = (Boards[vehicle], Routes[vehicle]);
        for (var count = 0; count < MaxDatagramsPerTurn && route.Receive() is var (datagram, arrivalUs); count++)
        {
            if (!_world.IsInReach(vehicle, arrivalUs) || route.Open(datagram, arrivalUs, board.Link.Stamp(arrivalUs)) is not var (message, alsoByBroker))
                continue;
            if (Hear(vehicle, message, arrivalUs, byDatagram: !alsoByBroker) && !alsoByBroker)
                _link.Republish(IsHealth(message) ? Topics.Health(board.Name) : Topics.Down(board.Name), message);
        }
    }

    private static bool IsHealth(byte[] message) => message is [_, _, (byte)FrameKind.Health, ..];

    /// <summary>True if it was news of this station's claim.</summary>
    private bool Hear(int vehicle, byte[] message, long arrivalUs, bool byDatagram)
    {
        var board = Boards[vehicle];
        if (IsHealth(message))
            return board.HearHealth(message);
        if (!board.Hear(message, arrivalUs, byDatagram))
            return false;
        _world.Reported(vehicle, board);
        return true;
    }

    private void Send(int vehicle, byte[] frame)
    {
        if (_world.IsInReach(vehicle, _clockUs()))
            Routes[vehicle].Send(frame);
    }

    private void Publish(int vehicle, byte[] frame)
    {
        if (_world.IsInReach(vehicle, _clockUs()))
            _link.Send(Topics.Up(Boards[vehicle].Name), frame);
    }
}
