using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Fsw.Harness.Device.Nano;

/// <summary>The header of an assembly in nanoFramework 1's format: CLR_RECORD_ASSEMBLY in the interpreter's source.</summary>
internal static class PeFile
{
    public const int HeaderBytes = 124;

    private const int HeaderCrcAt = 8, BodyCrcAt = 12, NativeChecksumAt = 20, TableStartsAt = 40, Tables = 16;

    public static bool HasMarker(ReadOnlySpan<byte> pe) => pe.Length >= HeaderBytes && pe.StartsWith("NFMRK1"u8);

    /// <summary>Of the native methods that the interpreter must have. Zero if it needs none.</summary>
    public static uint NativeChecksum(ReadOnlySpan<byte> pe) => BinaryPrimitives.ReadUInt32LittleEndian(pe[NativeChecksumAt..]);

    /// <summary>The last is the assembly's length.</summary>
    public static Span<int> TableStarts(byte[] pe) => MemoryMarshal.Cast<byte, int>(pe.AsSpan(TableStartsAt, Tables * sizeof(int)));

    /// <summary>Renews both CRCs after a change. The interpreter passes over an assembly with a wrong one.</summary>
    public static void Seal(byte[] pe)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(pe.AsSpan(BodyCrcAt), Crc(pe.AsSpan(HeaderBytes..TableStarts(pe)[^1])));
        BinaryPrimitives.WriteUInt32LittleEndian(pe.AsSpan(HeaderCrcAt), 0);
        BinaryPrimitives.WriteUInt32LittleEndian(pe.AsSpan(HeaderCrcAt), Crc(pe.AsSpan(..HeaderBytes)));
    }

    /// <summary>CRC-32 with the high bit first, from zero and with no final inversion.</summary>
    private static uint Crc(ReadOnlySpan<byte> bytes)
    {
        var crc = 0u;
        foreach (var value in bytes)
        {
            crc ^= (uint)value << 24;
            for (var bit = 0; bit < 8; bit++)
                crc = crc << 1 ^ (crc >> 31) * 0x04C11DB7;
        }

        return crc;
    }
}
