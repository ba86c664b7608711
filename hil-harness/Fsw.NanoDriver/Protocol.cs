namespace Fsw.NanoDriver;

/// <summary>What the driver is to do with a tape.</summary>
internal enum Job
{
    Replay,
    Time,
    WeighHeap,
    TimeBaseline,
    Count,
}

/// <summary>
/// What the harness and the driver agree on. They ship together, so it has no version. A tape is a
/// job, a number of repeats, and then records, none of which spans two parts. Numbers are 32 bits, little-endian.
/// </summary>
internal static class Protocol
{
    /// <summary>Part n of a tape is the Base64 text that this method returns, in the assembly and type Tape00, Tape01 and so on.</summary>
    public const string TapeName = "Tape", TapeMethod = "Text";

    /// <summary>Followed by the vehicle's id and the boot id.</summary>
    public const int BootRecord = -1;

    /// <summary>The tape goes on in the next part.</summary>
    public const int NextPartRecord = -2;

    /// <summary>Any record that is not negative is a cycle's number of frames, followed by its time, and each frame's length and bytes.</summary>
    public const int EndRecord = -3;

    /// <summary>Lines that the driver prints start with one of these.</summary>
    public const string ResultLine = "=", FlightFaultLine = "!", EndLine = "End of tape.";

    /// <summary>A timed job runs the empty loop for this many turns before each group of cycles.</summary>
    public const int UnitTurns = 1000, CyclesPerGroup = 8, MarksTimed = 10;
}
