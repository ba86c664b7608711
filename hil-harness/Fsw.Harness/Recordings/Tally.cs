namespace Fsw.Harness.Recordings;

/// <summary>Counts the rows that have one oddity, to tell of them in one note.</summary>
internal sealed class Tally(string what)
{
    private long _firstLine;

    public long Count { get; private set; }

    public IEnumerable<string> Notes => Count == 0 ? [] : [Count == 1 ? $"Line {_firstLine}: {what}" : $"Line {_firstLine} and {Count - 1} more: {what}"];

    public void Add(long line)
    {
        if (Count++ == 0)
            _firstLine = line;
    }
}
