using Fsw.Core.Link;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Worlds;

/// <summary>As <see cref="OpenLoop"/>, but in real time for a board.</summary>
internal sealed class RecordedWorld(Scenario scenario, RecordingFeed feed, bool liveValves) : ILiveWorld
{
    private TrueState? _pose;
    private int _cycles;

    public IEnumerable<string> Topics => [];

    public long? ZeroUs { get; private set; }

    public bool MayEnable(int vehicle) => liveValves;

    public bool IsInReach(int vehicle, long nowUs) => true;

    public void Hear(Message message, long arrivalUs)
    {
    }

    public void Reported(int vehicle, BoardSession board)
    {
    }

    public int Advance(long nowUs, IReadOnlyList<BoardSession> boards, Scoreboard scoreboard)
    {
        var board = boards[0];
        ZeroUs ??= board.IsReady && Objection(0, boards, nowUs) is null ? nowUs : null;
        if (ZeroUs is not { } zeroUs)
            return 0;

        // A row waits until the board has had a pose, as its estimate is zero before that.
        var link = board.Link;
        if (_cycles > 0 || !link.Telemetry.Status.HasFlag(Status.PoseGap) || (nowUs - zeroUs) / 1e6 >= scenario.DurationS)
        {
            scoreboard.AddEstimate((nowUs - zeroUs) / 1e6 - scenario.PeriodS, link.Telemetry, link.GoalAt(nowUs), _pose);
            _cycles = (int)((nowUs - zeroUs) / scenario.PeriodUs);
        }

        _pose = feed.UpTo((nowUs - zeroUs) / 1e6);

        // With real valves, only the first arming is done unasked.
        if (link.AwaitsArming && !(liveValves && link.MissionS(nowUs) > 0) && board.Record.Boots == 1 && Preflight.OfRoom(board, nowUs) is null)
            board.Orders.ArmUnasked();
        return _cycles;
    }

    public IEnumerable<TrueState> Poses(int vehicle, long nowUs) =>
        _pose is { } pose ? [pose with { TimeS = pose.TimeS + ZeroUs!.Value / 1e6 - scenario.Sensing.LatencyS }] : [];

    // Pins that do not fit matter only if they fire.
    public string? Objection(int vehicle, IReadOnlyList<BoardSession> boards, long nowUs) => liveValves ? Preflight.OfWiring(boards[vehicle]) : null;
}
