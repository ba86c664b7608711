using System.Buffers.Binary;
using System.Numerics;

namespace Fsw.Harness.Flights.Logs;

/// <summary>The numbers are stored, so they never change.</summary>
internal enum RecordKind : byte
{
    Header = 1,
    Boot = 2,
    Cycle = 3,
    End = 4,
    Gap = 5,

    /// <summary>Holds other records, compressed.</summary>
    Block = 6,
}

/// <summary>What the log's writer and reader share. docs/results.md has the layout.</summary>
internal static class LogFormat
{
    public const string FileName = "flight.log";
    public const uint Version = 2;

    /// <summary>The format of a log without blocks, which release 1.0 can read.</summary>
    public const uint PlainVersion = 1;

    /// <summary>What a block may expand to. The writer fills a quarter of that.</summary>
    public const int MaxBlockBytes = 1 << 22;

    /// <summary>A record's kind and length, and their own checksum: a damaged length must not pass for a log cut short.</summary>
    public const int HeadBytes = 8;

    public const int ChecksumBytes = 4;
    public const int MaxPayloadBytes = (1 << 24) - 1;

    public static ReadOnlySpan<byte> Magic => "FSWLOG\r\n"u8;

    /// <summary>CRC-32C.</summary>
    public static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (var last in bytes)
            crc = BitOperations.Crc32C(crc, last);
        return ~crc;
    }
}
