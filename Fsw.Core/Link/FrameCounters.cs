namespace Fsw.Core.Link;

/// <summary>Frames that changed nothing, by cause. Telemetry carries each count modulo 256.</summary>
public sealed class FrameCounters
{
    /// <summary>A wrong size, version or checksum.</summary>
    public int Corrupt;

    /// <summary>For another vehicle, or from another ground station's session.</summary>
    public int Foreign;

    /// <summary>Late, repeated or out of order.</summary>
    public int Stale;

    /// <summary>Out of range, not allowed in this mode, or one too many for a cycle.</summary>
    public int Refused;

    internal FrameCounters()
    {
    }
}
