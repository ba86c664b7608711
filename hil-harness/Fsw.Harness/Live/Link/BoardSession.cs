using Fsw.Board.Link;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;

namespace Fsw.Harness.Live.Link;

/// <summary>The ground's dealings with one board: it holds the lease, uploads until the checksum is confirmed, and repeats an order until it is obeyed.</summary>
internal sealed class BoardSession
{
    private const long LeaseIntervalUs = 250_000;
    private const long SilenceUs = 1_000_000;
    private const int UploadFramesPerCycle = FrameSelector.PartsPerCycle;
    private const int RememberedBoots = 8;

    // The board's clock is known well enough after this many echoes.
    private const int ReportsToSettle = 5;

    private readonly ushort _session;
    private readonly bool _mayEnable;
    private readonly Action<byte[]> _send;
    private readonly CycleRebuilder _cycles;
    private readonly Queue<byte[]> _upload = new();
    private readonly Queue<int> _endedBoots = new();
    private readonly LinkStatistics _statistics;
    private readonly FramePacer _pacer;
    private readonly List<byte[]> _held = [];
    private BoardClock _clock = new();
    private BoardHealth? _health;
    private int? _bootId;
    private int _reportsOfBoot, _uploads;
    private long _leasedUs, _leaseDueUs, _uploadDueUs;
    private (long? Last, long? Before) _overrunsUs;

    public BoardSession(int index, VehicleLink link, ushort session, bool mayEnable, FlightLogWriter log, Action<byte[]> send)
    {
        (Link, _session, _mayEnable, _send) = (link, session, mayEnable, send);
        _cycles = new(log, new((byte)index, 0, Name) { Address = Topics.Address(Name) });
        (_statistics, _pacer) = (new(Name), new(PeriodUs));
        Orders = new(link, Send);
        Goals = new(link, Send);
        Bursts = new(link, Send);
    }

    public VehicleLink Link { get; }

    public OrderRepeater Orders { get; }

    public GoalRepeater Goals { get; }

    public BurstSender Bursts { get; }

    /// <summary>It has been seen to pulse its valves in turn.</summary>
    public bool HasCheckedJets { get; private set; }

    /// <summary>Its last frame check found a mistake.</summary>
    public bool FailedFrameCheck { get; set; }

    public string Name => Link.Plan.Vehicle.Name;

    /// <summary>The newest, whoever holds the board.</summary>
    public BoardReport? Report { get; private set; }

    public long ReportUs { get; private set; }

    /// <summary>The newest of this station's claim, while that lasts.</summary>
    public BoardHealth? Health => IsOurs && _health?.BootId == _bootId ? _health : null;

    /// <summary>A law of this flight that the board was flashed without. A flight with a controller needs that part and the scenario's law.</summary>
    public Law? MissingLaw => Health?.Lacks(Link.Plan.Configuration.Law) == true ? Link.Plan.Configuration.Law : Health?.Lacks(Link.Plan.ScenarioLaw) == true ? Link.Plan.ScenarioLaw : null;

    public bool LacksLaw => MissingLaw is not null;

    /// <summary>Its firmware does not know the law that flies a controller's commands.</summary>
    public bool PredatesControllers => Link.Plan.Envelope is not null && Link.Telemetry is { Mode: Core.Mode.Unconfigured, FaultyConfigurationWord: Core.Setup.Configuration.LawWord };

    /// <summary>It refuses the part of the configuration that release 1.0 does not know.</summary>
    public bool LacksAdditions => Link.Telemetry.Mode == Core.Mode.Unconfigured && Link.Plan.EndsWithoutAdditionsAt(Link.Telemetry.FaultyConfigurationWord);

    public LinkRecord Record => _statistics.Record;

    /// <summary>When the frames that <see cref="SendPaced"/> holds back are due. Null if there are none.</summary>
    public long? HeldUntilUs { get; private set; }

    public bool IsOurs => Report is { } report && report.Flags.HasFlag(BoardFlags.Held) && report.Session == _session;

    /// <summary>Held, configured and on a known clock, so it can use poses and orders.</summary>
    /// <remarks>A board takes a controller's configuration even if it lacks the scenario's law, and only its health report tells.</remarks>
    public bool IsReady => IsOurs && Link.IsConfigured && _reportsOfBoot >= ReportsToSettle && (Link.Plan.Envelope is null || (Health is not null && !LacksLaw));

    /// <summary>It has been armed from here, in any boot.</summary>
    public bool HasFlown => _statistics.HasFlown;

    /// <summary>As far as is known here.</summary>
    public bool ValvesMayOpen => IsOurs && Report!.Flags.HasFlag(BoardFlags.ValvesEnabled);

    private int PeriodUs => Link.Plan.Configuration.PeriodUs;

    private long AnswerUs => (_clock.RoundTripUs ?? 0) * 3 / 2 + 3 * PeriodUs;

    /// <summary>Its last message is from a later firmware, and cannot be read.</summary>
    public bool HasNewerFormat { get; private set; }

    public bool IsHeardAt(long nowUs) => Report is not null && nowUs - ReportUs <= SilenceUs + PeriodUs;

    /// <summary>A board of release 1.0 overruns once while it takes a configuration.</summary>
    public bool IsOverrunningAt(long nowUs) => nowUs - _overrunsUs.Before < 2 * SilenceUs;

