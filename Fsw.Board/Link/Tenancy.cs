using Fsw.Board.Valves;
using Fsw.Core;
using Fsw.Core.Link;

namespace Fsw.Board.Link;

/// <summary>Who holds the board, and so which frames reach the flight computer. docs/link.md has the rules.</summary>
internal sealed class Tenancy
{
    public const int LostAfterUs = 2_000_000;
    public const int FreeAfterUs = 3_000_000;

    /// <summary>The ground's clock wraps, so after this the last lease no longer shows which are old. The boot id changes instead.</summary>
    public const int MemoryUs = 600_000_000;

    /// <summary>This cycle's frames for the flight computer.</summary>
    public readonly byte[][] Frames = new byte[Limits.FramesPerCycle][];
    public int FrameCount;

    public int BootId;
    public int PeriodUs = ControlLoop.BootPeriodUs;
    public bool Held, Lost, MayEnable;

    /// <summary>Counts the messages turned away.</summary>
    public int Refused;

    private const int Nobody = -1;
    private const int KindByte = 2, SessionByte = 4;

    private readonly FrameReader lease = new();
    private readonly byte address;
    private readonly Mailbox mailbox;
    private readonly ValveDriver valves;
    private readonly ReportWriter report;

    // The holder, or the last one.
    private int session = Nobody;
    private int groundUs;
    private long renewedUs;
    private bool leaving;
    private int disconnections;

    public Tenancy(byte address, Mailbox mailbox, ValveDriver valves, ReportWriter report)
    {
        this.address = address;
        this.mailbox = mailbox;
        this.valves = valves;
        this.report = report;
    }

    /// <summary>Sorts what has arrived. True if a new flight computer must start before it is given the frames.</summary>
    /// <param name="live">The valves may open.</param>
    public bool Receive(long nowUs, bool live)
    {
        int ended = mailbox.Disconnections;
        Lost = live && (Lost || ended != disconnections);
        disconnections = ended;

        FrameQueue queue = mailbox.Up;
        int count = 0;
        for (int waiting = queue.Count; waiting > 0 && count < Limits.FramesPerCycle; waiting--)
        {
            byte[] frame = queue.Take();
            int kind = frame[KindByte];
            if (kind == (int)FrameKind.Lease)
            {
                bool free = !Held;
                if (!Take(frame, queue.ArrivalUs))
                {
                    Refused++;
                }
                else if (free)
                {
                    FrameCount = 0;
                    return true;
                }
            }
            else if (Held && (frame[SessionByte] | frame[SessionByte + 1] << 8) == session && (!Lost || kind == (int)FrameKind.Command))
            {
                Frames[count++] = frame;
            }
            else
            {
                Refused++;
            }
        }

        FrameCount = count;
        long silentUs = nowUs - renewedUs;
        if (!leaving && silentUs < LostAfterUs)
            return false;

        if (live)
        {
            Lost |= silentUs >= LostAfterUs;
        }
        else if (Held && (leaving || silentUs >= FreeAfterUs))
        {
            // Frames that came with the last lease could still arm a board that is now free.
            Refused += count;
            Release();
        }
        else if (session != Nobody && silentUs >= MemoryUs)
        {
            Evict();
            return true;
        }

        return false;
    }

    /// <summary>Frees the board and forgets its holder. The boot id must change with this.</summary>
    public void Evict()
    {
        Release();
        session = Nobody;
    }

    private void Release()
    {
        Held = Lost = MayEnable = false;
        FrameCount = 0;
        report.PutSession(0);
    }

    /// <summary>False if the lease neither claims the board nor renews the hold.</summary>
    private bool Take(byte[] bytes, long arrivalUs)
    {
        FrameReader frame = lease;
        if (!frame.Read(bytes) || frame.VehicleId != address || frame.PayloadEnd != LeaseLayout.End)
            return false;

        // The holder's later leases repeat the boot id too, so only their times show a replay.
        int advanceUs = frame.StampUs - groundUs, flags = frame.Words[LeaseLayout.Flags];
        if (frame.Session == session ? advanceUs <= 0 || advanceUs > 2 * MemoryUs : Held)
            return false;

        if (!Held && !Claim(frame, flags))
            return false;

        leaving = (flags & LeaseLayout.Leaving) != 0;
        renewedUs = arrivalUs;
        report.Put(ReportLayout.LeaseGroundUs, groundUs = frame.StampUs);
        report.Put(ReportLayout.LeaseArrivalUs, (int)arrivalUs);
        return true;
    }

    private bool Claim(FrameReader frame, int flags)
    {
        int periodUs = frame.Words[LeaseLayout.PeriodUs];
        if (frame.Words[LeaseLayout.BootId] != BootId || (flags & LeaseLayout.Leaving) != 0 || !valves.CanRunAt(periodUs))
            return false;

        Held = true;
        PeriodUs = periodUs;
        MayEnable = (flags & LeaseLayout.MayEnable) != 0;
        report.PutSession(session = frame.Session);
        return true;
    }
}
