using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Ground;

namespace Fsw.Harness.Live.Link;

/// <summary>Repeats one board's order until a report shows that it arrived and was obeyed.</summary>
internal sealed class OrderRepeater(VehicleLink link, Action<byte[]> send)
{
    private const long ClosingIntervalUs = 50_000;
    private const int Tries = 4;

    // More than can be on their way at once.
    private const int RememberedCopies = 256;

    private readonly Queue<uint> _copies = new();
    private int _tries;
    private long _dueUs;
    private bool _arrived, _aborted, _wasStopped;
    private Order? _unheeded;

    public Order? Pending { get; private set; }

    /// <summary>An order that opens the valves was sent, and no report shows yet what came of it.</summary>
    public bool MayHaveOpened { get; private set; }

    private bool IsConfigured => link.Telemetry.Mode != Mode.Unconfigured;

    /// <summary>Replaces any earlier order. But nothing replaces an unconfirmed abort, and only an abort an unconfirmed disarm.</summary>
    public void Give(Order order)
    {
        _wasStopped |= Closes(order);
        if (order != Order.Abort && (Closes(Pending) || !IsConfigured))
            return;
        _aborted = order == Order.Abort || (_aborted && order != Order.ClearAbort);
        Start(order);
    }

    /// <summary>Arms without the operator's word, but never once the operator has aborted or disarmed.</summary>
    public void ArmUnasked()
    {
        if (!_wasStopped && Pending is null)
            Give(Order.Arm);
    }

    /// <summary>An abort stands until it is cleared. No other order outlives the flight computer that it was meant for.</summary>
    public void Rebooted()
    {
        MayHaveOpened = false;
        Start(_aborted ? Order.Abort : null);
    }

    /// <summary>Call it once the link has the report's telemetry.</summary>
    public void Hear(BoardReport report)
    {
        // The mode alone will not do: the report may have been made before an earlier order arrived.
        _arrived |= Pending is not null && report.Inputs.Any(cycle => cycle.Checksums.Any(_copies.Contains));
        if (_arrived && Pending is { } order && IsObeyed(order, report))
            (Pending, MayHaveOpened) = (null, false);
    }

    /// <param name="answerUs">How long an answer may take.</param>
    public void Serve(long nowUs, long answerUs)
    {
        // A board with no configuration takes no order, and copies would crowd out the upload.
        if (Pending is not { } order || nowUs < _dueUs || !IsConfigured)
            return;
        if (!Closes(order) && _tries++ == Tries)
        {
            (Pending, _unheeded) = (null, order);
            return;
        }

        var frame = link.Command(order, nowUs);
        _copies.Enqueue(BoardReport.ChecksumOf(frame));
        if (_copies.Count > RememberedCopies)
            _copies.Dequeue();
        MayHaveOpened |= order is Order.Arm or Order.JetCheck;
        _dueUs = nowUs + (Closes(order) ? Math.Max(ClosingIntervalUs, link.Plan.Configuration.PeriodUs / Tries) : answerUs);
        send(frame);
    }

    /// <summary>The order that was given up since the last call, if any.</summary>
    public Order? TakeUnheeded()
    {
        var order = _unheeded;
        _unheeded = null;
        return order;
    }

    private static bool Closes(Order? order) => order is Order.Abort or Order.Disarm;

    private void Start(Order? order)
    {
        (Pending, _tries, _dueUs, _arrived) = (order, 0, 0, false);
        _copies.Clear();
    }

    private bool IsObeyed(Order order, BoardReport report) => order switch
    {
        Order.Arm => link.IsArmed,
        Order.Disarm => !report.Flags.HasFlag(BoardFlags.ValvesEnabled),
        Order.Abort => link.Telemetry.Mode == Mode.Aborted,
        Order.ClearAbort => link.Telemetry.Mode != Mode.Aborted,
        Order.Hold => !link.IsArmed || link.Telemetry.Status.HasFlag(Status.HoldOrdered),
        Order.Resume => !link.IsArmed || !link.Telemetry.Status.HasFlag(Status.HoldOrdered),
        _ => link.Telemetry.Mode == Mode.JetCheck,
    };
}
