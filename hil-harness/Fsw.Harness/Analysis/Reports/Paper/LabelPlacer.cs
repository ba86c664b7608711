namespace Fsw.Harness.Analysis.Reports.Paper;

/// <summary>Puts labels where they cover no line and no other label. All lines are drawn first.</summary>
internal sealed class LabelPlacer
{
    private const double Farthest = 45, NeedsLeader = 7;

    private readonly Sheet _sheet;
    private readonly SheetBox _within;

    /// <summary>Each square point that has ink.</summary>
    private readonly HashSet<(int, int)> _inked = [];

    public LabelPlacer(Sheet sheet, SheetBox within)
    {
        (_sheet, _within) = (sheet, within);
        foreach (var line in sheet.Lines.Where(line => !line.IsBackdrop))
            Take(line.Points);
        foreach (var text in sheet.Texts)
            Take(text.Box);
    }

    /// <summary>Writes it just there, if that is free.</summary>
    public bool TryWrite(SheetText text)
    {
        var box = text.Box.Grown(1);
        if (!_within.Holds(new(box.Left, box.Top)) || !_within.Holds(new(box.Right, box.Bottom)) || Squares(box).Any(_inked.Contains))
            return false;
        _sheet.Write(text);
        Take(box);
        return true;
    }

    /// <summary>As near to a circle as there is room, with a leader if that is far. With no room near by it is left out.</summary>
    public void WriteNear(string words, SheetPoint centre, double radius)
    {
        var text = new SheetText(words, centre);
        var (halfWidth, halfHeight) = (text.Width / 2, text.Size / 2);
        for (var gap = 2.0; gap < Farthest; gap += 2.5)
        {
            foreach (var turn in Enumerable.Range(0, 16).OrderBy(i => i % 4))
            {
                var (right, down) = (double.SinPi(turn / 8.0), -double.CosPi(turn / 8.0));
                var end = centre.Moved(right * (radius + gap), down * (radius + gap));
                SheetPoint[] leader = gap > NeedsLeader ? [centre.Moved(right * radius, down * radius), end.Toward(centre, 1 / (radius + gap))] : [];
                var isCrossing = leader.Length > 0 && _sheet.Texts.Select(other => other.Box.Grown(1)).Any(box => Along(leader).Any(box.Holds));
                if (isCrossing || !TryWrite(text with { At = end.Moved(Math.Clamp(2 * right, -1, 1) * halfWidth, Math.Clamp(2 * down, -1, 1) * halfHeight) }))
                    continue;
                _sheet.Draw(leader, new(Ink.Black, 0.3));
                Take(leader);
                return;
            }
        }
    }

    private static IEnumerable<SheetPoint> Along(SheetPoint[] line) =>
        from step in line.Zip(line.Skip(1))
        let count = (int)Math.Min(2 * step.First.DistanceTo(step.Second), 4 * Sheet.Width) + 1
        from i in Enumerable.Range(0, count + 1)
        select step.First.Toward(step.Second, (double)i / count);

    private static IEnumerable<(int, int)> Squares(SheetBox box)
    {
        for (var x = (int)box.Left; x <= (int)box.Right; x++)
        {
            for (var y = (int)box.Top; y <= (int)box.Bottom; y++)
                yield return (x, y);
        }
    }

    private void Take(SheetPoint[] line) => _inked.UnionWith(Along(line).Select(point => ((int)point.X, (int)point.Y)));

    private void Take(SheetBox box) => _inked.UnionWith(Squares(box));
}
