namespace Fsw.Harness.Analysis.Reports.Page;

/// <summary>All that a report shows, in the order in which it is read. No text in it is markup.</summary>
internal sealed record ReportContent(string Title, IReadOnlyList<VerdictLine> Verdicts)
{
    public IReadOnlyList<ReportTable> Tables { get; init; } = [];

    public IReadOnlyList<Actor> Actors { get; init; } = [];

    public PlaybackScene? Scene { get; init; }

    public IReadOnlyList<Figure> Figures { get; init; } = [];

    /// <summary>Tables for after the figures.</summary>
    public IReadOnlyList<ReportTable> Details { get; init; } = [];
}

/// <param name="Good">Null if it cannot be judged.</param>
/// <param name="About">What was flown, and how.</param>
internal sealed record VerdictLine(bool? Good, string Word, string About, IEnumerable<string> Reasons, IEnumerable<string> Notes);

internal sealed record ReportTable(string Title, string[] Headings, IReadOnlyList<Cell[]> Rows)
{
    /// <summary>Each folder's rows. With several folders they bear its label, and rows about one thing stand together.</summary>
    public static ReportTable Across<T>(IReadOnlyList<T> folders, Func<T, string> label, string title, string[] headings, Func<T, IEnumerable<Cell[]>> rows) => folders.Count == 1
        ? new(title, headings, [.. rows(folders[0])])
        : new(title, ["Folder", .. headings],
            [.. folders.SelectMany(folder => rows(folder).Select(row => (Cell[])[label(folder), .. row])).GroupBy(row => row[1].Text.TrimStart('✗', ' ')).SelectMany(alike => alike)]);
}

internal sealed record Cell(string Text, bool? Good = null)
{
    public static implicit operator Cell(string text) => new(text);

    public static Cell Met(bool? met) => new(met switch { true => "✓ met", false => "✗ not met", null => "not judged" }, met);
}

/// <summary>What has one colour and dash in every figure, and can be hidden: a vehicle of one flight, or a campaign.</summary>
internal sealed record Actor(string Name, string Colour, string Dash = "")
{
    /// <summary>In an overlay of flights, Plotly's name for the marks along its lines, which then also bear its name.</summary>
    public string Marker { get; init; } = "";
}
