using System.Buffers.Binary;
using System.IO.Compression;

namespace Fsw.Harness.Flights.Logs;

/// <summary>Writes a log's opening and frames its records. It owns the stream.</summary>
internal sealed class RecordWriter : IDisposable
{
    private const int BlockBytes = LogFormat.MaxBlockBytes / 4, Quality = 5, WindowBits = 20;

    private readonly BinaryWriter _file;
    private readonly MemoryStream? _block;

    /// <param name="compresses">Cycles then go into blocks, and reach the stream only when one is full.</param>
    public RecordWriter(Stream stream, bool compresses = false)
    {
        (_file, _block) = (new(stream), compresses ? new() : null);
        _file.Write(LogFormat.Magic);
        _file.Write(compresses ? LogFormat.Version : LogFormat.PlainVersion);
    }

    public void Write(RecordKind kind, ReadOnlySpan<byte> payload)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(payload.Length, LogFormat.MaxPayloadBytes);
        Span<byte> head = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32LittleEndian(head, (uint)kind | (uint)payload.Length << 8);
        if (_block is not null && kind == RecordKind.Cycle && payload.Length < BlockBytes)
        {
            _block.Write(head);
            _block.Write(payload);
            if (_block.Length >= BlockBytes)
                CloseBlock();
            return;
        }

        CloseBlock();
        WriteChecked(head);
        WriteChecked(payload);
    }

    public void Flush() => _file.Flush();

    public void Dispose()
    {
        using (_file)
        using (_block)
            CloseBlock();
    }

    private void CloseBlock()
    {
        if (_block is not { CanRead: true, Length: > 0 })
            return;
        var packed = new byte[BrotliEncoder.GetMaxCompressedLength((int)_block.Length)];
        BrotliEncoder.TryCompress(_block.GetBuffer().AsSpan(0, (int)_block.Length), packed, out var length, Quality, WindowBits);
        _block.SetLength(0);
        Write(RecordKind.Block, packed.AsSpan(0, length));
    }

    private void WriteChecked(ReadOnlySpan<byte> bytes)
    {
        _file.Write(bytes);
        _file.Write(LogFormat.Checksum(bytes));
    }
}
