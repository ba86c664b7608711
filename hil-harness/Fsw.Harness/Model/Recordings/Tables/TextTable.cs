using System.Globalization;
using System.Text.RegularExpressions;

namespace Fsw.Harness.Model.Recordings.Tables;

/// <summary>
/// Streams a delimited text file however it was saved. Look through <see cref="Head"/> for the header, or ask
/// <see cref="TableHeader"/> to, then <see cref="SkipThrough"/> it and <see cref="Read"/> row by row. Empty rows are passed over.
/// </summary>
internal sealed partial class TextTable : IDisposable
{
    public const int HeadRows = 200;

    private const int HeadCharacters = 1 << 21;
    private const int MaxLinesInACell = 50;
    private const int MaxNumberLength = 64;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> NoValue =
        new HashSet<string>(["", "nan", "-nan", "-nan(ind)", "na", "n/a", "#n/a", "null", "none", "-", "--"], StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly LineReader _lines;
    private readonly Func<TextLine?> _next;
    private readonly Dialect _dialect;
    private readonly Cells _cells;
    private readonly Queue<TextLine> _ahead = [];
    private readonly char[] _number = new char[MaxNumberLength];

    private TextTable(string path, LineReader lines)
    {
        (Path, _lines, _next) = (path, lines, lines.Next);
        HeadIsAll = ReadAhead();
        if (EchoedMessages.Match([.. _ahead]))
        {
            Queue<TextLine> seen = new(_ahead);
            var rows = new EchoedMessages(path, () => seen.TryDequeue(out var line) ? line : lines.Next()).Rows().GetEnumerator();
            _next = () => rows.MoveNext() ? rows.Current : null;
            _ahead.Clear();
            (IsEchoed, HeadIsAll) = (true, ReadAhead());
        }

        _dialect = new([.. _ahead]);
        _cells = new(_dialect.Delimiter);
        List<(TextLine Line, TextRow Row)> head = [];
        while (_ahead.Count > 0 && NextRow() is { } line)
            head.Add((line, Row()));
        head.ForEach(entry => _ahead.Enqueue(entry.Line));
        Head = [.. head.Select(entry => entry.Row)];
        if (Head.Count == 0)
            throw new InputException($"{path}: the file is empty.");
    }

    public string Path { get; }

    /// <summary>The first rows, with any titles and comments. <see cref="Read"/> starts from the first of them.</summary>
    public IReadOnlyList<TextRow> Head { get; }

    public bool HeadIsAll { get; }

    /// <summary>The rows were made from <see cref="EchoedMessages"/>.</summary>
    public bool IsEchoed { get; }

    public char Delimiter => _dialect.Delimiter;

    public double FractionRead => _lines.FractionRead;

    /// <summary>Where the current row starts, counted from 1.</summary>
    public long Line { get; private set; }

    /// <summary>False if the file stops in the current row, with no line end.</summary>
    public bool LineEnded { get; private set; }

    /// <summary>The number of empty lines passed over just before the current row.</summary>
    public long EmptyLinesBefore { get; private set; }

    public int Count => _cells.Count;

    /// <summary>Up to the last cell that is not blank.</summary>
    public int Filled => _cells.Filled;

    public bool IsComment => TextRow.StartsComment(this[0]);

    /// <summary>What was detected about the text, for the user.</summary>
    public IEnumerable<string> Notes
    {
        get
        {
            if (_dialect.HasDecimalCommas)
                yield return $"Cells are separated by {_dialect.DelimiterName}, and numbers have decimal commas.";
            if (_lines.GuessedCodePage)
                yield return "The text is not UTF-8, and was read as Windows-1252. If a name looks wrong, save the file as UTF-8.";
        }
    }

    /// <summary>Of the current row, without quotes and outer spaces. Blank past its end.</summary>
    public ReadOnlySpan<char> this[int column] => _cells[column];

    public static TextTable Open(string path)
    {
        var lines = new LineReader(path);
        try
        {
            return new(path, lines);
        }
        catch
        {
            lines.Dispose();
            throw;
        }
    }

    public bool Read()
    {
        var previous = Line;
        var found = NextRow() is not null;
        EmptyLinesBefore = Line - previous - 1;
        return found;
    }

    /// <summary>The next <see cref="Read"/> gives the row after this one, which is in <see cref="Head"/>.</summary>
    public void SkipThrough(long line)
    {
        while (_ahead.TryPeek(out var next) && next.Number <= line)
            _ahead.Dequeue();
    }

    public TextRow Row() => new(Line, _cells.ToArray());

    /// <summary>A blank, or a word for one such as NaN.</summary>
    public bool IsMissing(int column) => NoValue.Contains(this[column]);

    /// <summary>NaN if the value is missing, and otherwise finite.</summary>
    public double Number(int column) =>
        double.TryParse(Plain(column), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number
        : IsMissing(column) ? double.NaN
        : throw CellError(column, "is not a number");

    /// <summary>Exact to 28 digits, in the column's unit. An ISO date and time, or h:mm:ss, comes back in seconds.</summary>
    public decimal Stamp(int column) =>
        decimal.TryParse(Plain(column), NumberStyles.Float, CultureInfo.InvariantCulture, out var stamp) && Math.Abs(stamp) < 1e21m ? stamp
        : ClockSeconds(this[column].ToString()) ?? throw CellError(column, "is not a time");

    /// <summary>A number other than zero, true, yes or on. A missing value is false.</summary>
    public bool Flag(int column) => this[column] is [>= '0' and <= '9', ..] ? Number(column) != 0 : this[column].ToString().ToLowerInvariant() switch
    {
        "true" or "yes" or "y" or "on" or "wahr" or "vrai" => true,
        "false" or "no" or "n" or "off" or "falsch" or "faux" => false,
        _ => IsMissing(column) ? false : throw CellError(column, "is not 0, 1, true or false"),
    };

    /// <summary>Null for anything but an ISO date and time, counted from 1970 and in UTC unless it says otherwise, or h:mm:ss.</summary>
    public static decimal? ClockSeconds(string text)
    {
        if (Clock().Match(text) is not { Success: true, Groups: var parts })
            return null;

        var seconds = Part("h") * 3600 + Part("m") * 60 + Part("s");
        return !parts["date"].Success ? seconds
            : DateTimeOffset.TryParse($"{parts["date"]}T00:00:00{parts["zone"]}", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var midnight) ? midnight.ToUnixTimeSeconds() + seconds
            : null;

        decimal? Part(string name) => Dialect.HeaderNumber(parts[name].Value);
    }

    /// <param name="cause">A sentence or two, starting in lower case.</param>
    public InputException Error(string cause) => Error(Line, cause);

    public InputException Error(long line, string cause) => new($"{Path}, line {line}: {cause}");

    public void Dispose() => _lines.Dispose();

    [GeneratedRegex(@"^((?<date>[0-9]{4}-[0-9]{2}-[0-9]{2})[T ])?(?<h>[0-9]{1,4}):(?<m>[0-5][0-9]):(?<s>[0-5][0-9]([.,][0-9]+)?)(?(date) ?(?<zone>Z|[-+][0-9]{2}:?[0-9]{2})?)$")]
    private static partial Regex Clock();

    private InputException CellError(int column, string cause) =>
        Error($"'{(this[column].Length > 40 ? $"{this[column][..40]}..." : this[column])}' in column {column + 1} {cause}.");

    private ReadOnlySpan<char> Plain(int column)
    {
        try
        {
            return _dialect.Plain(this[column], _number);
        }
        catch (FormatException error)
        {
            throw CellError(column, error.Message);
        }
    }

    /// <summary>True if that was the whole file.</summary>
    private bool ReadAhead()
    {
        var characters = 0;
        for (; _ahead.Count < HeadRows && characters < HeadCharacters && _next() is { } line; characters += line.Text.Length)
        {
            if (!line.Text.Span.IsWhiteSpace())
                _ahead.Enqueue(line);
        }

        return _ahead.Count < HeadRows && characters < HeadCharacters;
    }

    private TextLine? NextLine() => _ahead.TryDequeue(out var line) ? line : _next();

    private TextLine? NextRow()
    {
        while (NextLine() is { } line)
        {
            Line = line.Number;
            for (var joined = 0; !_cells.Split(line.Text) && line.Ended; joined++)
            {
                if (joined == MaxLinesInACell || line.Text.Length > LineReader.MaxLineLength || NextLine() is not { } more)
                    throw Error("a quote opens a cell and is never closed.");
                line = new(Line, $"{line.Text}\n{more.Text}".AsMemory(), more.Ended);
            }

            LineEnded = line.Ended;
            if (_cells.Filled > 0)
                return line;
        }

        return null;
    }
}
