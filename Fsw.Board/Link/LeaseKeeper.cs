using Fsw.Board.Valves;
using Fsw.Core.Link;

namespace Fsw.Board.Link;

/// <summary>Knows which ground station holds the board, and whether the link to it is lost. docs/link.md has the rules.</summary>
internal sealed class LeaseKeeper
{
    public const int LostAfterUs = 2_000_000;
    public const int FreeAfterUs = 3_000_000;

    /// <summary>The ground's clock wraps, so after this the last lease no longer shows which are old. The boot id changes instead.</summary>
    public const int MemoryUs = 600_000_000;

    public bool Held, Lost, MayEnable;

    private readonly FrameReader lease = new();
    private readonly byte address;
    private readonly Mailbox mailbox;
    private readonly ValveDriver valves;
    private readonly ReportWriter report;

    // The holder, or the last one.
    private int session = Mailbox.Nobody;
    private int groundUs;
    private long renewedUs;
    private bool leaving;
    private int disconnections;

    public LeaseKeeper(byte address, Mailbox mailbox, ValveDriver valves, ReportWriter report)
    {
        this.address = address;
        this.mailbox = mailbox;
        this.valves = valves;
        this.report = report;
    }

    /// <summary>Call before a cycle's frames. The broker may come and go while datagrams carry the flight.</summary>
    /// <param name="live">The valves may open.</param>
    public void WatchBroker(long nowUs, bool live)
    {
        int ended = mailbox.Disconnections;
        Lost = live && (Lost || (ended != disconnections && !(mailbox.Channel is { } channel && nowUs - channel.HeardUs < LostAfterUs)));
        disconnections = ended;
    }

    /// <summary>Reads the lease that was last taken from the queue. False if it neither claims the board nor renews the hold.</summary>
    public bool Take(FrameQueue queue, long nowUs)
    {
        FrameReader frame = lease;
        if (!frame.Read(queue.Bytes, queue.Start, queue.Length) || frame.VehicleId != address || frame.PayloadEnd != LeaseLayout.End)
            return false;

        // The holder's later leases repeat the boot id too, so only their times show a replay.
        int advanceUs = frame.StampUs - groundUs, flags = frame.Words[LeaseLayout.Flags];
        if (frame.Session == session ? advanceUs <= 0 || advanceUs > 2 * MemoryUs : Held)
            return false;

        if (!Held && !Claim(frame, flags))
            return false;

        leaving = (flags & LeaseLayout.Leaving) != 0;
        renewedUs = nowUs - ((int)nowUs - queue.ArrivalUs);
        report.Put(ReportLayout.LeaseGroundUs, groundUs = frame.StampUs);
        report.Put(ReportLayout.LeaseArrivalUs, queue.ArrivalUs);
        return true;
    }

    /// <summary>Call after a cycle's frames: it acts on the holder's silence or leaving. True if the holder has been forgotten, so that the boot id must change.</summary>
    public bool WatchHolder(long nowUs, bool live)
    {
        long silentUs = nowUs - renewedUs;
        if (!leaving && silentUs < LostAfterUs)
            return false;

        if (live)
        {
            Lost |= silentUs >= LostAfterUs;
        }
        else if (Held && (leaving || silentUs >= FreeAfterUs))
        {
            Release();
        }
        else if (session != Mailbox.Nobody && silentUs >= MemoryUs)
        {
            Evict();
            return true;
        }

        return false;
    }

    /// <summary>Call once the boot id has changed. Before that, the last claim's key would count as this holder's.</summary>
    public void AnnounceHolder() => mailbox.Holder = Held ? session : Mailbox.Nobody;

    /// <summary>Frees the board and forgets its holder. The boot id must change with this.</summary>
    public void Evict()
    {
        Release();
        session = Mailbox.Nobody;
    }

    private void Release()
    {
        Held = Lost = MayEnable = false;
        mailbox.Holder = Mailbox.Nobody;
        report.PutSession(0);
    }

    private bool Claim(FrameReader frame, int flags)
    {
        int periodUs = frame.Words[LeaseLayout.PeriodUs];
        if (frame.Words[LeaseLayout.BootId] != mailbox.BootId || (flags & LeaseLayout.Leaving) != 0 || !valves.CanRunAt(periodUs))
            return false;

        Held = true;
        mailbox.PeriodUs = periodUs;
        MayEnable = (flags & LeaseLayout.MayEnable) != 0;
        report.PutSession(session = frame.Session);
        return true;
    }
}
