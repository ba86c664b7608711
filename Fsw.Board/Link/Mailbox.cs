namespace Fsw.Board.Link;

/// <summary>All that the control loop and the link share. Each field has one writer, and the loop takes no lock.</summary>
internal sealed class Mailbox
{
    public readonly FrameQueue Up = new();
    public readonly ReportQueue Down = new();

    public bool Connected;

    /// <summary>Counts the connections that ended, so that the loop sees even a drop that is mended within a cycle.</summary>
    public int Disconnections;

    /// <summary>Counts the reports that the MQTT client would not take.</summary>
    public int Unsent;
}
