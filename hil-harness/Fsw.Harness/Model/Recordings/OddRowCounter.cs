namespace Fsw.Harness.Model.Recordings;

/// <summary>Counts the rows that have one oddity, to tell of them in one note.</summary>
internal sealed class OddRowCounter(string what)
{
    public long? FirstLine { get; private set; }

    public long Count { get; private set; }

    public IEnumerable<string> Notes => NotesBy("Line");

    public IEnumerable<string> NotesBy(string counted) => Count == 0 ? [] : [Count == 1 ? $"{counted} {FirstLine}: {what}" : $"{counted} {FirstLine} and {Count - 1} more: {what}"];

    public void Add(long line)
    {
        FirstLine ??= line;
        Count++;
    }
}