    /// <summary>True if it was a new report of ours.</summary>
    public bool Hear(byte[] message, long arrivalUs, bool byDatagram = false)
    {
        HasNewerFormat = message is [Frame.Magic, > Frame.Version, ..];
        if (BoardReport.Parse(message, Topics.Address(Name)) is not { } report || IsOvertaken(report))
            return false;

        var last = Report;
        if (last is not null && last.BootId != report.BootId)
            End(last.BootId);
        (Report, ReportUs) = (report, arrivalUs);
        if (IsOurs && report.BootId != _bootId)
            Begin(report.BootId);
        if (report.BootId != _bootId || !_cycles.Add(report))
        {
            // Whatever it runs now, it no longer has the flight computer that was armed from here.
            _statistics.ValvesClosed = true;
            return false;
        }

        _clock.Add(report, arrivalUs, inUse: IsReady);
        _reportsOfBoot += _clock.RoundTripUs is null ? 0 : 1;
        Link.Hear(report.Telemetry, _clock.ToGround(report.Inputs[^1].NowUs, arrivalUs));
        if (last?.BootId == report.BootId && report.Overruns > last.Overruns)
            _overrunsUs = (arrivalUs, _overrunsUs.Last);
        Orders.Hear(report);
        Goals.Hear(report);
        Bursts.Hear(report, boardUs => _clock.ToGround(boardUs, arrivalUs));
        HasCheckedJets |= Link.Telemetry.Mode == Core.Mode.JetCheck && !Bursts.InUse;
        _statistics.Add(report, Link.IsArmed, byDatagram, _cycles, _clock);
        _statistics.ValvesClosed = !report.Flags.HasFlag(BoardFlags.ValvesEnabled) && !(IsOurs && (Orders.MayHaveOpened || Bursts.IsBusy));
        return true;
    }

    /// <summary>True if it was a new health report of ours.</summary>
    public bool HearHealth(byte[] message)
    {
        if (BoardHealth.Parse(message, Topics.Address(Name)) is not { } health || health.BootId != _bootId || (_health?.BootId == _bootId && health.SentUs - _health!.SentUs <= 0))
            return false;
        _statistics.Add(_health = health, Link.IsArmed);
        return true;
    }

    /// <summary>Sends a period's frames, at once or a moment later: see <see cref="FramePacer"/>.</summary>
    public void SendPaced(IEnumerable<byte[]> frames, long nowUs)
    {
        _held.AddRange(frames);
        HeldUntilUs ??= nowUs + _pacer.HoldUs(nowUs + (_clock.RoundTripUs ?? 0) / 2, Link.HeardUs);
    }

    public void Send(byte[] frame)
    {
        _cycles.Sent(frame);
        _send(frame);
    }

    /// <summary>Sends what is due. Call it often.</summary>
    public void Serve(long nowUs)
    {
        if (nowUs >= HeldUntilUs)
        {
            _held.ForEach(Send);
            _held.Clear();
            HeldUntilUs = null;
        }

        // No burst may follow an order, which it would undo.
        if (Orders.Pending is not null)
            Bursts.Cancel();
        Bursts.Serve(nowUs, AnswerUs);
        Orders.Serve(nowUs, AnswerUs);
        if (IsReady && IsHeardAt(nowUs))
            Goals.Serve(nowUs, AnswerUs);
        if ((Orders.MayHaveOpened || Bursts.IsBusy) && IsOurs)
            _statistics.ValvesClosed = false;

        if (Report is { } report && nowUs >= _leaseDueUs)
        {
            _send(Link.Lease(_leasedUs = nowUs, report.BootId, _mayEnable, leaving: false));
            _leaseDueUs = nowUs + LeaseIntervalUs;
        }

        if (IsOurs && !LacksLaw && IsHeardAt(nowUs) && nowUs >= _uploadDueUs && !(_uploads > 0 && Link.IsConfigured))
            Upload(nowUs);
    }

    public void Leave(long nowUs)
    {
        // The board takes a lease that is no later than the last for a replay.
        if (IsOurs)
            _send(Link.Lease(Math.Max(nowUs, _leasedUs + 1), Report!.BootId, _mayEnable, leaving: true));
    }

    private void Begin(int bootId)
    {
        (_bootId, _clock, _reportsOfBoot, _uploads, _uploadDueUs) = (bootId, new(), 0, 0, 0);
        _upload.Clear();
        _cycles.Boot(bootId);
        Link.Rebooted();
        Orders.Rebooted();
        Goals.Rebooted();
        Bursts.Cancel();
        _statistics.Boot();
    }

    /// <summary>Reports come by two ways, so one of an earlier boot may arrive after one of the next.</summary>
    private bool IsOvertaken(BoardReport report) => report.BootId == Report?.BootId ? report.Cycle <= Report.Cycle : _endedBoots.Contains(report.BootId);

    private void End(int bootId)
    {
        // Only a boot that was held from here has sent datagrams.
        if (bootId != _bootId)
            return;
        _endedBoots.Enqueue(bootId);
        if (_endedBoots.Count > RememberedBoots)
            _endedBoots.Dequeue();
    }

    private void Upload(long nowUs)
    {
        if (LacksAdditions && !Link.Plan.NeedsAdditions)
        {
            Link.Plan.DropAdditions();
            _upload.Clear();
            _uploads = 0;
        }

        if (_upload.Count == 0)
        {
            // One lost part spoils an upload, so each new try repeats every part more often.
            var copies = Math.Min(++_uploads, UploadFramesPerCycle);
            foreach (var frame in Link.Configure().SelectMany(frame => Enumerable.Repeat(frame, copies)))
                _upload.Enqueue(frame);
        }

        for (var i = 0; i < UploadFramesPerCycle && _upload.TryDequeue(out var part); i++)
            Send(part);
        _uploadDueUs = nowUs + (_upload.Count > 0 ? PeriodUs : AnswerUs + SilenceUs / 2);
    }
}
