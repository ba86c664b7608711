using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Poses;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Live.Trackers;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Live.Worlds;

/// <summary>A real table under motion capture. With no truth to be had, each vehicle's own estimate is scored. Time zero is the first arming.</summary>
internal sealed class RealWorld : ILiveWorld, IDisposable
{
    private readonly Scenario _scenario;
    private readonly ITrackerClient? _tracker;
    private readonly TrackerConnection? _connection;
    private readonly PoseFeed _feed;
    private readonly string[] _bodies;
    private readonly PoseStream[] _streams;
    private int _cycles;

    /// <param name="tracker">Null for JSON from the flight's own broker.</param>
    public RealWorld(Scenario scenario, FormatOverride format, ITrackerClient? tracker = null)
    {
        (_scenario, _tracker, _feed) = (scenario, tracker, new(format));
        _bodies = [.. scenario.Vehicles.Select(vehicle => tracker is { NamesVehicles: false } ? vehicle.Body : vehicle.Name)];
        _streams = [.. _bodies.Select(_ => new PoseStream(scenario.Mocap, scenario.Sensing.LatencyS))];
        _connection = tracker is null ? null : new(tracker, _feed);
    }

    public IEnumerable<string> Topics => _tracker is null ? _bodies.Select(Board.Link.Topics.Pose) : [];

    public string? TrackerState => _feed.Trouble is { } trouble ? $"{trouble}. It is being tried again" : _feed.Server is { } server ? $"connected to {server}" : null;

    /// <summary>A sentence on the bad packets so far; null if there were none.</summary>
    public string? DropNote => _feed.DropNote;

    /// <summary>One for each vehicle.</summary>
    public IReadOnlyList<PoseStream> Streams => _streams;

    public long? ZeroUs { get; private set; }

    public CheckedArming? Arming { get; set; }

    public bool MayEnable(int vehicle) => true;

    public bool IsInReach(int vehicle, long nowUs) => true;

    public void Hear(Message message, long arrivalUs)
    {
        MqttPoseClient.Read(message, _feed, arrivalUs);
        Listen();
    }

    public void Listen()
    {
        foreach (var sighting in _feed.Take())
            _streams.ElementAtOrDefault(Array.IndexOf(_bodies, sighting.Body))?.Add(sighting);
    }

    public void Reported(int vehicle, BoardSession board)
    {
    }

    public int Advance(long nowUs, IReadOnlyList<BoardSession> boards, Scoreboard scoreboard)
    {
        ZeroUs ??= boards.Any(board => board.Link.IsArmed) ? nowUs : null;
        if (ZeroUs is not { } zeroUs)
            return 0;

        foreach (var (vehicle, board) in boards.Index())
            scoreboard.States[vehicle] = StateOf(vehicle, board, nowUs, scoreboard.States[vehicle]) with { TimeS = (nowUs - zeroUs) / 1e6 };
        foreach (var (vehicle, board) in boards.Index())
        {
            var telemetry = board.Link.Telemetry;
            var delivery = board.IsHeardAt(nowUs) ? Scoreboard.Commanded(telemetry) : default;
            var missionS = board.Link.MissionS(nowUs);
            scoreboard.Add(vehicle, delivery, telemetry, board.Link.AskedGoal(missionS), _streams[vehicle].Unsent is { } pose ? pose with { TimeS = pose.TimeS - zeroUs / 1e6 } : null, missionS, board.Link.Asked);
        }

        return ++_cycles;
    }

    public IEnumerable<TrueState> Poses(int vehicle, long nowUs) => _streams[vehicle].TakeNew() is { } pose ? [pose] : [];

    public string? Objection(int vehicle, IReadOnlyList<BoardSession> boards, long nowUs) =>
        Preflight.OfWiring(boards[vehicle]) ?? OfPoses(vehicle, nowUs)
        ?? Preflight.OfPlace(_scenario, vehicle, [.. _streams.Select(stream => stream.Newest?.PositionM)], atStart: ZeroUs is null)
        ?? Arming?.Objection(vehicle, boards[vehicle], atStart: ZeroUs is null) ?? Preflight.OfMotion(boards[vehicle], atStart: ZeroUs is null);

    public void Dispose() => _connection?.Dispose();

    private string? OfPoses(int vehicle, long nowUs)
    {
        var body = _bodies[vehicle];
        var objection = Preflight.OfPoses(_streams[vehicle], _tracker is null ? Board.Link.Topics.Pose(body) : $"{_tracker} for '{body}'", nowUs);
        return objection is null || _tracker is null ? objection
            : _feed.Trouble is not null || _feed.Server is null ? $"no poses from {_tracker}: {_feed.Trouble ?? "it has not answered yet"}"
            : _feed.Lacks(body) is { } lack ? $"{_tracker} {lack}{(_tracker.NamesVehicles || _feed.Bodies.Length == 0 ? "" : ". Set this vehicle's `body` in the scenario")}"
            : objection;
    }

    private TrueState StateOf(int vehicle, BoardSession board, long nowUs, TrueState last)
    {
        var link = board.Link;
        if (link.WhereaboutsAt(nowUs) is not var (_, positionM, velocityMPerS))
            return _cycles > 0 ? last with { VelocityMPerS = Vec3.Zero, TurnRateRadPerS = 0 } : _streams[vehicle].Newest ?? link.Plan.Vehicle.ApproachAt(0);

        var estimates = board.IsHeardAt(nowUs) && link.HasFix;
        var headingRad = estimates ? link.Telemetry.HeadingRad : _streams[vehicle].Newest?.HeadingRad ?? last.HeadingRad;
        return new(0, positionM, velocityMPerS, last.HeadingRad + Math.IEEERemainder(headingRad - last.HeadingRad, Math.Tau), estimates ? link.Telemetry.TurnRateRadPerS : 0);
    }
}
