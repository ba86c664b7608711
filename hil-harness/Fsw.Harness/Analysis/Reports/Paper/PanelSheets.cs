using Fsw.Harness.Analysis.Reports.Page;

namespace Fsw.Harness.Analysis.Reports.Paper;

/// <summary>Draws a figure of panels, or of lanes, on paper.</summary>
internal static class PanelSheets
{
    private const double LaneHeight = 8.5;
    private const string Sample = "#444444";

    /// <summary>So that a sheet fits on a page. A figure with more goes on over further sheets.</summary>
    private const int MaxPanels = 8, MaxLanes = 64;

    public static IEnumerable<Sheet> Of(Figure figure, LineLook[] looks, AxisScale time)
    {
        Sheet Blank(int i) => new(i == 0 ? figure.Id : $"{figure.Id}-{i + 1}", figure.Title);
        return figure.Layout == Layout.Lanes
            ? figure.Panels[0].Traces.Chunk(MaxLanes).Select((lanes, i) => Lanes(Blank(i), figure.X, lanes, looks, time))
            : figure.Panels.Chunk(MaxPanels).Select((panels, i) => Panels(Blank(i), figure with { Panels = panels }, looks, time));
    }

    private static Sheet Panels(Sheet sheet, Figure figure, LineLook[] looks, AxisScale time)
    {
        Trace[] traces = [.. figure.Panels.SelectMany(panel => panel.Traces)];
        string[] limits = [.. figure.Panels.Select(panel => panel.Limit).Append(figure.LimitX).OfType<Limit>().Select(limit => limit.Label).Distinct()];
        Ink InkOf(string limit) => new(Ink.Alert, 0.6, limit == limits[0] ? [5, 1.5, 1, 1.5] : [2, 2]);
        LegendEntry.DrawAll(sheet, [.. Legend(sheet, traces, looks, figure.Layout), .. limits.Select(limit => LegendEntry.Line(sheet, limit, InkOf(limit)))]);

        if (figure.EqualAxes)
        {
            Vec3[] places = [.. traces.SelectMany(trace => trace.X.Unpack().Zip(trace.Y.Unpack(), (across, up) => new Vec3(across, up))).Where(place => double.IsFinite(place.X + place.Y))];
            Fill(AxisFrame.Map(sheet, figure.X, figure.Panels[0].Y, places), figure, figure.Panels[0], looks);
            return sheet;
        }

        var height = figure.Panels.Count switch { 1 => 120.0, 2 => 78, <= 4 => 62, _ => 54 };
        var x = figure.Layout == Layout.Time ? time : AxisScale.Around(traces.SelectMany(trace => trace.X.Unpack()).Append(figure.LimitX?.At ?? double.NaN), figure.LogX, 0.05);
        AxisScale[] ys = [.. figure.Panels.Select(panel => AxisScale.Around(panel.Traces.SelectMany(Heights).Append(panel.Limit?.At ?? double.NaN), panel.Log, 0.06))];
        var left = figure.Panels.Zip(ys, (panel, y) => AxisFrame.LeftOf(panel.Y, height, y.Ticks(height / 16))).Max();
        foreach (var (i, panel) in figure.Panels.Index())
        {
            var frame = new AxisFrame(sheet, new(left, sheet.Height, AxisFrame.Right, sheet.Height + height), x, ys[i]);
            frame.DrawVerticalAxis(panel.Y, ys[i].Ticks(height / 16), Sheet.Margin);
            frame.DrawHorizontalAxis(i == figure.Panels.Count - 1 ? figure.X : null, x.Ticks(figure.WholeX ? 12 : 6.5, figure.WholeX));
            Fill(frame, figure, panel, looks);
            if (panel.Limit is { } level)
                sheet.Draw([frame.At(1, level.At) with { X = left }, frame.At(1, level.At) with { X = frame.Box.Right }], InkOf(level.Label));
            if (figure.LimitX is { } bound)
                sheet.Draw([frame.At(bound.At, 1) with { Y = frame.Box.Top }, frame.At(bound.At, 1) with { Y = frame.Box.Bottom }], InkOf(bound.Label));
        }

        return sheet;
    }

