using System.Text;
using ICSharpCode.SharpZipLib.BZip2;
using K4os.Compression.LZ4.Streams;
using Microsoft.Data.Sqlite;
using ZstdSharp;

namespace Fsw.Harness.Tests.Model.Recordings.Bags;

/// <param name="Values">The fields in order, each of the C# type that has its size.</param>
internal sealed record Published(string Topic, string Type, string Definition, long ReceivedMs, object[] Values);

/// <summary>Writes small binary logs by their specifications.</summary>
internal static class LogWriter
{
    private const int ChunkMessages = 10;

    public static byte[] Packed(params object[] values) => [.. values.SelectMany(value => value switch
    {
        byte[] bytes => bytes,
        byte one => [one],
        string text => Counted(Encoding.UTF8.GetBytes(text)),
        ushort number => BitConverter.GetBytes(number),
        int number => BitConverter.GetBytes(number),
        long number => BitConverter.GetBytes(number),
        float number => BitConverter.GetBytes(number),
        _ => BitConverter.GetBytes((double)value),
    })];

    public static byte[] Cdr(object[] values, bool bigEndian = false)
    {
        List<byte> body = [];
        foreach (var value in values)
        {
            var bytes = Packed(value is string text ? text.Length + 1 : value);
            body.AddRange(new byte[(bytes.Length - body.Count % bytes.Length) % bytes.Length]);
            body.AddRange(bigEndian ? Enumerable.Reverse(bytes) : bytes);
            body.AddRange(value is string ? Encoding.UTF8.GetBytes($"{value}\0") : []);
        }

        return [0, (byte)(bigEndian ? 0 : 1), 0, 0, .. body];
    }

    public static byte[] Compressed(string compression, byte[] bytes)
    {
        if (compression is "" or "none")
            return bytes;
        var packed = new MemoryStream();
        using (Stream packing = compression switch { "zstd" => new CompressionStream(packed), "lz4" => LZ4Stream.Encode(packed), _ => new BZip2OutputStream(packed, 1) })
            packing.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] McapChunk(string compression, long size, byte[] packed) => McapRecord(6, 0L, 0L, size, 0, compression, (long)packed.Length, packed);

    public static byte[] McapOf(IEnumerable<byte[]> records) => [0x89, .. "MCAP0\r\n"u8, .. McapRecord(1, "ros2", ""), .. records.SelectMany(record => record), .. McapRecord(15, 0)];

    public static byte[] Mcap(IEnumerable<Published> messages, string compression = "", bool bigEndian = false, string form = "ros2msg") => McapOf(
        Chunks(
            messages,
            (id, first) => [.. McapRecord(3, (ushort)id, first.Type, form, first.Definition), .. McapRecord(4, (ushort)id, (ushort)id, first.Topic, "cdr", 0)],
            (id, message) => McapRecord(5, (ushort)id, 0, message.ReceivedMs * 1_000_000, 0L, Cdr(message.Values, bigEndian)))
        .Select(chunk => McapChunk(compression, chunk.Length, Compressed(compression, chunk))));

    /// <param name="crashed">With no index, and the last chunk's size not yet filled in.</param>
    public static byte[] Ros1(IEnumerable<Published> messages, string compression, bool crashed = false)
    {
        var chunks = Chunks(
            messages,
            (id, first) => Ros1Record(7, Fields(("type", Bare(first.Type)), ("message_definition", Bare(first.Definition))), ("conn", id), ("topic", Bare(first.Topic))),
            (id, message) => Ros1Record(2, Packed(message.Values), ("conn", id), ("time", Packed((int)(message.ReceivedMs / 1000), (int)(message.ReceivedMs % 1000 * 1_000_000))))).ToArray();
        byte[] body = [.. chunks.SelectMany((chunk, index) => crashed && index == chunks.Length - 1
            ? Packed(Ros1Record(5, [], ("compression", Bare(compression)), ("size", 0)), Compressed(compression, chunk))
            : Ros1Record(5, Compressed(compression, chunk), ("compression", Bare(compression)), ("size", chunk.Length)))];
        return Packed(Head(crashed ? 0 : Head(0).Length + body.Length), body);

        static byte[] Head(long indexAt) => Packed(Bare("#ROSBAG V2.0\n"), Ros1Record(3, [], ("index_pos", indexAt)));
    }

    public static byte[] Sqlite(IEnumerable<Published> messages, string compression = "")
    {
        using var scratch = new ScratchFolder();
        using (var database = new SqliteConnection($"Data Source={scratch.PathOf("bag.db3")};Pooling=False"))
        {
            database.Open();
            using var command = database.CreateCommand();
            var topics = messages.DistinctBy(message => message.Topic).ToList();
            command.CommandText = "PRAGMA page_size = 512; PRAGMA synchronous = OFF; BEGIN; CREATE TABLE topics(id INTEGER PRIMARY KEY, name, type, serialization_format);"
                + "CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id, timestamp, data);"
                + string.Concat(topics.Select((first, id) => $"INSERT INTO topics VALUES({id}, '{first.Topic}', '{first.Type}', 'cdr');"))
                + string.Concat(messages.Select(message => $"INSERT INTO messages VALUES(NULL, {topics.FindIndex(first => first.Topic == message.Topic)}, {message.ReceivedMs}000000, x'{Convert.ToHexString(Compressed(compression, Cdr(message.Values)))}');"))
                + "COMMIT;";
            command.ExecuteNonQuery();
        }

        return File.ReadAllBytes(scratch.PathOf("bag.db3"));
    }

    public static byte[] Ulog(string format, IEnumerable<object[]> samples)
    {
        return [.. "ULog"u8, 0x01, 0x12, 0x35, 1, .. new byte[8], .. Record('B', new byte[40]), .. Record('F', Bare(format)), .. Record('A', Packed((byte)0, (ushort)7, Bare(format.Split(':')[0]))),
            .. samples.SelectMany(sample => Record('D', Packed([(ushort)7, .. sample])))];

        static byte[] Record(char letter, byte[] body) => Packed((ushort)body.Length, (byte)letter, body);
    }

    private static byte[] Bare(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Counted(byte[] bytes) => Packed(bytes.Length, bytes);

    private static byte[] McapRecord(byte code, params object[] fields) => Packed(code, (long)Packed(fields).Length, Packed(fields));

    private static byte[] Fields(params (string Name, object Value)[] fields) => [.. fields.SelectMany(field => Counted(Packed(Bare($"{field.Name}="), field.Value)))];

    private static byte[] Ros1Record(byte code, byte[] data, params (string Name, object Value)[] fields) => Packed(Counted(Fields([("op", code), .. fields])), Counted(data));

    private static IEnumerable<byte[]> Chunks(IEnumerable<Published> messages, Func<int, Published, byte[]> declare, Func<int, Published, byte[]> write)
    {
        Dictionary<string, int> ids = [];
        return messages.Select(message => Packed(ids.TryAdd(message.Topic, ids.Count + 1) ? declare(ids.Count, message) : [], write(ids[message.Topic], message)))
            .Chunk(ChunkMessages).Select(records => Packed([.. records]));
    }
}
