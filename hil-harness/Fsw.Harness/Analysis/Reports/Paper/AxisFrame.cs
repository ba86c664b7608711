namespace Fsw.Harness.Analysis.Reports.Paper;

/// <summary>A panel's box on a sheet, with its two axes.</summary>
internal sealed record AxisFrame(Sheet Sheet, SheetBox Box, AxisScale X, AxisScale Y)
{
    /// <summary>Leaves room for half of the last tick's label.</summary>
    public const double Right = Sheet.Width - 8;

    public const double TallestMap = 230;

    private const double TickLength = 2, TitleLine = 9.5;

    /// <summary>Where a frame can start, to the right of its title and its ticks' labels.</summary>
    public static double LeftOf(string title, double height, IEnumerable<(double Value, string Label)> ticks) =>
        Sheet.Margin + TitleLine * TitleLines(title, height).Length + 9 + ticks.Select(tick => new SheetText(tick.Label, default) { HasScripts = true }.Width).DefaultIfEmpty().Max();

    /// <summary>Equal steps on both axes. The frame is as wide as the sheet, and as tall as the points need.</summary>
    public static AxisFrame Map(Sheet sheet, string across, string up, IReadOnlyList<Vec3> points)
    {
        var (x, y) = (AxisScale.Around(points.Select(point => point.X), false, 0.04), AxisScale.Around(points.Select(point => point.Y), false, 0.04));
        static AxisScale Widened(AxisScale scale, double span) => new((scale.Low + scale.High - span) / 2, (scale.Low + scale.High + span) / 2);
        (AxisFrame Frame, double Step) Fit(double left)
        {
            var scale = Math.Min((Right - left) / (x.High - x.Low), TallestMap / (y.High - y.Low));
            var height = Math.Max(scale * (y.High - y.Low), 90);
            var box = new SheetBox(left, sheet.Height, Right, sheet.Height + height);
            return (new(sheet, box, Widened(x, (box.Right - left) / scale), Widened(y, height / scale)), AxisScale.RoundStep(24 / scale));
        }

        static (double, string)[] Ticks(AxisScale scale, double step) => AxisScale.Labelled(AxisScale.Multiples(scale.Low, scale.High, step));
        var (frame, step) = Fit(35);
        for (var i = 0; i < 3; i++)
            (frame, step) = Fit(Math.Max(i == 0 ? 0 : frame.Box.Left, LeftOf(up, frame.Box.Bottom - frame.Box.Top, Ticks(frame.Y, step))));
        frame.DrawVerticalAxis(up, Ticks(frame.Y, step), Sheet.Margin);
        frame.DrawHorizontalAxis(across, Ticks(frame.X, step));
        return frame;
    }

    public SheetPoint At(double x, double y) => new(Box.Left + X.ShareOf(x) * (Box.Right - Box.Left), Box.Bottom - Y.ShareOf(y) * (Box.Bottom - Box.Top));

    public void DrawVerticalAxis(string title, (double Value, string Label)[] ticks, double left)
    {
        foreach (var (value, label) in ticks)
        {
            var at = new SheetPoint(Box.Left, At(1, value).Y);
            Sheet.Draw([at, at with { X = Box.Right }], Ink.Grid, isBackdrop: true);
            Sheet.Draw([at, at.Moved(-TickLength, 0)], Ink.Frame);
            WriteIfFree(new(label, at.Moved(-TickLength - 1.5, 0), Anchor: 1) { HasScripts = true });
        }

        foreach (var (index, line) in TitleLines(title, Box.Bottom - Box.Top).Index())
            Sheet.Write(new(line, new(left + TitleLine * (index + 0.5), (Box.Top + Box.Bottom) / 2), Size: SheetText.Large, IsTurned: true) { HasScripts = true });
    }

    /// <param name="title">Null for a panel that has another below it, which bears the labels for both.</param>
    public void DrawHorizontalAxis(string? title, (double Value, string Label)[] ticks)
    {
        foreach (var (value, label) in ticks)
        {
            var at = new SheetPoint(At(value, 1).X, Box.Bottom);
            Sheet.Draw([at, at with { Y = Box.Top }], Ink.Grid, isBackdrop: true);
            Sheet.Draw([at, at.Moved(0, TickLength)], Ink.Frame);
            if (title is not null)
                WriteIfFree(new(label, new(Math.Min(at.X, Sheet.Width - 1 - PaperFont.Width(label) / 2), at.Y + 7.5)) { HasScripts = true });
        }

        Sheet.Draw(Box.Outline, Ink.Frame);
        Sheet.Height = Box.Bottom + (title is null ? 8 : 24);
        if (title is null)
            return;
        var text = new SheetText(PaperFont.Shortened(title, Sheet.Width - 2 * Sheet.Margin, SheetText.Large), new((Box.Left + Box.Right) / 2, Box.Bottom + 17.5), Size: SheetText.Large);
        Sheet.Write(text with { HasScripts = true, At = text.At.Moved(Math.Min(0, Sheet.Width - Sheet.Margin - text.Box.Right), 0) });
    }

    private static string[] TitleLines(string title, double height)
    {
        var spaces = Enumerable.Range(0, title.Length).Where(i => title[i] == ' ').OrderBy(i => Math.Abs(2 * i - title.Length)).ToArray();
        string[] lines = PaperFont.Width(title, SheetText.Large) > height && spaces is [var at, ..] ? [title[..at], title[(at + 1)..]] : [title];
        return [.. lines.Select(line => PaperFont.Shortened(line, height + 6, SheetText.Large))];
    }

    private void WriteIfFree(SheetText text)
    {
        var box = text.Box.Grown(0.3);
        if (!Sheet.Texts.Any(other => other.Box.Overlaps(box)))
            Sheet.Write(text);
    }
}
