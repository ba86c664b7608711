using System.Buffers.Binary;
using System.IO.Compression;

namespace Fsw.Harness.Flights.Logs;

/// <summary>Checks a log's opening, then gives its records one at a time.</summary>
internal sealed class RecordReader
{
    private readonly Stream _stream;
    private readonly string _name;
    private readonly bool _hasBlocks;
    private byte[]? _expanded;

    // What is left of the block that is being read.
    private ReadOnlyMemory<byte> _block;

    public RecordReader(Stream stream, string name)
    {
        (_stream, _name) = (stream, name);
        var opening = new byte[LogFormat.Magic.Length + sizeof(uint)];
        var count = stream.ReadAtLeast(opening, opening.Length, throwOnEndOfStream: false);
        if (count == 0)
            throw new InputException($"{name}: the file is empty.");
        if (!LogFormat.Magic.StartsWith(opening.AsSpan(0, Math.Min(count, LogFormat.Magic.Length))))
            throw new InputException($"{name}: this is not a flight log. `fsw run` writes one as flight.log.");

        var version = BinaryPrimitives.ReadUInt32LittleEndian(opening.AsSpan(LogFormat.Magic.Length));
        if (version > LogFormat.Version)
            throw new InputException($"{name}: the log has format {version}, newer than the format {LogFormat.Version} that this fsw reads. Update fsw.");
        if (version == 0 && count == opening.Length)
            throw Damaged("its format is given as 0");
        Start = End = count;
        _hasBlocks = version > LogFormat.PlainVersion;
    }

    /// <summary>The offset of the record last asked for.</summary>
    public long Start { get; private set; }

    /// <summary>The offset at which the last whole record ends.</summary>
    public long End { get; private set; }

    /// <summary>Null when no whole record is left.</summary>
    public (RecordKind Kind, byte[] Payload)? Next()
    {
        if (!_block.IsEmpty)
            return NextInBlock();
        Start = End;
        if (ReadChecked(sizeof(uint)) is not { } head || ReadChecked((int)(BinaryPrimitives.ReadUInt32LittleEndian(head) >> 8)) is not { } payload)
            return null;
        End += LogFormat.HeadBytes + payload.Length + LogFormat.ChecksumBytes;
        if (!_hasBlocks || (RecordKind)head[0] != RecordKind.Block)
            return ((RecordKind)head[0], payload);

        _expanded ??= new byte[LogFormat.MaxBlockBytes];
        _block = BrotliDecoder.TryDecompress(payload, _expanded, out var length) ? _expanded.AsMemory(0, length) : throw Damaged($"the block there does not expand to {LogFormat.MaxBlockBytes} bytes or fewer");
        return NextInBlock();
    }

    public void RequireEnd()
    {
        Start = End;
        if (!RestIsZeros())
            throw Damaged("there is more after its closing record");
    }

    public InputException Damaged(string cause) => new($"{_name}: the log is damaged at byte {Start}: {cause}.");

    private (RecordKind, byte[]) NextInBlock()
    {
        var rest = _block.Span;
        if (!BinaryPrimitives.TryReadUInt32LittleEndian(rest, out var head) || sizeof(uint) + (int)(head >> 8) is var end && end > rest.Length || (RecordKind)rest[0] != RecordKind.Cycle)
            throw Damaged("the block there does not hold whole cycles");
        _block = _block[end..];
        return (RecordKind.Cycle, rest[sizeof(uint)..end].ToArray());
    }

    private byte[]? ReadChecked(int length)
    {
        var bytes = new byte[length];
        Span<byte> checksum = stackalloc byte[LogFormat.ChecksumBytes];
        if (!Fill(bytes) || !Fill(checksum))
            return null;
        if (BinaryPrimitives.ReadUInt32LittleEndian(checksum) == LogFormat.Checksum(bytes))
            return bytes;

        // After a power cut, a file system may leave zeros where the last writes should be.
        return checksum[^1] == 0 && RestIsZeros() ? null : throw Damaged("the record there fails its checksum");
    }

    private bool Fill(Span<byte> bytes) => _stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;

    private bool RestIsZeros()
    {
        var block = new byte[1 << 12];
        while (_stream.Read(block) is > 0 and var count)
        {
            if (block.AsSpan(0, count).ContainsAnyExcept((byte)0))
                return false;
        }

        return true;
    }
}