    private static void Fill(AxisFrame frame, Figure figure, Panel panel, LineLook[] looks)
    {
        // No vehicle's band may cover another's line, and no line a marker.
        foreach (var trace in panel.Traces.OrderBy(trace => trace.Stroke switch { Stroke.Pale or Stroke.Thread => 0, Stroke.Rings => 1, Stroke.Marks => 3, _ => 2 }))
            Draw(frame, trace, looks[trace.Actor], figure.Layout);
        foreach (var trace in panel.Traces.Where(trace => trace.Stroke == Stroke.Line))
            looks[trace.Actor].DrawMarkers(frame.Sheet, Points(frame, trace), (from, to) => figure.Layout == Layout.Time ? Math.Abs(to.X - from.X) : from.DistanceTo(to));
    }

    /// <summary>Rings against time run together into a band behind a line. Elsewhere each singles out a point.</summary>
    private static (Ink Ink, double Radius) RingOf(string colour, Layout layout) => layout == Layout.Time ? (new(Ink.Paled(colour, 0.6), 0.4), 1.7) : (new(colour, 0.6), 3.2);

    /// <summary>The actors, and then what each kind of stroke means, where its traces' names agree on that.</summary>
    private static IEnumerable<LegendEntry> Legend(Sheet sheet, Trace[] traces, LineLook[] looks, Layout layout)
    {
        foreach (var actor in traces.GroupBy(trace => trace.Actor).Where(_ => looks.Length > 1).OrderBy(actor => actor.Key))
            yield return looks[actor.Key].Entry(sheet, actor.Any(trace => trace.Stroke == Stroke.Line));
        foreach (var kind in traces.GroupBy(trace => trace.Stroke))
        {
            var colour = looks.Length > 1 ? Sample : looks[0].Colour;
            if (kind.Select(trace => trace.Name is ['+' or '−', .. var size] ? $"±{size}" : trace.Name).Distinct().ToArray() is not [[_, ..] name])
                continue;
            yield return kind.Key switch
            {
                Stroke.Line => LegendEntry.Line(sheet, name, new(colour)),
                Stroke.Faint => LegendEntry.Line(sheet, name, Ink.Dotted(colour)),
                Stroke.Thread => LegendEntry.Line(sheet, name, new(Ink.Paled(colour, 0.35), 0.3)),
                Stroke.Pale => LegendEntry.Line(sheet, name, new(Ink.Paled(colour, 0.3), 3)),
                Stroke.Rings => LegendEntry.Symbol(sheet, name, "circle", RingOf(colour, layout).Ink, RingOf(colour, layout).Radius),
                Stroke.Marks => LegendEntry.Symbol(sheet, name, kind.First().Error is null ? "diamond" : "circle", new(Ink.Black, 0.5, Fill: colour)),
                _ => LegendEntry.Symbol(sheet, name, "circle", new(null, Fill: colour), 1.2),
            };
        }
    }

    private static IEnumerable<double> Heights(Trace trace) => trace.Error is { } error
        ? trace.Y.Unpack().Zip(error.Unpack()).SelectMany(each => (double[])[each.First, each.First - each.Second, each.First + each.Second])
        : trace.Y.Unpack();

    private static SheetPoint[] Points(AxisFrame frame, Trace trace) => [.. trace.X.Unpack().Zip(trace.Y.Unpack(), frame.At)];

    private static IEnumerable<SheetPoint> Stairs(SheetPoint[] points, double floor) => points.Length == 0 ? [] :
        [points[0] with { Y = floor }, .. points.SelectMany((point, i) => (SheetPoint[])[point, point with { X = points[Math.Min(i + 1, points.Length - 1)].X }]), points[^1] with { Y = floor }];

