using System.Security.Cryptography;
using Fsw.Board.Link;
using Fsw.Harness.Formations;
using Fsw.Harness.Ground;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Logs;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Live;

/// <summary>The <see cref="GroundStation"/> on a real link: it carries messages between the boards, the world and the ground's planning.</summary>
internal sealed class Station
{
    // A flood of messages must not keep the flight's thread from its other work.
    private const int MaxMessagesPerTurn = 2000;

    private readonly IWorld _world;
    private readonly GroundLink _link;
    private readonly GroundStation _ground;
    private readonly Dictionary<string, int> _vehicleByTopic;
    private readonly List<byte[]> _frames = [];

    public Station(Scenario scenario, IWorld world, GroundLink link, FlightLogWriter log)
    {
        var session = (ushort)RandomNumberGenerator.GetInt32(ushort.MaxValue);
        (_world, _link, _ground) = (world, link, new(scenario, session, vehicle => Topics.Address(vehicle.Name), () => world.ZeroUs, world.Bodies));
        Boards = [.. _ground.Links.Select((vehicle, index) => new BoardSession(index, vehicle, session, world.MayEnable(index), log, frame => Send(index, frame)))];
        _vehicleByTopic = Boards.Index().ToDictionary(each => Topics.Down(each.Item.Name), each => each.Index);
    }

    public IReadOnlyList<BoardSession> Boards { get; }

    public FormationFlight? Formation => _ground.Formation;

    public bool IsConnected => _link.IsConnected;

    public static IEnumerable<string> TopicsOf(Scenario scenario, IWorld world) => scenario.Vehicles.Select(vehicle => Topics.Down(vehicle.Name)).Concat(world.Topics);

    public void Listen()
    {
        for (var count = 0; count < MaxMessagesPerTurn && _link.Receive() is var (message, arrivalUs); count++)
        {
            if (!_vehicleByTopic.TryGetValue(message.Topic, out var vehicle))
                _world.Hear(message, arrivalUs);
            else if (_world.IsInReach(vehicle, arrivalUs) && Boards[vehicle].Hear(message.Payload, arrivalUs))
                _world.Reported(vehicle, Boards[vehicle]);
        }
    }

    /// <summary>Leases, uploads and orders.</summary>
    public void Serve(long nowUs)
    {
        foreach (var board in Boards)
            board.Serve(nowUs);
    }

    /// <summary>One period's poses, neighbours and detours.</summary>
    public void Inform(long cycle, long nowUs)
    {
        foreach (var (vehicle, board) in Boards.Index())
        {
            // Poses are noted even for a board that is not ready, as its neighbours must know where it is.
            _frames.Clear();
            if (_ground.SendsPoses)
                _frames.AddRange(_world.Poses(vehicle, nowUs).Select(pose => board.Link.Pose(pose)));
            if (!board.IsReady)
                continue;
            _ground.AddFrames(vehicle, cycle, nowUs, _frames);
            _frames.ForEach(board.Send);
        }
    }

    /// <summary>What speaks against arming a vehicle now; null if nothing does.</summary>
    public string? Objection(int vehicle, long nowUs) =>
        Preflight.OfBoard(Boards[vehicle], nowUs) ?? _world.Objection(vehicle, Boards, nowUs) ?? Preflight.OfFlightComputer(Boards[vehicle], nowUs);

    private void Send(int vehicle, byte[] frame)
    {
        if (_world.IsInReach(vehicle, WallClock.NowUs))
            _link.Send(Topics.Up(Boards[vehicle].Name), frame);
    }
}
