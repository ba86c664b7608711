using System.Buffers.Binary;
using System.Text;

namespace Fsw.Harness.Live.Trackers;

/// <summary>Reads a packet from front to back. To read past its end is a <see cref="FormatException"/>.</summary>
internal sealed class PacketReader(ReadOnlyMemory<byte> packet, bool bigEndian = false)
{
    private ReadOnlyMemory<byte> _rest = packet;

    public int Left => _rest.Length;

    public ReadOnlyMemory<byte> Take(long count)
    {
        if (count < 0 || count > Left)
            throw new FormatException("it ends too soon");
        var taken = _rest[..(int)count];
        _rest = _rest[(int)count..];
        return taken;
    }

    public PacketReader Part(long count) => new(Take(count), bigEndian);

    public int ReadUInt16() => bigEndian ? BinaryPrimitives.ReadUInt16BigEndian(Take(2).Span) : BinaryPrimitives.ReadUInt16LittleEndian(Take(2).Span);

    public int ReadInt32() => bigEndian ? BinaryPrimitives.ReadInt32BigEndian(Take(4).Span) : BinaryPrimitives.ReadInt32LittleEndian(Take(4).Span);

    public long ReadInt64() => bigEndian ? BinaryPrimitives.ReadInt64BigEndian(Take(8).Span) : BinaryPrimitives.ReadInt64LittleEndian(Take(8).Span);

    public double ReadSingle() => BitConverter.Int32BitsToSingle(ReadInt32());

    public double ReadDouble() => BitConverter.Int64BitsToDouble(ReadInt64());

    public Vec3 ReadSingles() => new(ReadSingle(), ReadSingle(), ReadSingle());

    public Vec3 ReadDoubles() => new(ReadDouble(), ReadDouble(), ReadDouble());

    /// <summary>How many items follow. No count can then make a loop longer than the packet.</summary>
    public int ReadCount() => ReadInt32() is >= 0 and var count && count <= Left ? count : throw new FormatException("it counts more than it holds");

    /// <summary>Up to a zero byte, or to the end.</summary>
    public string ReadText()
    {
        var length = _rest.Span.IndexOf((byte)0);
        return Encoding.UTF8.GetString(length < 0 ? Take(Left).Span : Take(length + 1).Span[..^1]);
    }

    /// <summary>A count, and then that many items.</summary>
    public void ReadEach(Action<PacketReader> item)
    {
        for (var count = ReadCount(); count > 0; count--)
            item(this);
    }
}
