using Fsw.Board.Link;
using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Logs;
using Fsw.Harness.Runs;

namespace Fsw.Harness.Live.Link;

/// <summary>The ground's dealings with one board: it holds the lease, uploads until the checksum is confirmed, and repeats an order until it is obeyed.</summary>
internal sealed class BoardSession
{
    private const long LeaseIntervalUs = 250_000;
    private const long SilenceUs = 1_000_000;
    private const long AbortIntervalUs = 50_000;
    private const int OrderTries = 4;
    private const int UploadFramesPerCycle = 4;

    // The board's clock is known well enough after this many echoes.
    private const int ReportsToSettle = 5;

    private readonly ushort _session;
    private readonly bool _mayEnable;
    private readonly Action<byte[]> _send;
    private readonly CycleRebuilder _cycles;
    private readonly Queue<byte[]> _upload = new();
    private BoardClock _clock = new();
    private int? _bootId;
    private int _reportsOfBoot, _uploads;
    private long _leaseDueUs, _uploadDueUs, _orderDueUs, _earlierOverruns;
    private (Order Order, int Tries)? _pending;
    private (long? Last, long? Before) _overrunsUs;

    public BoardSession(int index, VehicleLink link, ushort session, bool mayEnable, FlightLogWriter log, Action<byte[]> send)
    {
        (Link, _session, _mayEnable, _send) = (link, session, mayEnable, send);
        _cycles = new(log, new((byte)index, 0, Name) { Address = Topics.Address(Name) });
        Record = new(Name);
    }

    public VehicleLink Link { get; }

    public string Name => Link.Plan.Vehicle.Name;

    /// <summary>The newest, whoever holds the board.</summary>
    public BoardReport? Report { get; private set; }

    public long ReportUs { get; private set; }

    public LinkRecord Record { get; private set; }

    public bool IsOurs => Report is { } report && report.Flags.HasFlag(BoardFlags.Held) && report.Session == _session;

    /// <summary>Held, configured and on a known clock, so it can use poses and orders.</summary>
    public bool IsReady => IsOurs && Link.IsConfigured && _reportsOfBoot >= ReportsToSettle;

    /// <summary>As far as is known here.</summary>
    public bool ValvesMayOpen => IsOurs && Report!.Flags.HasFlag(BoardFlags.ValvesEnabled);

    public bool HasPendingOrder => _pending is not null;

    private int PeriodUs => Link.Plan.Configuration.PeriodUs;

    private long AnswerUs => (_clock.RoundTripUs ?? 0) * 3 / 2 + 3 * PeriodUs;

    public bool IsHeardAt(long nowUs) => Report is not null && nowUs - ReportUs <= SilenceUs + PeriodUs;

    /// <summary>One overrun is usual while it takes a configuration.</summary>
    public bool IsOverrunningAt(long nowUs) => nowUs - _overrunsUs.Before < 2 * SilenceUs;

    /// <summary>True if it was a new report of ours.</summary>
    public bool Hear(byte[] message, long arrivalUs)
    {
        if (BoardReport.Parse(message, Topics.Address(Name)) is not { } report || (report.BootId == Report?.BootId && report.Cycle <= Report.Cycle))
            return false;

        var last = Report;
        (Report, ReportUs) = (report, arrivalUs);
        if (IsOurs && report.BootId != _bootId)
            Begin(report.BootId);
        if (report.BootId != _bootId || !_cycles.Add(report))
        {
            // Whatever it runs now, it no longer has the flight computer that was armed from here.
            Record = Record with { ValvesClosed = true };
            return false;
        }

        _clock.Add(report, arrivalUs, inUse: IsReady);
        _reportsOfBoot += _clock.RoundTripUs is null ? 0 : 1;
        Link.Hear(report.Telemetry, _clock.ToGround(report.Inputs[^1].NowUs, arrivalUs));
        if (last?.BootId == report.BootId && report.Overruns > last.Overruns)
            _overrunsUs = (arrivalUs, _overrunsUs.Last);
        if (_pending is var (order, _) && IsObeyed(order))
            _pending = null;
        Count(report);
        return true;
    }

    /// <summary>Replaces any earlier order, but for an abort that is still unconfirmed.</summary>
    public void Give(Order order)
    {
        if (_bootId is not null && _pending?.Order != Order.Abort)
            (_pending, _orderDueUs) = ((order, 0), 0);
    }

    public void Send(byte[] frame)
    {
        _cycles.Sent(frame);
        _send(frame);
    }

    /// <summary>Sends what is due. Call it often.</summary>
    public void Serve(long nowUs)
    {
        if (_pending is var (order, tries) && nowUs >= _orderDueUs)
        {
            Send(Link.Command(order, nowUs));
            var closes = order is Order.Abort or Order.Disarm;
            _pending = closes || tries + 1 < OrderTries ? (order, tries + 1) : null;
            _orderDueUs = nowUs + (closes ? AbortIntervalUs : AnswerUs);
        }

        if (Report is { } report && nowUs >= _leaseDueUs)
        {
            _send(Link.Lease(nowUs, report.BootId, _mayEnable, leaving: false));
            _leaseDueUs = nowUs + LeaseIntervalUs;
        }

        if (IsOurs && IsHeardAt(nowUs) && nowUs >= _uploadDueUs && !(_uploads > 0 && Link.IsConfigured))
            Upload(nowUs);
    }

    public void Leave(long nowUs)
    {
        if (IsOurs)
            _send(Link.Lease(nowUs, Report!.BootId, _mayEnable, leaving: true));
    }

    private void Begin(int bootId)
    {
        // An abort is wanted whatever has happened since. No other order outlives the flight computer that it was meant for.
        _pending = _pending?.Order == Order.Abort ? _pending : null;
        (_bootId, _clock, _reportsOfBoot, _uploads, _uploadDueUs, _earlierOverruns) = (bootId, new(), 0, 0, 0, Record.Overruns);
        _upload.Clear();
        _cycles.Boot(bootId);
        Link.Rebooted();
        Record = Record with { Boots = Record.Boots + 1 };
    }

    private void Upload(long nowUs)
    {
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

    private bool IsObeyed(Order order) => order switch
    {
        Order.Arm => Link.IsArmed,
        Order.Disarm => !Report!.Flags.HasFlag(BoardFlags.ValvesEnabled),
        Order.Abort => Link.Telemetry.Mode == Mode.Aborted,
        Order.ClearAbort => Link.Telemetry.Mode != Mode.Aborted,
        Order.Hold => !Link.IsArmed || Link.Telemetry.Status.HasFlag(Status.HoldOrdered),
        Order.Resume => !Link.IsArmed || !Link.Telemetry.Status.HasFlag(Status.HoldOrdered),
        _ => Link.Telemetry.Mode == Mode.JetCheck,
    };

    private void Count(BoardReport report) => Record = Record with
    {
        Cycles = _cycles.Cycles,
        LostReports = _cycles.LostReports,
        WorstCycleS = Math.Max(Record.WorstCycleS, report.WorstCycleUs / 1e6),
        Overruns = _earlierOverruns + report.Overruns,
        LeastFreeHeapBytes = report.FreeHeapBytes == 0 ? Record.LeastFreeHeapBytes : Math.Min(Record.LeastFreeHeapBytes ?? long.MaxValue, report.FreeHeapBytes),
        RoundTripS = _clock.RoundTripUs / 1e6 ?? Record.RoundTripS,
        ValvesClosed = !report.Flags.HasFlag(BoardFlags.ValvesEnabled),
    };
}
