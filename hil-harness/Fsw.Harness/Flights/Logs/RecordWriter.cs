using System.Buffers.Binary;

namespace Fsw.Harness.Flights.Logs;

/// <summary>Writes a log's opening and frames its records. It owns the stream.</summary>
internal sealed class RecordWriter : IDisposable
{
    private readonly BinaryWriter _file;

    public RecordWriter(Stream stream)
    {
        _file = new(stream);
        _file.Write(LogFormat.Magic);
        _file.Write(LogFormat.Version);
    }

    public void Write(RecordKind kind, ReadOnlySpan<byte> payload)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(payload.Length, LogFormat.MaxPayloadBytes);
        Span<byte> head = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32LittleEndian(head, (uint)kind | (uint)payload.Length << 8);
        WriteChecked(head);
        WriteChecked(payload);
    }

    public void Flush() => _file.Flush();

    public void Dispose() => _file.Dispose();

    private void WriteChecked(ReadOnlySpan<byte> bytes)
    {
        _file.Write(bytes);
        _file.Write(LogFormat.Checksum(bytes));
    }
}
