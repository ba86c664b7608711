using System.Text.RegularExpressions;
using ZstdSharp;

namespace Fsw.Harness.Model.Recordings.Bags.Containers;

/// <summary>A binary log in one file, or in a folder of numbered parts. It can be read through many times.</summary>
internal sealed partial class Bag : IDisposable
{
    private const long LeastExpansionLimit = 1L << 28;
    private const long MaxExpansion = 200;

    private readonly string[] _parts;
    private readonly Dictionary<string, string> _expanded = [];

    public Bag(string path)
    {
        Path = path;
        _parts = FolderOf(path) is { } folder ? PartsIn(folder) : [path];
        if (_parts.Length > 1 && _parts.DistinctBy(part => PartName().Match(part).Result("${stem}.${kind}")).Count() > 1)
            throw Error($"the folder holds several logs. Name one: {string.Join(", ", _parts.Take(30).Select(System.IO.Path.GetFileName))}.");
    }

    public string Path { get; }

    /// <summary>This and the next three are known after a pass.</summary>
    public string Format { get; private set; } = "";

    public bool IsExportedFlight { get; private set; }

    public Dictionary<string, BagTopic> Topics { get; } = [];

    public Dictionary<string, string[]> NotesByPart { get; } = [];

    public double FractionRead { get; private set; }

    /// <summary>Whether the path is a binary log, a bag's folder, or the metadata.yaml in one.</summary>
    public static bool IsAt(string path)
    {
        try
        {
            if (FolderOf(path) is { } folder)
                return PartsIn(folder).Length > 0;

            // A pipe has no length, and a look into it would use up its first bytes.
            if ((File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is not FileInfo { Exists: true, Length: > 0 })
                return false;
            using var file = Open(path);
            return ReaderOf(file) is not null || Starts(file, BlockBuffer.ZstdMagic);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    public InputException Error(string cause) => new($"{Path}: {cause}");

    public IEnumerable<BagMessage> Messages(Func<BagTopic, bool> wanted)
    {
        foreach (var (index, part) in _parts.Index())
        {
            using var file = Guarded(part, null, () => OpenExpanded(part));
            if (ReaderOf(file) is not { } reader)
            {
                // A crash can leave the newest part empty.
                NotesByPart[part] = index > 0 && file.Length == 0 ? [$"{part} is empty."] : throw new InputException($"{part}: this is not a ROS bag, MCAP or ULog file.");
                continue;
            }

            using var messages = reader.Messages(wanted).GetEnumerator();
            var (next, length) = (new Func<bool>(messages.MoveNext), (double)file.Length);
            while (Guarded(part, reader, next))
            {
                FractionRead = (index + reader.Offset / length) / _parts.Length;
                yield return messages.Current;
            }

            Format = reader.Format + (_parts.Length > 1 ? $" of {_parts.Length} files" : "");
            IsExportedFlight = reader.Writer == McapFile.OwnWriter;
            NotesByPart.TryAdd(part, [.. reader.Notes.Select(note => $"{System.IO.Path.GetFileName(part)}: {note}")]);
            foreach (var topic in reader.Topics)
                Topics[topic.Name] = topic;
        }
    }

    public void Dispose()
    {
        foreach (var copy in _expanded.Values)
            File.Delete(copy);
    }

    private static string? FolderOf(string path) =>
        Directory.Exists(path) ? path : System.IO.Path.GetFileName(path) == "metadata.yaml" && File.Exists(path) ? System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path)) : null;

    /// <summary>In the order of their numbers. A part that is there both plain and compressed counts once.</summary>
    private static string[] PartsIn(string folder) =>
    [
        .. Directory.GetFiles(folder).Select(file => PartName().Match(file))
            .Where(name => name.Success && !System.IO.Path.GetFileName(name.Value).StartsWith('.') && !(name.Groups["packed"].Success && File.Exists(name.Value[..name.Groups["packed"].Index])))
            .OrderBy(name => name.Groups["number"].Value.PadLeft(9, '0'), StringComparer.Ordinal).ThenBy(name => name.Value, StringComparer.Ordinal).Select(name => name.Value),
    ];

    // ROS 1 adds .active to the part that it is writing, and a crash leaves it so.
    [GeneratedRegex(@"^(?<stem>.*?)(_(?<number>[0-9]{1,9}))?\.(?<kind>db3|mcap|bag)(\.active|(?<packed>\.zstd))?$", RegexOptions.Singleline)]
    private static partial Regex PartName();

    private static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);

    private static bool Starts(FileStream file, ReadOnlySpan<byte> magic)
    {
        Span<byte> first = stackalloc byte[magic.Length];
        return first[..RandomAccess.Read(file.SafeFileHandle, first, 0)].SequenceEqual(magic);
    }

    private static BagFile? ReaderOf(FileStream file) => !file.CanSeek ? null
        : Starts(file, McapFile.Magic) ? new McapFile(file)
        : Starts(file, Ros1BagFile.Magic) ? new Ros1BagFile(file)
        : Starts(file, SqliteBagFile.Magic) ? new SqliteBagFile(file)
        : Starts(file, UlogFile.Magic) ? new UlogFile(file) : null;

    private static T Guarded<T>(string part, BagFile? reader, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException or ZstdException)
        {
            throw new InputException($"{part}: {(reader is null or SqliteBagFile ? "the file" : $"the record at byte {reader.Offset:N0}")} cannot be read: {error.Message.TrimEnd('.')}.");
        }
    }

    /// <summary>SQLite needs a real file, so a part that is compressed as a whole, or ends inside a page, goes by a temporary copy.</summary>
    private FileStream OpenExpanded(string part)
    {
        if (_expanded.TryGetValue(part, out var copy))
            return Open(copy);
        using var file = Open(part);
        var isPacked = Starts(file, BlockBuffer.ZstdMagic);
        if (!isPacked && SqliteBagFile.BytesOfCutPage(file) == 0)
            return Open(part);

        using (var output = File.Open(_expanded[part] = System.IO.Path.GetTempFileName(), FileMode.Open))
        {
            using Stream expanding = isPacked ? new DecompressionStream(file, checkEndOfStream: false) : file;
            var (block, limit) = (new byte[1 << 16], Math.Max(LeastExpansionLimit, MaxExpansion * file.Length));
            while (expanding.Read(block) is > 0 and var count)
            {
                if (output.Position + count > limit)
                    throw new InvalidDataException($"it expands to more than {MaxExpansion} times its size. Expand it with zstd first");
                output.Write(block, 0, count);
            }

            output.Flush();
            output.SetLength(output.Length - SqliteBagFile.BytesOfCutPage(output));
        }

        return Open(_expanded[part]);
    }
}
