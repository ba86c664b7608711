using System.Buffers.Binary;
using System.Text;

namespace Fsw.Harness.Model.Recordings.Bags.Containers;

/// <summary>Takes little-endian fields from the front of a record.</summary>
internal sealed class ByteCursor(ReadOnlyMemory<byte> bytes)
{
    public ReadOnlyMemory<byte> Rest { get; private set; } = bytes;

    public ReadOnlyMemory<byte> Take(ulong count)
    {
        if (count > (ulong)Rest.Length)
            throw new InvalidDataException("a field runs past its end");
        var taken = Rest[..(int)count];
        Rest = Rest[(int)count..];
        return taken;
    }

    public ulong Number(int size)
    {
        Span<byte> whole = stackalloc byte[8];
        Take((ulong)size).Span.CopyTo(whole);
        return BinaryPrimitives.ReadUInt64LittleEndian(whole);
    }

    /// <summary>Bytes that follow their count, which takes four.</summary>
    public ReadOnlyMemory<byte> Counted() => Take(Number(4));

    public string Text() => Encoding.UTF8.GetString(Counted().Span);

    public string RestAsText() => Encoding.UTF8.GetString(Rest.Span);
}
