using Fsw.Core;
using Fsw.Harness.Ground;

namespace Fsw.Harness.Live.Link;

/// <summary>What came of a burst.</summary>
/// <param name="CycleUs">When the board began to fire it, on the ground's clock.</param>
internal sealed record BurstOutcome(BurstFate Fate, int[] OpenUs, long CycleUs);

internal enum BurstFate
{
    Fired,

    /// <summary>It did not come in time to be taken.</summary>
    Late,

    /// <summary>The board's firmware knows no bursts.</summary>
    Refused,

    /// <summary>No report says whether it was fired.</summary>
    Unknown,
}

/// <summary>Sends one board one burst at a time, until a report shows which cycle took it. Every copy is the same frame, so it is fired at most once.</summary>
internal sealed class BurstSender(VehicleLink link, Action<byte[]> send)
{
    private (byte[] Frame, int[] OpenUs, uint StampUs)? _onItsWay;
    private BurstOutcome? _outcome;
    private long _dueUs;
    private uint _heardCycle;
    private bool _missedCycles;

    public bool IsBusy => _onItsWay is not null;

    /// <summary>The board's jet check, if it is in one, is made of bursts.</summary>
    public bool InUse { get; private set; }

    public void Give(int[] openUs, long nowUs)
    {
        _onItsWay = (link.Burst(openUs, nowUs), openUs, link.Stamp(nowUs));
        (_outcome, _dueUs, _missedCycles, InUse) = (null, 0, false, true);
    }

    public void Cancel() => (_onItsWay, _outcome) = (null, null);

    /// <summary>Call it once the link has the report's telemetry.</summary>
    /// <param name="onGroundClock">Converts a time on the board's clock.</param>
    public void Hear(BoardReport report, Func<uint, long> onGroundClock)
    {
        var isChecking = link.Telemetry.Mode == Mode.JetCheck;
        InUse &= isChecking || IsBusy;
        _missedCycles |= report.Cycle - _heardCycle > report.Inputs.Count;
        _heardCycle = report.Cycle;
        if (_onItsWay is not var (frame, openUs, stampUs))
            return;

        // A cycle of which no report came may have taken a copy.
        var first = report.Inputs.FirstOrDefault(cycle => cycle.Checksums.Contains(BoardReport.ChecksumOf(frame)));
        var isLate = first is null ? report.Inputs[^1].IsTooLateFor(stampUs) : !first.IsInTime(stampUs);
        if (first is null && !isLate)
            return;
        var fate = _missedCycles ? BurstFate.Unknown : isLate ? BurstFate.Late : isChecking ? BurstFate.Fired : BurstFate.Refused;
        (_onItsWay, _outcome) = (null, new(fate, openUs, onGroundClock((first ?? report.Inputs[^1]).NowUs)));
    }

    /// <param name="answerUs">How long an answer may take.</param>
    public void Serve(long nowUs, long answerUs)
    {
        if (_onItsWay is not var (frame, _, stampUs) || nowUs < _dueUs || (int)(link.Stamp(nowUs) - stampUs) > Limits.FrameAgeUs)
            return;
        _dueUs = nowUs + (_dueUs == 0 ? answerUs / 2 : link.Plan.Configuration.PeriodUs / 2);
        send(frame);
    }

    /// <summary>Null until there is one, and once it has been taken.</summary>
    public BurstOutcome? TakeOutcome()
    {
        var outcome = _outcome;
        _outcome = null;
        return outcome;
    }
}
