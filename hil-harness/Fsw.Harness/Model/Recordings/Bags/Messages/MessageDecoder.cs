using System.Buffers.Binary;
using System.Text;

namespace Fsw.Harness.Model.Recordings.Bags.Messages;

internal enum WireFormat
{
    /// <summary>ROS 1: little-endian, with nothing between fields.</summary>
    Packed,

    /// <summary>The same, but padding at the end is left out.</summary>
    Ulog,

    /// <summary>ROS 2: either byte order, with each number at a multiple of its size.</summary>
    Cdr,
}

/// <summary>Turns one message's bytes into values.</summary>
internal sealed class MessageDecoder
{
    private const int MaxValues = 1 << 18;
    private const int MaxDepth = 32;

    // A longer array of numbers is an image or a scan, and is passed over.
    private const int MaxKeptNumbers = 64;

    private readonly ReadOnlyMemory<byte> _bytes;
    private readonly WireFormat _format;
    private readonly bool _isBigEndian;
    private readonly int _maxAlignment = 1;
    private int _at;
    private long _values;

    private MessageDecoder(ReadOnlyMemory<byte> bytes, WireFormat format)
    {
        (_bytes, _format) = (bytes, format);
        if (format != WireFormat.Cdr)
            return;
        if (bytes.Span is not [0, (0 or 1 or 6 or 7) and var kind, _, _, ..])
            throw new InvalidDataException("it is not in plain CDR");
        (_bytes, _isBigEndian, _maxAlignment) = (bytes[4..], kind % 2 == 0, kind < 6 ? 8 : 4);
    }

    /// <exception cref="InvalidDataException">The bytes do not fit the type.</exception>
    public static DecodedMessage Decode(MessageType type, ReadOnlyMemory<byte> bytes, WireFormat format)
    {
        var decoder = new MessageDecoder(bytes, format);
        var message = decoder.Message(type, 0);

        // CDR may be padded, and the common types' layouts stop early. Elsewhere, bytes left over mean a wrong definition or damage.
        return format == WireFormat.Cdr || decoder._at == bytes.Length ? message : throw new InvalidDataException("it is longer than its type");
    }

    private static double Number(MessageField field, ulong bits) => field.Kind switch
    {
        FieldKind.Real => field.Bytes == 4 ? BitConverter.UInt32BitsToSingle((uint)bits) : BitConverter.UInt64BitsToDouble(bits),
        FieldKind.Signed => (long)bits << (64 - 8 * field.Bytes) >> (64 - 8 * field.Bytes),
        _ => bits,
    };

    private DecodedMessage Message(MessageType type, int depth)
    {
        Spend(depth > MaxDepth ? long.MaxValue / 2 : type.Fields.Length);
        if (type.Fields.Length == 0 && _format == WireFormat.Cdr)
            Take(1);
        var values = new object?[type.Fields.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var field = type.Fields[i];
            if (_format != WireFormat.Ulog || _at < _bytes.Length || !field.Name.StartsWith("_padding", StringComparison.Ordinal))
                values[i] = field.Count is { } count ? Items(field, count == MessageField.Counted ? (long)Bits(4) : count, depth) : Single(field, depth);
        }

        return new(type, values);
    }

    private object[]? Items(MessageField field, long count, int depth)
    {
        if (field.IsNumber && count > MaxKeptNumbers)
        {
            Align(field.Bytes);
            Take(count * field.Bytes);
            return null;
        }

        Spend(count);
        var items = new object[count];
        for (var i = 0; i < count; i++)
            items[i] = Single(field, depth);
        return items;
    }

    private object Single(MessageField field, int depth) => field.Kind switch
    {
        FieldKind.Nested => Message(field.Nested!, depth + 1),
        FieldKind.Text => Encoding.UTF8.GetString(Take((long)Bits(4)).TrimEnd((byte)0)),
        _ => (object)Number(field, Bits(field.Bytes)),
    };

    private ulong Bits(int size)
    {
        Align(size);
        Span<byte> bytes = stackalloc byte[8];
        Take(size).CopyTo(bytes);
        if (_isBigEndian)
            bytes[..size].Reverse();
        return BinaryPrimitives.ReadUInt64LittleEndian(bytes);
    }

    private void Align(int size) => Take(-_at & (Math.Min(size, _maxAlignment) - 1));

    private ReadOnlySpan<byte> Take(long count)
    {
        if (count > _bytes.Length - _at)
            throw new InvalidDataException("it is shorter than its type needs");
        _at += (int)count;
        return _bytes.Span[(_at - (int)count).._at];
    }

    private void Spend(long values)
    {
        if ((_values += values) > MaxValues)
            throw new InvalidDataException($"it holds more than the limit of {MaxValues:N0} values");
    }
}
