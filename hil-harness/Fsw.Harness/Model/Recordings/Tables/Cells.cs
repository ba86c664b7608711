namespace Fsw.Harness.Model.Recordings.Tables;

/// <summary>One line split into cells, without their quotes and outer spaces. It is reused from line to line.</summary>
/// <remarks>Sep cannot split at runs of spaces, and takes an inch mark in a title for the start of a quoted cell.</remarks>
internal sealed class Cells(char delimiter)
{
    public const char Spaces = ' ';

    private readonly List<Range> _ranges = [];
    private ReadOnlyMemory<char> _text;

    public int Count => _ranges.Count;

    /// <summary>Up to the last cell that is not blank.</summary>
    public int Filled
    {
        get
        {
            var count = Count;
            while (count > 0 && this[count - 1].IsEmpty)
                count--;
            return count;
        }
    }

    /// <summary>Blank past the end of the line.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < (uint)Count ? _text.Span[_ranges[column]].Trim() : default;

    /// <summary>False if the line ends inside quotes.</summary>
    public bool Split(ReadOnlyMemory<char> line)
    {
        _text = delimiter == Spaces ? line.Trim() : line;
        _ranges.Clear();
        var text = _text.Span;
        for (var start = 0; ; start++)
        {
            while (start < text.Length && (text[start] == ' ' || (text[start] == '\t' && delimiter != '\t')))
                start++;

            var quoted = start < text.Length && text[start] == '"';
            var close = quoted ? ClosingQuote(text, start) : start;
            if (close < 0)
            {
                _ranges.Add(start..);
                return false;
            }

            var length = delimiter == Spaces ? text[close..].IndexOfAny(' ', '\t') : text[close..].IndexOf(delimiter);
            var end = length < 0 ? text.Length : close + length;
            _ranges.Add(quoted && text[(close + 1)..end].IsWhiteSpace() ? (start + 1)..close : start..end);
            if (length < 0)
                return true;
            start = end;
        }
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString().Replace("\"\"", "\""))];

    private static int ClosingQuote(ReadOnlySpan<char> text, int open)
    {
        for (var i = open + 1; i < text.Length; i++)
        {
            if (text[i] == '"' && (++i == text.Length || text[i] != '"'))
                return i - 1;
        }

        return -1;
    }
}
