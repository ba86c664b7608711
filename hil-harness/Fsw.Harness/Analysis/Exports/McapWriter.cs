using System.Text;
using ICSharpCode.SharpZipLib.Checksum;
using ZstdSharp;
using static Fsw.Harness.Model.Recordings.Bags.Containers.McapFile;

namespace Fsw.Harness.Analysis.Exports;

/// <summary>Writes ROS 2 messages as MCAP (https://mcap.dev/spec): zstd chunks, each with its index, and a summary. Times must not go back.</summary>
internal sealed class McapWriter : IDisposable
{
    private const int ChunkBytes = 1 << 20, MessageHeadBytes = 22;
    private const string Compression = "zstd";

    private readonly MemoryStream _records = new();
    private readonly BinaryWriter _file, _chunk;
    private readonly Compressor _compressor = new(level: 1);
    private readonly OrderedDictionary<string, object[]> _schemas = [];
    private readonly OrderedDictionary<string, WrittenChannel> _channels = [];
    private readonly List<object[]> _chunkIndexes = [];
    private long? _firstNs, _chunkFirstNs;
    private long _lastNs;

    public McapWriter(Stream stream)
    {
        (_file, _chunk) = (new(stream, Encoding.UTF8, leaveOpen: true), new(_records));
        _file.Write(Magic);
        Record(_file, Header, "ros2", OwnWriter);
    }

    private long Position => _file.BaseStream.Position;

    /// <param name="type">One of <see cref="RosSchemas"/>.</param>
    public void Write(string topic, string type, long timeNs, ReadOnlySpan<byte> message)
    {
        var channel = _channels.GetValueOrDefault(topic) ?? Declare(topic, type);
        (_firstNs, _chunkFirstNs, _lastNs) = (_firstNs ?? timeNs, _chunkFirstNs ?? timeNs, timeNs);
        channel.InChunk.AddRange([timeNs, _records.Position]);
        _chunk.Write(Message);
        _chunk.Write((long)MessageHeadBytes + message.Length);
        _chunk.Write(channel.Id);
        _chunk.Write((uint)channel.Count++);
        _chunk.Write(timeNs);
        _chunk.Write(timeNs);
        _chunk.Write(message);
        if (_records.Length >= ChunkBytes)
            EndChunk();
    }

    /// <summary>Each chunk has a checksum. The zeros here say that the whole and the summary have none.</summary>
    public void Finish()
    {
        EndChunk();
        Record(_file, DataEnd, 0);

        var counts = Pack([.. _channels.Values.SelectMany(channel => new object[] { channel.Id, channel.Count })]);
        object[] statistics = [_channels.Values.Sum(channel => channel.Count), (ushort)_schemas.Count, _channels.Count, 0, 0, _chunkIndexes.Count, _firstNs ?? 0, _lastNs, counts.Length, counts];
        (byte Code, IEnumerable<object[]> Records)[] groups = [(Schema, _schemas.Values), (Channel, _channels.Values.Select(channel => channel.Fields)), (Statistics, [statistics]), (ChunkIndex, _chunkIndexes)];
        var (summaryAt, offsets) = (Position, new List<object[]>());
        foreach (var (code, records) in groups)
        {
            var groupAt = Position;
            foreach (var fields in records)
                Record(_file, code, fields);
            offsets.Add([code, groupAt, Position - groupAt]);
        }

        var offsetsAt = Position;
        offsets.ForEach(fields => Record(_file, SummaryOffset, fields));
        Record(_file, Footer, summaryAt, offsetsAt, 0);
        _file.Write(Magic);
    }

    public void Dispose()
    {
        _compressor.Dispose();
        _chunk.Dispose();
        _records.Dispose();
        _file.Dispose();
    }

    private static void Record(BinaryWriter writer, byte code, params object[] fields)
    {
        var body = Pack(fields);
        writer.Write(code);
        writer.Write(body.LongLength);
        writer.Write(body);
    }

    /// <summary>A number takes the width of its type, and text has its length before it.</summary>
    private static byte[] Pack(params object[] fields)
    {
        using var packed = new MemoryStream();
        foreach (var field in fields)
        {
            packed.Write(field switch
            {
                byte number => [number],
                ushort number => BitConverter.GetBytes(number),
                int number => BitConverter.GetBytes(number),
                long number => BitConverter.GetBytes(number),
                string text => Pack(Encoding.UTF8.GetByteCount(text), Encoding.UTF8.GetBytes(text)),
                _ => (byte[])field,
            });
        }

        return packed.ToArray();
    }

    private WrittenChannel Declare(string topic, string type)
    {
        if (_schemas.TryAdd(type, [(ushort)(_schemas.Count + 1), RosSchemas.FullName(type), "ros2msg", RosSchemas.Definition(type)]))
            Record(_chunk, Schema, _schemas[type]);

        // rosbag2 looks for this key. Left empty, it plays the topic with the default quality of service.
        var (id, metadata) = ((ushort)(_channels.Count + 1), Pack("offered_qos_profiles", ""));
        var channel = _channels[topic] = new(id, [id, _schemas[type][0], topic, "cdr", metadata.Length, metadata]);
        Record(_chunk, Channel, channel.Fields);
        return channel;
    }

    private void EndChunk()
    {
        if (_chunkFirstNs is not { } firstNs)
            return;

        var (records, crc, chunkAt) = (new ArraySegment<byte>(_records.GetBuffer(), 0, (int)_records.Length), new Crc32(), Position);
        var packed = _compressor.Wrap(records.AsSpan()).ToArray();
        crc.Update(records);
        Record(_file, Chunk, firstNs, _lastNs, _records.Length, (int)crc.Value, Compression, packed.LongLength, packed);

        var (indexAt, places) = (Position, new List<object>());
        foreach (var channel in _channels.Values.Where(channel => channel.InChunk.Count > 0))
        {
            places.AddRange([channel.Id, Position]);
            Record(_file, MessageIndex, [channel.Id, sizeof(long) * channel.InChunk.Count, .. channel.InChunk]);
            channel.InChunk.Clear();
        }

        var indexes = Pack([.. places]);
        _chunkIndexes.Add([firstNs, _lastNs, chunkAt, indexAt - chunkAt, indexes.Length, indexes, Position - indexAt, Compression, packed.LongLength, _records.Length]);
        _records.SetLength(0);
        _chunkFirstNs = null;
    }

    private sealed record WrittenChannel(ushort Id, object[] Fields)
    {
        public long Count { get; set; }

        /// <summary>The time and the offset of each of its messages in the open chunk, by turns.</summary>
        public List<long> InChunk { get; } = [];
    }
}
