namespace Fsw.Harness.Analysis.Reports.Paper;

/// <param name="Draw">Draws its sample around a point.</param>
internal sealed record LegendEntry(string Name, Action<SheetPoint> Draw)
{
    private const double SampleWidth = 17, Row = 9.5, Between = 7;

    public static SheetPoint[] Sample(SheetPoint at) => [at.Moved(-SampleWidth / 2, 0), at.Moved(SampleWidth / 2, 0)];

    public static LegendEntry Line(Sheet sheet, string name, Ink ink) => new(name, at => sheet.Draw(Sample(at), ink));

    public static LegendEntry Symbol(Sheet sheet, string name, string symbol, Ink ink, double radius = 2.2) => new(name, at => sheet.Draw(LineLook.Symbol(symbol, at, radius), ink));

    /// <summary>In one row if it fits and otherwise in columns, right above the panels, where it can cover nothing.</summary>
    public static void DrawAll(Sheet sheet, IEnumerable<LegendEntry> all)
    {
        const double Room = Sheet.Width - 2 * Sheet.Margin + Between, Lead = SampleWidth + 3;
        LegendEntry[] entries = [.. all.DistinctBy(entry => entry.Name).Select(entry => entry with { Name = PaperFont.Shortened(entry.Name, Room - Lead - Between - 1) })];
        double[] widths = [.. entries.Select(entry => Lead + PaperFont.Width(entry.Name) + Between)];
        double[] Columns(int count) => [.. Enumerable.Range(0, count).Select(column => widths.Where((_, i) => i % count == column).Max())];
        if (entries.Length > 0)
        {
            var columns = Enumerable.Range(1, Math.Min(entries.Length, 8)).Select(Columns).Last(each => each.Length == 1 || each.Sum() <= Room);
            var left = AxisFrame.Right + Between - columns.Sum();
            foreach (var (i, entry) in entries.Index())
            {
                var at = new SheetPoint(Math.Max(left, Sheet.Margin) + columns[..(i % columns.Length)].Sum(), sheet.Height + Row * (i / columns.Length + 0.5));
                entry.Draw(at.Moved(SampleWidth / 2, 0));
                sheet.Write(new(entry.Name, at.Moved(Lead, 0), Anchor: 0));
            }

            sheet.Height += Row * ((entries.Length - 1) / columns.Length + 1);
        }

        sheet.Height += 4;
    }
}
