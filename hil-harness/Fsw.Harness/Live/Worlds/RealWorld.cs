using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Poses;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Live.Worlds;

/// <summary>A real table under motion capture. With no truth to be had, each vehicle's own estimate is scored. Time zero is the first arming.</summary>
internal sealed class RealWorld(Scenario scenario, PoseFormat format) : ILiveWorld, IDisposable
{
    private readonly string[] _topics = [.. scenario.Vehicles.Select(vehicle => Board.Link.Topics.Pose(vehicle.Name))];
    private readonly PoseStream[] _streams = [.. scenario.Vehicles.Select(_ => new PoseStream(format, scenario.Sensing.LatencyS))];
    private int _cycles;

    public IEnumerable<string> Topics => _topics;

    /// <summary>One for each vehicle.</summary>
    public IReadOnlyList<PoseStream> Streams => _streams;

    public long? ZeroUs { get; private set; }

    public bool MayEnable(int vehicle) => true;

    public bool IsInReach(int vehicle, long nowUs) => true;

    public void Hear(Message message, long arrivalUs) => _streams.ElementAtOrDefault(Array.IndexOf(_topics, message.Topic))?.Add(message.Payload, arrivalUs);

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
            scoreboard.Add(vehicle, delivery, telemetry, board.Link.GoalAt(nowUs), _streams[vehicle].Unsent is { } pose ? pose with { TimeS = pose.TimeS - zeroUs / 1e6 } : null);
        }

        return ++_cycles;
    }

    public IEnumerable<TrueState> Poses(int vehicle, long nowUs) => _streams[vehicle].TakeNew() is { } pose ? [pose] : [];

    public string? Objection(int vehicle, IReadOnlyList<BoardSession> boards, long nowUs) =>
        Preflight.OfWiring(boards[vehicle]) ?? Preflight.OfPoses(_streams[vehicle], _topics[vehicle], nowUs)
        ?? Preflight.OfPlace(scenario, vehicle, [.. _streams.Select(stream => stream.Newest?.PositionM)], atStart: ZeroUs is null)
        ?? Preflight.OfMotion(boards[vehicle], atStart: ZeroUs is null);

    public void Dispose()
    {
        // Poses by MQTT come through the station's own link.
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
