namespace Fsw.Core.Link;

/// <summary>Lets through only frames that are whole, meant for this vehicle, fresh and in order.</summary>
internal sealed class Inbox
{
    // Sequence numbers wrap, so after a long silence the last one says nothing. The stamps still do.
    private const int SequenceMemoryMs = 5000;
    private const int Kinds = Link.Frame.UplinkKinds;

    public readonly FrameReader Frame = new();
    public readonly FrameCounters Counters = new();

    /// <summary>The ground station that sent the configuration in use; -1 before there is one.</summary>
    public int Session = -1;

    private readonly int vehicleId;
    private readonly Clock clock;
    private readonly int[] lastSequence = new int[Kinds];
    private readonly int[] lastTakenMs = new int[Kinds];

    public Inbox(int vehicleId, Clock clock)
    {
        this.vehicleId = vehicleId;
        this.clock = clock;
    }

    /// <summary>The ground sends a blind vehicle frames of bodies, even empty ones, to show that it is there.</summary>
    public bool HearsGround() => lastSequence[(int)FrameKind.Bodies] >= 0 && clock.UptimeMs - lastTakenMs[(int)FrameKind.Bodies] <= Limits.LinkSilenceMs;

    /// <summary>Listens from now on to the station whose configuration frame was just admitted.</summary>
    public void AdoptSession()
    {
        if (Frame.Session == Session)
            return;
        Session = Frame.Session;
        for (int kind = 0; kind < Kinds; kind++)
            lastSequence[kind] = -1;
        lastSequence[(int)FrameKind.Configuration] = Frame.Sequence;
    }

    /// <summary>True if <see cref="Frame"/> now holds a frame to act on; otherwise the cause is counted.</summary>
    public bool Admit(byte[]? bytes, int start, int length)
    {
        FrameReader frame = Frame;
        if (bytes == null || !frame.Read(bytes, start, length))
        {
            Counters.Corrupt++;
            return false;
        }

        int kind = (int)frame.Kind;
        if (frame.VehicleId != vehicleId || frame.Session != Session || kind >= Kinds || kind == (int)FrameKind.Lease)
        {
            // Any station may offer a configuration.
            if (frame.VehicleId == vehicleId && kind == (int)FrameKind.Configuration)
                return true;
            Counters.Foreign++;
            return false;
        }

        int ageUs = clock.NowUs - frame.StampUs;
        if (((ageUs > Limits.FrameAgeUs || ageUs < -Limits.FrameLeadUs) && !IsTimeless(frame))
            || ((frame.Sequence - lastSequence[kind] - 1 & 0xFFFF) >= 0x7FFF && RemembersSequence(kind)))
        {
            Counters.Stale++;
            return false;
        }

        lastSequence[kind] = frame.Sequence;
        lastTakenMs[kind] = clock.UptimeMs;
        return true;
    }

    // A station that configures need not know the vehicle's clock yet, and an abort that was held up on its way is still wanted.
    private static bool IsTimeless(FrameReader frame) => frame.Kind == FrameKind.Configuration
        || (frame.Kind == FrameKind.Command && frame.PayloadEnd > CommandLayout.Order && frame.Words[CommandLayout.Order] == (int)Order.Abort);

    private bool RemembersSequence(int kind) => lastSequence[kind] >= 0 && (kind < (int)FrameKind.Pose || clock.UptimeMs - lastTakenMs[kind] < SequenceMemoryMs);
}
