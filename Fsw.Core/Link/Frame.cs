namespace Fsw.Core.Link;

/// <summary>
/// What all frames share: little-endian 32-bit words, three of header, then the payload, then a
/// checksum. docs/frames.md has every layout.
/// </summary>
internal static class Frame
{
    public const int Magic = 0xF5;
    public const int Version = 1;
    public const int HeaderWords = 3;
    public const int MaxWords = 64;
    public const int UplinkKinds = (int)FrameKind.Law + 1;

    // Counts per SI unit. Radians use the same scales as metres.
    public const float PerMetre = 1e5f;
    public const float PerMetrePerS = 1e6f;
    public const float PerMetrePerS2 = 1e8f;

    public const int MaxPositionCounts = (int)Limits.PositionM * (int)PerMetre;
    public const int MaxSpeedCounts = (int)Limits.SpeedMPerS * (int)PerMetrePerS;

    /// <summary>Odd, so that each step of the checksum is one-to-one.</summary>
    public const uint ChecksumFactor = 0x9E3779B9;

    public static int FirstWord(FrameKind kind, int vehicleId) => Magic | Version << 8 | (int)kind << 16 | vehicleId << 24;

    public static int SecondWord(int session, int sequence) => session & 0xFFFF | sequence << 16;

    /// <summary>
    /// A multiply and shift per word, at a tenth of a byte-wise CRC's cost on the interpreter. Any
    /// damage within one word is always caught; other damage escapes about once in 2³².
    /// Each word's shift is put off to the next step, which makes a step one expression. Reading and writing repeat it, to save a pass.
    /// </summary>
    public static int Checksum(int[] words, int count)
    {
        uint sum = (uint)count;
        for (int i = 0; i < count; i++)
            sum = (sum ^ sum >> 15 ^ (uint)words[i]) * ChecksumFactor;
        return (int)(sum ^ sum >> 15);
    }

    /// <summary>Fills <paramref name="bytes"/> from the words, and ends it with their checksum.</summary>
    public static void Seal(int[] words, byte[] bytes)
    {
        int last = (bytes.Length >> 2) - 1;
        words[last] = Checksum(words, last);
        for (int i = 0; i <= last; i++)
            Put(bytes, i << 2, words[i]);
    }

    /// <summary>The library's <c>BitConverter.GetBytes</c> allocates.</summary>
    public static void Put(byte[] bytes, int at, int word)
    {
        bytes[at] = (byte)word;
        bytes[at + 1] = (byte)(word >> 8);
        bytes[at + 2] = (byte)(word >> 16);
        bytes[at + 3] = (byte)(word >> 24);
    }
}

internal enum FrameKind
{
    Configuration = 0,
    Command = 1,
    Pose = 2,
    Bodies = 3,
    Goal = 4,

    /// <summary>Taken by the board, not by the flight computer.</summary>
    Lease = 5,

    /// <summary>Its payload is for the configured law to read.</summary>
    Law = 6,

    /// <summary>This and all that follow but telemetry are the board's own. docs/link.md has them.</summary>
    DatagramKey = 7,
    UpDatagram = 8,
    Telemetry = 64,
    Report = 65,
    Health = 66,
    DownDatagram = 67,
}
