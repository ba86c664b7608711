using System.Text;

namespace Fsw.Harness.Model.Recordings.Bags.Containers;

/// <summary>ROS 1's bag, format 2.0. A record is a header of name=value fields and then data, each after its length.</summary>
internal sealed class Ros1BagFile(FileStream file) : BagFile(file)
{
    private const ulong Message = 2, BagHeader = 3, Chunk = 5, Connection = 7;

    private readonly BlockBuffer _header = new(), _data = new(), _expanded = new();

    public static ReadOnlySpan<byte> Magic => "#ROSBAG V2.0\n"u8;

    public override string Format => "a ROS 1 bag";

    public override IEnumerable<BagMessage> Messages(Func<BagTopic, bool> wanted)
    {
        var indexAt = 0UL;
        for (Source.Position = Magic.Length; NextLength(out var headerSize);)
        {
            // All is in the chunks, so the index at the end adds nothing.
            if (indexAt == (ulong)Offset)
                yield break;
            var header = _header.Read(Source, headerSize);
            var size = (long)new ByteCursor(_data.Read(Source, 4)).Number(4);
            var (code, left) = (Named(header, "op").Number(1), Length - Source.Position);
            if (code == Chunk)
            {
                // A recorder gives a chunk its size only on closing it.
                var isCut = size > left || (size == 0 && indexAt == 0);
                var records = _expanded.Expand(Named(header, "compression").RestAsText(), _data.Read(Source, isCut ? left : size), isCut);
                foreach (var message in InChunk(new(records), isCut).Where(message => wanted(message.Topic)))
                    yield return message;
                if (isCut)
                    break;
            }
            else if (size > left)
            {
                break;
            }
            else if (Take(header, _data.Read(Source, size)) is { } message && wanted(message.Topic))
            {
                yield return message;
            }

            if (code == BagHeader)
                indexAt = Named(header, "index_pos").Number(8);
        }

        if (indexAt != (ulong)Offset)
            NoteCut();
    }

    private static ByteCursor Named(ReadOnlyMemory<byte> header, string name)
    {
        for (var fields = new ByteCursor(header); !fields.Rest.IsEmpty;)
        {
            var field = fields.Counted();
            if (field.Span.IndexOf((byte)'=') == name.Length && Ascii.Equals(field.Span[..name.Length], name))
                return new(field[(name.Length + 1)..]);
        }

        throw new InvalidDataException($"it has no field '{name}'");
    }

    private static bool HasWholeRecord(ByteCursor records) =>
        records.Rest.Length >= 4 && records.Number(4) is > 0 and var header && header + 4 <= (ulong)records.Rest.Length
        && !records.Take(header).IsEmpty && records.Number(4) <= (ulong)records.Rest.Length;

    /// <summary>False at the file's end, at zeros that a crash left, and where the header is not whole.</summary>
    private bool NextLength(out long size)
    {
        size = Length - (Offset = Source.Position) >= 4 ? (long)new ByteCursor(_header.Read(Source, 4)).Number(4) : 0;
        return size > 0 && size + 4 <= Length - Source.Position;
    }

    private IEnumerable<BagMessage> InChunk(ByteCursor records, bool isCut)
    {
        while (isCut ? HasWholeRecord(new(records.Rest)) : !records.Rest.IsEmpty)
        {
            if (Take(records.Counted(), records.Counted()) is { } message)
                yield return message;
        }
    }

    private BagMessage? Take(ReadOnlyMemory<byte> header, ReadOnlyMemory<byte> data)
    {
        var code = Named(header, "op").Number(1);
        if (code is not (Message or Connection))
            return null;
        var id = Named(header, "conn").Number(4);
        if (code == Message)
        {
            var time = Named(header, "time");
            return new(TopicOf(id) ?? throw new InvalidDataException($"a message is of connection {id}, which was not declared"), time.Number(4) + time.Number(4) * 1e-9m, data);
        }

        if (TopicOf(id) is null)
            Declare(id, BagTopic.OfRos(Named(header, "topic").RestAsText(), Named(data, "type").RestAsText(), "ros1", "ros1msg", Named(data, "message_definition").RestAsText()));
        return null;
    }
}
