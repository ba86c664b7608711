namespace Fsw.Harness.Analysis.Reports.Paper;

/// <summary>Puts a scene's metres on a sheet, to scale, and draws its axes. Three dimensions are seen in parallel, as the page first shows them.</summary>
/// <param name="Scale">Points to a metre.</param>
/// <param name="Box">Where labels may stand.</param>
internal sealed record SceneProjection(Vec3 Right, Vec3 Up, SheetPoint Origin, double Scale, SheetBox Box)
{
    private const double Turn = 35 * Math.PI / 180, Tilt = 25 * Math.PI / 180;

    private static readonly Vec3[] Axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    public static SceneProjection Flat(Sheet sheet, string[] titles, double perSi, IReadOnlyList<Vec3> points)
    {
        var frame = AxisFrame.Map(sheet, titles[0], titles[1], [.. points.Select(point => point * perSi)]);
        return new(Axes[0], Axes[1], frame.At(0, 0), frame.At(perSi, 0).X - frame.At(0, 0).X, frame.Box);
    }

    /// <summary>Grids on the three far walls of a box around the points, and scales along three of its edges.</summary>
    public static SceneProjection Solid(Sheet sheet, string[] titles, double perSi, IReadOnlyList<Vec3> points)
    {
        const double Left = 36, Spare = 26;
        var (right, up) = (new Vec3(Math.Cos(Turn), Math.Sin(Turn), 0), new Vec3(-Math.Sin(Turn) * Math.Sin(Tilt), Math.Cos(Turn) * Math.Sin(Tilt), Math.Cos(Tilt)));
        AxisScale[] ranges = [.. Axes.Select(axis => AxisScale.Around(points.Select(point => Along(point, axis) * perSi), false, 0.02))];
        var span = ranges.Max(range => range.High - range.Low);
        var step = AxisScale.RoundStep(span / 6);
        ranges = [.. ranges.Select(range => (Range: range, More: Math.Max(0, Math.Max(0.3 * span, 1.05 * step) - range.High + range.Low) / 2)).Select(each => new AxisScale(each.Range.Low - each.More, each.Range.High + each.More))];
        Vec3 Corner(params int[] ends) => Axes.Select((axis, i) => axis * ((ends[i] == 0 ? ranges[i].Low : ranges[i].High) / perSi)).Aggregate((a, b) => a + b);
        var (west, east, north, south) = (Along(Corner(0, 0, 0), right), Along(Corner(1, 1, 0), right), Along(Corner(0, 1, 1), up), Along(Corner(1, 0, 0), up));
        var scale = Math.Min((Sheet.Width - Left - Spare) / (east - west), AxisFrame.TallestMap / (north - south));
        var (top, left) = (sheet.Height, Left + (Sheet.Width - Left - Spare - scale * (east - west)) / 2);
        var floor = top + scale * (north - south);
        var view = new SceneProjection(right, up, new(left - scale * west, top + scale * north), scale, new(left, top, Sheet.Width - Sheet.Margin, floor));

        int[] far = [0, 1, 0];
        int[][] edges = [[0, 0, 0], [1, 0, 0], [0, 0, 0]];
        (double Right, double Down, double Anchor)[] outward = [(-3, 6, 1), (4, 5, 0), (-4, 0, 1)];
        foreach (var i in (int[])[2, 0, 1])
        {
            SheetPoint On(int[] ends, double value) => view.At(Corner(ends) + Axes[i] * (value / perSi - Along(Corner(ends), Axes[i])));

            // One tick gives no scale, so a short axis takes a finer step.
            var ticks = AxisScale.Multiples(ranges[i].Low, ranges[i].High, step) is { Length: > 1 } values ? AxisScale.Labelled(values) : ranges[i].Ticks(most: 2);
            foreach (var value in ticks.Select(tick => tick.Value).Append(ranges[i].Low).Append(ranges[i].High))
            {
                foreach (var across in Enumerable.Range(0, 3).Where(each => each != i))
                    sheet.Draw([On(far, value), On([.. far.Select((end, j) => j == across ? 1 - end : end)], value)], Ink.Grid with { Colour = "#cccccc" }, isBackdrop: true);
            }

            sheet.Draw([On(edges[i], ranges[i].Low), On(edges[i], ranges[i].High)], Ink.Frame);
            var first = sheet.Texts.Count;
            foreach (var (value, label) in ticks)
            {
                var at = On(edges[i], value);
                sheet.Draw([at, at.Moved(outward[i].Right * 0.4, outward[i].Down * 0.4)], Ink.Frame);
                var text = new SheetText(label, at.Moved(outward[i].Right, outward[i].Down), outward[i].Anchor) { HasScripts = true };
                if (text.Box.Right < Sheet.Width && text.Box.Left > 11 && !sheet.Texts.Any(other => other.Box.Overlaps(text.Box.Grown(0.5))))
                    sheet.Write(text);
            }

            var middle = On(edges[i], (ranges[i].Low + ranges[i].High) / 2);
            var title = new SheetText(titles[i], middle, Size: SheetText.Large, IsTurned: i == 2);
            title = title with
            {
                At = i == 2 ? new(sheet.Texts.Skip(first).Select(text => text.Box.Left).Append(left - 4).Min() - 6, Math.Max(middle.Y, top + title.Width / 2))
                    : new(Math.Clamp(middle.X + (i == 0 ? -1 : 1) * (title.Width / 2 + 4), Sheet.Margin + title.Width / 2, Sheet.Width - Sheet.Margin - title.Width / 2), middle.Y + 14),
            };
            while (i != 2 && sheet.Texts.Any(other => other.Box.Overlaps(title.Box.Grown(2))))
                title = title with { At = title.At.Moved(0, 1) };
            sheet.Write(title);
        }

        sheet.Height = Math.Max(floor, sheet.Texts.Max(text => text.Box.Bottom)) + 3;
        return view;
    }

    public SheetPoint At(Vec3 metres) => Origin.Moved(Scale * Along(metres, Right), -Scale * Along(metres, Up));

    private static double Along(Vec3 point, Vec3 axis) => point.X * axis.X + point.Y * axis.Y + point.Z * axis.Z;
}
