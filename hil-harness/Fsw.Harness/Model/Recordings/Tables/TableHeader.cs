namespace Fsw.Harness.Model.Recordings.Tables;

/// <summary>The row that names a table's columns, found below any titles, with the row of units that may follow it.</summary>
internal sealed class TableHeader
{
    private const int MaxListed = 40;

    private readonly TextTable _table;

    /// <param name="looksRight">Picks the header from the rows above the data. Failing that, it is the widest of them.</param>
    public TableHeader(TextTable table, Func<IReadOnlyList<Column>, bool>? looksRight = null)
    {
        _table = table;
        var header = table.Head.SkipWhile(row => !Fits(row)).TakeWhile(row => !row.IsData).LastOrDefault(Fits);
        IsRecognised = header is not null;
        var firstData = table.Head.FirstOrDefault(row => row.IsData);
        header ??= table.Head.TakeWhile(row => !row.IsData).Where(row => !IsUnits(row) && 2 * row.Filled > (firstData?.Filled ?? 0))
            .Reverse().MaxBy(row => Math.Min(ColumnsOf(row).Length, firstData?.Filled ?? int.MaxValue));
        if (header is null)
        {
            (Line, LastLine) = (firstData?.Line ?? 1, (firstData?.Line ?? 1) - 1);
            Columns = [.. Enumerable.Range(0, firstData?.Cells.Length ?? 0).Select(index => Column.Titled(index, ""))];
        }
        else
        {
            var units = table.Head.FirstOrDefault(row => row.Line > header.Line) is { } next && IsUnits(next) ? next : null;
            (Line, LastLine, HasTitles) = (header.Line, (units ?? header).Line, true);
            Columns = [.. ColumnsOf(header).Select(column => column.UnitText == "" && units is not null ? column with { UnitText = units[column.Index] } : column)];
        }

        FirstRow = table.Head.FirstOrDefault(row => row.Line > LastLine && row.IsData);

        bool Fits(TextRow row) => !row.IsData && looksRight?.Invoke(ColumnsOf(row)) is true;
    }

    public long Line { get; }

    /// <summary>The rows start after this line.</summary>
    public long LastLine { get; }

    public bool HasTitles { get; }

    /// <summary>False if the titles are only the likeliest row.</summary>
    public bool IsRecognised { get; }

    public IReadOnlyList<Column> Columns { get; }

    public TextRow? FirstRow { get; }

    public string Listing => HasTitles
        ? $"The columns are: {string.Join(", ", Columns.Take(MaxListed).Select(column => column.Title))}{(Columns.Count > MaxListed ? ", ..." : ".")}"
        : $"There is no header, so give the columns by number, from 1 to {Columns.Count}.";

    /// <summary>The one column with any of these keys, or null.</summary>
    /// <param name="option">Settles it when there are two.</param>
    public Column? Find(string option, params string[] keys) => One([.. Columns.Where(column => keys.Contains(column.Key))], option);

    /// <summary>The column that a user gave for an option: by title, with or without its unit, or by number from 1.</summary>
    public Column Named(string option, string typed) =>
        One([.. Columns.Where(column => column.Title == typed.Trim())], option)
        ?? One([.. Columns.Where(column => Names.Match(column.Title, typed))], option)
        ?? (int.TryParse(typed, out var number) ? Columns.ElementAtOrDefault(number - 1) ?? Untitled(number - 1) : Find(option, Column.KeyOf(typed)))
        ?? throw Error($"there is no column '{typed}' for {option}. {(Names.Nearest(typed, [.. Columns.Select(column => column.Title)]) is { } near ? $"Did you mean '{near}'?" : Listing)}");

    public InputException Error(string cause) => _table.Error(Line, cause);

    private static bool IsUnits(TextRow row) => !row.Cells.Any(cell => Dialect.IsNumber(cell)) && row.Cells.Count(cell => ColumnUnit.Find(cell) is not null) >= 2;

    /// <summary>One title may stand over several columns, so the rows can be wider than the titles.</summary>
    private Column? Untitled(int index) => index >= 0 && index < FirstRow?.Cells.Length ? Column.Titled(index, "") : null;

    private Column? One(Column[] found, string option) => found is [var first, var second, ..]
        ? throw Error($"both {first} (column {first.Index + 1}) and {second} (column {second.Index + 1}) could be meant. Choose one by title or number with {option}.")
        : found.FirstOrDefault();

    private Column[] ColumnsOf(TextRow row)
    {
        List<string> titles = [.. row.Cells[..row.Filled]];

        // A mark on its own is the title of a count, unless the rows have no cell for it.
        if (titles is ["#", _, ..] && _table.Head.FirstOrDefault(below => below.Line > row.Line && below.IsData)?.Cells.Length == titles.Count - 1)
            titles.RemoveAt(0);
        titles[0] = titles[0].TrimStart('#', ' ');
        if (_table.Delimiter == Cells.Spaces)
        {
            // Spaces also cut a comment mark from the first title, and each title from its unit.
            titles.RemoveAll(title => title is "" or "%");
            for (var i = titles.Count - 1; i > 0; i--)
            {
                if (titles[i][0] is '[' or '(' && titles[i - 1][0] is not ('[' or '('))
                {
                    titles[i - 1] += $" {titles[i]}";
                    titles.RemoveAt(i);
                }
            }
        }

        return [.. titles.Select((title, index) => Column.Titled(index, title))];
    }
}
