using Fsw.Harness.Model.Recordings.Bags.Messages;

namespace Fsw.Harness.Model.Recordings.Bags.Containers;

/// <summary>PX4's ULog. A record is a length, a capital letter and a body.</summary>
internal sealed class UlogFile(FileStream file) : BagFile(file)
{
    private const int FileHeadBytes = 16;
    private const int HeadBytes = 3;
    private const ulong SyncMark = 0x2F731320250CBB12;

    private readonly MessageDefinitions _formats = new();
    private readonly BlockBuffer _record = new();

    public static ReadOnlySpan<byte> Magic => [(byte)'U', (byte)'L', (byte)'o', (byte)'g', 0x01, 0x12, 0x35];

    public override string Format => "a PX4 ULog";

    public override IEnumerable<BagMessage> Messages(Func<BagTopic, bool> wanted)
    {
        // What PX4 appends after a crash is a dump, and may start in the middle of a record.
        var (end, damaged, firstDamaged) = (Length, 0, 0L);
        for (Source.Position = FileHeadBytes; end - (Offset = Source.Position) >= HeadBytes;)
        {
            var head = new ByteCursor(_record.Read(Source, HeadBytes));
            var (size, letter) = ((long)head.Number(2), (char)head.Number(1));
            if (!char.IsAsciiLetterUpper(letter) || size == 0)
            {
                if (!SkipToSync())
                    break;
                firstDamaged = damaged++ == 0 ? Offset : firstDamaged;
                continue;
            }

            if (size > end - Source.Position)
                break;
            var body = new ByteCursor(_record.Read(Source, size));
            if (letter == 'D' && TopicOf(body.Number(2)) is { } topic && wanted(topic))
                yield return new(topic, null, body.Rest);
            else if (letter == 'F')
                _formats.AddUlog(body.RestAsText());
            else if (letter == 'A')
                Subscribe(body.Number(1), body.Number(2), body.RestAsText());
            else if (letter == 'B' && Offset == FileHeadBytes)
                end = AppendedAt(body);
        }

        if (damaged > 0)
            Notes.Add($"the log is damaged in {damaged} place{(damaged == 1 ? "" : "s")}, from byte {firstDamaged:N0}. It was read on from the next sync mark.");
        if (Offset != end)
            NoteCut();
    }

    private void Subscribe(ulong instance, ulong id, string name) => Declare(id, new(instance == 0 ? name : $"{name}_{instance}", name, _formats.Find(name), WireFormat.Ulog));

    private long AppendedAt(ByteCursor flags)
    {
        var (_, needed, offset) = (flags.Number(8), flags.Number(8), flags.Number(8));
        return needed > 1 ? throw new InvalidDataException("its flags ask for a newer reader of ULog") : needed == 1 && offset > 0 && offset < (ulong)Length ? (long)offset : Length;
    }

    private bool SkipToSync()
    {
        for (var last = 0UL; Source.ReadByte() is >= 0 and var next;)
        {
            if ((last = last << 8 | (byte)next) == SyncMark)
                return true;
        }

        return false;
    }
}
