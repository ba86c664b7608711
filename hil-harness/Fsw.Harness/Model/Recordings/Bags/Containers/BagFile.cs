namespace Fsw.Harness.Model.Recordings.Bags.Containers;

/// <summary>One pass through one file of a binary log, from its front, with no use of an index.</summary>
internal abstract class BagFile(FileStream file)
{
    private const int MaxTopics = 1 << 16;

    private readonly Dictionary<ulong, BagTopic> _topics = [];

    public abstract string Format { get; }

    public IEnumerable<BagTopic> Topics => _topics.Values;

    public List<string> Notes { get; } = [];

    /// <summary>The program that wrote it, if the file says.</summary>
    public string? Writer { get; protected set; }

    /// <summary>Where the current record starts.</summary>
    public long Offset { get; protected set; }

    protected FileStream Source => file;

    protected long Length { get; } = file.Length;

    /// <exception cref="InvalidDataException">The record at <see cref="Offset"/> is damaged.</exception>
    public abstract IEnumerable<BagMessage> Messages(Func<BagTopic, bool> wanted);

    protected BagTopic? TopicOf(ulong id) => _topics.GetValueOrDefault(id);

    protected void Declare(ulong id, BagTopic topic)
    {
        _topics[id] = topic;
        if (_topics.Count > MaxTopics)
            throw new InvalidDataException($"there are more than the limit of {MaxTopics:N0} topics");
    }

    protected void NoteCut() => Notes.Add($"the log is cut short, in the record at byte {Offset:N0} of {Length:N0}. The whole messages before the cut were read.");
}
