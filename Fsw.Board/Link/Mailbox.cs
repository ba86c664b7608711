namespace Fsw.Board.Link;

/// <summary>All that the control loop and the network's threads share. Each field has one writer, and the loop takes no lock.</summary>
internal sealed class Mailbox
{
    public const int Nobody = -1;

    public readonly FrameQueue Up = new();
    public readonly ReportQueue Down = new();

    // Written by the control loop.
    public int BootId, PeriodUs, LoadPercent, UplinkLagUs;

    /// <summary>The session that holds the board, or <see cref="Nobody"/>.</summary>
    public int Holder = Nobody;

    /// <summary>The valves may open.</summary>
    public bool Live;

    /// <summary>The last configuration that was offered needs more heap than there is.</summary>
    public bool HeapTooSmall;

    // Written by the network's threads.
    public bool Connected;

    /// <summary>Counts the connections that ended, so that the loop sees even a drop that is mended within a cycle.</summary>
    public int Disconnections;

    /// <summary>Counts the reports that could not be sent by any way.</summary>
    public int Unsent;

    /// <summary>The time that each thread has worked for. These wrap.</summary>
    public int BrokerBusyUs, DatagramBusyUs, SenderBusyUs;

    /// <summary>The newest claim's, which may have ended. Read <see cref="Channel"/>.</summary>
    public DatagramChannel? LastChannel;

    /// <summary>Null unless the present holder has given a key.</summary>
    public DatagramChannel? Channel => LastChannel is { } last && last.BootId == BootId && Holder != Nobody ? last : null;
}