    private static void Draw(AxisFrame frame, Trace trace, LineLook look, Layout layout)
    {
        var (sheet, points) = (frame.Sheet, Points(frame, trace));
        void Scatter(string symbol, double radius, Ink ink)
        {
            foreach (var point in points.DistinctBy(point => (Math.Round(2 * point.X), Math.Round(2 * point.Y))))
                sheet.Draw(LineLook.Symbol(symbol, point, radius), ink);
        }

        switch (trace.Stroke)
        {
            case Stroke.Faint:
                sheet.Draw(points, Ink.Dotted(look.Colour));
                break;
            case Stroke.Thread:
                sheet.Draw(points, new(Ink.Paled(look.Colour, 0.35), 0.3));
                break;
            case Stroke.Pale:
                Scatter("circle", 1.6, new(null, Fill: Ink.Paled(look.Colour, 0.3)));
                break;
            case Stroke.Rings:
                Scatter("circle", RingOf(look.Colour, layout).Radius, RingOf(look.Colour, layout).Ink);
                break;
            case Stroke.Dots:
                Scatter(look.Marker, 1.2, new(null, Fill: look.Colour));
                break;
            case Stroke.Marks:
                foreach (var (x, y, error) in trace.X.Unpack().Zip(trace.Y.Unpack(), trace.Error?.Unpack() ?? []))
                {
                    var (top, foot) = (frame.At(x, y + error), frame.At(x, y - error));
                    sheet.Draw([top.Moved(-2, 0), top.Moved(2, 0), top, foot, foot.Moved(-2, 0), foot.Moved(2, 0)], new(look.Colour, 0.6));
                }

                Scatter(look.Marker != "" && trace.Error is not null ? look.Marker : trace.Error is null ? "diamond" : "circle", 2.2, new(Ink.Black, 0.5, Fill: look.Colour));
                break;
            default:
                sheet.Draw(points, look.Ink);
                break;
        }
    }

    private static Sheet Lanes(Sheet sheet, string title, Trace[] lanes, LineLook[] looks, AxisScale time)
    {
        string[] labels = [.. lanes.Select(lane => PaperFont.Shortened(looks.Length > 1 ? $"{looks[lane.Actor].Name} {lane.Name}" : lane.Name, 0.55 * Sheet.Width))];
        var left = Sheet.Margin + 3 + labels.Max(label => PaperFont.Width(label));
        var frame = new AxisFrame(sheet, new(left, sheet.Height, AxisFrame.Right, sheet.Height + LaneHeight * lanes.Length + 2), time, new(0, 1));
        frame.DrawHorizontalAxis(title, time.Ticks((frame.Box.Right - left) / 30));
        foreach (var (i, lane) in lanes.Index())
        {
            var (middle, colour) = (frame.Box.Top + 1 + LaneHeight * (i + 0.5), looks[lane.Actor].Colour);
            var (top, floor) = (middle - 0.38 * LaneHeight, middle + 0.38 * LaneHeight);
            double Across(double at) => Math.Clamp(frame.At(at, 0).X, left, frame.Box.Right);
            var pairs = lane.X.Unpack().Zip(lane.Y.Unpack()).Where(pair => double.IsFinite(pair.First + pair.Second));
            sheet.Write(new(labels[i], new(left - 3, middle), Anchor: 1));

            // The outline keeps a single cycle in sight.
            sheet.Draw(
                lane.Stroke == Stroke.Bars
                    ? pairs.SelectMany(spell => new SheetBox(Across(spell.First), top, Across(spell.Second), floor).Outline.Append(SheetPoint.Gap))
                    : Stairs([.. pairs.Select(duty => new SheetPoint(Across(duty.First), floor + (top - floor) * Math.Clamp(duty.Second, 0, 1)))], floor),
                new(colour, lane.Stroke == Stroke.Bars ? 0.5 : 0.25, Fill: colour));
        }

        return sheet;
    }
}
