using System.Runtime.InteropServices;
using ICSharpCode.SharpZipLib.Checksum;

namespace Fsw.Harness.Model.Recordings.Bags.Containers;

/// <summary>MCAP, as https://mcap.dev/spec gives it. A record is a code, a length and a body.</summary>
internal sealed class McapFile(FileStream file) : BagFile(file)
{
    public const byte Header = 1, Footer = 2, Schema = 3, Channel = 4, Message = 5, Chunk = 6, MessageIndex = 7, ChunkIndex = 8, Statistics = 11, SummaryOffset = 14, DataEnd = 15;

    /// <summary>How an exported flight names its writer.</summary>
    public const string OwnWriter = "fsw";

    private const int HeadBytes = 9;

    private readonly Dictionary<ulong, (string Name, string Form, string Text)> _schemas = [];
    private readonly BlockBuffer _record = new(), _expanded = new();

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'M', (byte)'C', (byte)'A', (byte)'P', (byte)'0', (byte)'\r', (byte)'\n'];

    public override string Format => "MCAP";

    public override IEnumerable<BagMessage> Messages(Func<BagTopic, bool> wanted)
    {
        for (Source.Position = Magic.Length; Length - (Offset = Source.Position) >= HeadBytes;)
        {
            var head = new ByteCursor(_record.Read(Source, HeadBytes));
            var (code, size, left) = (head.Number(1), head.Number(8), (ulong)(Length - Source.Position));
            if (code is Footer or DataEnd && size <= 20)
                yield break;

            // A crash can leave zeros at a file's end.
            var isCut = size > left;
            if (code == 0 || (isCut && code != Chunk))
                break;
            if (code is not (Header or (>= Schema and <= Chunk)))
            {
                Source.Position += (long)size;
                continue;
            }

            var body = new ByteCursor(_record.Read(Source, (long)Math.Min(size, left)));
            if (code != Chunk)
            {
                if (Take(code, body) is { } message && wanted(message.Topic))
                    yield return message;
                continue;
            }

            for (var records = new ByteCursor(Expand(body, isCut)); records.Rest.Length >= (isCut ? HeadBytes : 1);)
            {
                (code, size) = (records.Number(1), records.Number(8));
                if (isCut && size > (ulong)records.Rest.Length)
                    break;
                if (Take(code, new(records.Take(size))) is { } message && wanted(message.Topic))
                    yield return message;
            }

            if (isCut)
                break;
        }

        NoteCut();
    }

    private ReadOnlyMemory<byte> Expand(ByteCursor chunk, bool isCut)
    {
        const int LongestHead = 44;
        if (isCut && chunk.Rest.Length < LongestHead)
            return default;
        chunk.Take(16);
        var (size, checksum, compression, packedSize) = (chunk.Number(8), chunk.Number(4), chunk.Text(), chunk.Number(8));
        var records = _expanded.Expand(compression, isCut ? chunk.Rest : chunk.Take(packedSize), isCut);
        if (isCut)
            return records;

        var crc = new Crc32();
        if (checksum != 0 && MemoryMarshal.TryGetArray(records, out var array))
            crc.Update(array);
        return (ulong)records.Length == size && (ulong)crc.Value == checksum ? records : throw new InvalidDataException("the chunk does not match its size and checksum");
    }

    private BagMessage? Take(ulong code, ByteCursor body)
    {
        if (code == Header)
            (_, Writer) = (body.Text(), body.Text());
        if (code is not (Schema or Channel or Message))
            return null;
        var id = body.Number(2);
        if (code == Message)
        {
            var (_, loggedNs, _) = (body.Number(4), body.Number(8), body.Number(8));
            return new(TopicOf(id) ?? throw new InvalidDataException($"a message is of channel {id}, which was not declared"), loggedNs * 1e-9m, body.Rest);
        }

        if (code == Schema)
        {
            _schemas[id] = (body.Text(), body.Text(), body.Text());
        }
        else if (TopicOf(id) is null)
        {
            var (type, form, definition) = _schemas.GetValueOrDefault(body.Number(2), ("no type", "", ""));
            Declare(id, BagTopic.OfRos(body.Text(), type, body.Text(), form, definition));
        }

        return null;
    }
}
