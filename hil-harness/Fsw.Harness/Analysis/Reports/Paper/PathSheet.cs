using Fsw.Harness.Analysis.Reports.Page;

namespace Fsw.Harness.Analysis.Reports.Paper;

/// <summary>Draws the figure of paths on paper, with the vehicles where they ended and the obstacles where they began.</summary>
internal sealed class PathSheet
{
    private const string Zone = "#6b747d", Green = "#1a7f37", Grey = "#444444";

    /// <summary>More names would hide the paths. The legend has them all.</summary>
    private const int MaxNames = 10;

    private static readonly Ink ZoneInk = new(Zone, 0.5, Fill: "#dfe1e3"), CorridorInk = new(Green, 0.5, Fill: Ink.Paled(Green, 0.15)), FilterInk = new(Ink.Alert, 0.5);

    private readonly Sheet _sheet = new("paths", "Paths");
    private readonly PlaybackScene _scene;
    private readonly LineLook[] _looks;
    private readonly MovingBodyTrack[] _movers;
    private readonly SceneProjection _view;
    private readonly double _largestM;

    private PathSheet(PlaybackScene scene, LineLook[] looks)
    {
        (_scene, _looks, _movers) = (scene, looks, [.. scene.Movers.Where(mover => mover.TimeS.Length > 0)]);
        _largestM = _movers.Select(mover => mover.RadiusM).DefaultIfEmpty().Max();
        static Vec3[] Around(Vec3 centre, double radius) => [centre - new Vec3(radius, radius, radius), centre + new Vec3(radius, radius, radius)];
        Vec3[] flown =
        [
            .. _movers.SelectMany(mover => Places(mover.PathM).Concat(Places(mover.ReferenceM)).Concat(Places(mover.PosesM)).Concat(mover.GoalsM).Concat(mover.Waypoints.Select(place => place.PositionM)).SelectMany(at => Around(at, mover.RadiusM))),
            .. _movers.Where(mover => mover.Corridor is not null).SelectMany(mover => Around(Places(mover.PathM)[^1] + AxisOf(mover) * mover.Corridor!.FarM, mover.Corridor.FarHalfWidthM)),
            .. scene.Obstacles.SelectMany(each => Around(each.Body.PositionM, each.Body.RadiusM + _largestM)),
        ];

        // A table that would dwarf the flight, as a replay's does, is left out.
        var spanM = flown.Length == 0 ? 0 : Math.Max(flown.Max(at => at.X) - flown.Min(at => at.X), flown.Max(at => at.Y) - flown.Min(at => at.Y));
        Vec3[] tables = [.. scene.TablesM.Where(size => Math.Max(size.X, size.Y) < 12 * spanM)];
        LegendEntry.DrawAll(_sheet, Legend());
        string[] titles = [.. scene.Units.AxisNames.Select(scene.Units.Length.Label)];
        Vec3[] shown = [.. flown, .. tables.SelectMany(size => (Vec3[])[size / 2, size / -2])];
        _view = IsFlat ? SceneProjection.Flat(_sheet, titles, scene.Units.Length.PerSi, shown) : SceneProjection.Solid(_sheet, titles, scene.Units.Length.PerSi, shown);
        foreach (var (low, high) in tables.Select(size => (_view.At(size / -2), _view.At(size / 2))))
            _sheet.Draw(new SheetBox(low.X, high.Y, high.X, low.Y).Outline, new(Grey, 0.9));
    }

    private bool IsFlat => _scene.Units.AxisNames.Length == 2;

    public static Sheet Of(PlaybackScene scene, LineLook[] looks)
    {
        var paths = new PathSheet(scene, looks);
        paths.DrawObstacles();
        foreach (var layer in (Action<MovingBodyTrack>[])[paths.DrawCorridor, paths.DrawBackdrop, paths.DrawPath, paths.DrawMarks])
            Array.ForEach(paths._movers, layer);
        paths.WriteLabels();
        return paths._sheet;
    }

    private static Vec3[] Places(double[][] parts) => [.. parts[0].Select((x, i) => new Vec3(x, parts[1][i], parts[2][i]))];

    private static Vec3 AxisOf(MovingBodyTrack target)
    {
        var (axis, (sin, cos)) = (target.Corridor!.Axis, Math.SinCos(target.HeadingRad[^1]));
        return new(axis.X * cos - axis.Y * sin, axis.X * sin + axis.Y * cos, axis.Z);
    }

    private SheetPoint[] Points(double[][] parts) => [.. Places(parts).Select(_view.At)];

    private IEnumerable<LegendEntry> Legend()
    {
        (bool IsDrawn, LegendEntry Entry)[] keys =
        [
            (true, LegendEntry.Symbol(_sheet, "start", "circle", new(Grey, 0.7, Fill: Ink.White))),
            (_movers.Any(mover => mover.GoalsM.Count > 0), LegendEntry.Symbol(_sheet, "goal", "x", new(Grey))),
            (_scene.Obstacles.Count > 0, LegendEntry.Symbol(_sheet, "keep-out", "circle", ZoneInk, 3.2)),
            (_scene.Obstacles.Count > 0 && _largestM > 0, LegendEntry.Line(_sheet, "centre's limit", Ink.Dotted(Zone))),
            (_movers.Any(mover => mover.ReferenceM[0].Length > 0), LegendEntry.Line(_sheet, "reference", new(Ink.Paled(Grey, 0.25), 3))),
            (_movers.Any(mover => mover.PosesM[0].Length > 0), LegendEntry.Symbol(_sheet, "measured", "circle", new(null, Fill: Ink.Paled(Grey, 0.45)), 1)),
            (_movers.Any(mover => mover.Filtered[0].Length > 0), LegendEntry.Symbol(_sheet, "filter acted", "circle", FilterInk, 3)),
            (_movers.Any(mover => mover.Corridor is not null), LegendEntry.Symbol(_sheet, "corridor", "square", CorridorInk, 3)),
            (_movers.Any(mover => mover.ShowsHeadings), new("heading", at => _sheet.Draw([at.Moved(-2, 3), at.Moved(2, -3)], new(Grey, 0.4)))),
        ];
        return [.. _movers.Select(mover => _looks[mover.Actor].Entry(_sheet)), .. keys.Where(key => key.IsDrawn).Select(key => key.Entry)];
    }

    private void DrawObstacles()
    {
        var untilS = _movers.Select(mover => mover.TimeS[^1]).DefaultIfEmpty().Max();
        foreach (var (_, body) in _scene.Obstacles)
            _sheet.Draw(LineLook.Ring(_view.At(body.PositionM), body.RadiusM * _view.Scale), ZoneInk);
        foreach (var (_, body) in _scene.Obstacles)
        {
            var (from, to) = (_view.At(body.PositionM), _view.At(body.PositionAt(untilS)));
            if (_largestM > 0)
                _sheet.Draw(LineLook.Ring(from, (body.RadiusM + _largestM) * _view.Scale), Ink.Dotted(Zone));
            if (from.DistanceTo(to) < 3)
                continue;

            // An arrow along its way, as far as the frame lets it go.
            var tip = Enumerable.Range(0, (int)Math.Min(from.DistanceTo(to), 2 * Sheet.Width)).Select(i => from.Toward(to, i / from.DistanceTo(to))).LastOrDefault(_view.Box.Grown(-2).Holds, from);
            var (right, down) = ((to.X - from.X) / from.DistanceTo(to), (to.Y - from.Y) / from.DistanceTo(to));
            _sheet.Draw([from, tip, tip.Moved(-4 * right - 1.5 * down, -4 * down + 1.5 * right), SheetPoint.Gap, tip, tip.Moved(-4 * right + 1.5 * down, -4 * down - 1.5 * right)], new(Zone, 0.5));
        }
    }

    private void DrawCorridor(MovingBodyTrack target)
    {
        if (target.Corridor is not { } corridor)
            return;
        SheetPoint On(double metres) => _view.At(Places(target.PathM)[^1] + AxisOf(target) * metres);
        var (near, far) = (On(corridor.NearM), On(corridor.FarM));
        var (sin, cos) = Math.SinCos(Math.Atan2(far.Y - near.Y, far.X - near.X));
        SheetPoint Edge(SheetPoint at, double metres) => at.Moved(-sin * metres * _view.Scale, cos * metres * _view.Scale);
        _sheet.Draw([Edge(near, corridor.NearHalfWidthM), Edge(far, corridor.FarHalfWidthM), Edge(far, -corridor.FarHalfWidthM), Edge(near, -corridor.NearHalfWidthM), Edge(near, corridor.NearHalfWidthM)], CorridorInk);
        foreach (var mark in (SheetPoint[][])[LineLook.Ring(On(corridor.InnerM), 1.4), LineLook.Ring(far, 1.4), LineLook.Symbol("square", On(target.RadiusM), 1.8)])
            _sheet.Draw(mark, new(null, Fill: Green));
    }

    private void DrawBackdrop(MovingBodyTrack mover)
    {
        var colour = _looks[mover.Actor].Colour;
        _sheet.Draw(Points(mover.ReferenceM), new(Ink.Paled(colour, 0.25), 3));
        foreach (var pose in Points(mover.PosesM).DistinctBy(at => (Math.Round(at.X), Math.Round(at.Y))))
            _sheet.Draw(LineLook.Ring(pose, 1), new(null, Fill: Ink.Paled(colour, 0.45)));
    }

    private void DrawPath(MovingBodyTrack mover)
    {
        var (look, path, radius) = (_looks[mover.Actor], Points(mover.PathM), mover.RadiusM * _view.Scale);
        SheetPoint Ahead(int i, double length) => path[i].Moved(length * Math.Cos(mover.HeadingRad[i]), -length * Math.Sin(mover.HeadingRad[i]));
        for (int i = 0, last = 0; i < path.Length && mover.ShowsHeadings; i++)
        {
            if (i > 0 && path[i].DistanceTo(path[last]) < 7)
                continue;
            _sheet.Draw([path[i], Ahead(i, 6)], new(look.Colour, 0.4));
            last = i;
        }

        _sheet.Draw(path, look.Ink with { Width = 0.9 });
        _sheet.Draw([.. LineLook.Ring(path[^1], radius), SheetPoint.Gap, path[^1], IsFlat ? Ahead(path.Length - 1, radius) : SheetPoint.Gap], look.Ink with { Width = 0.6 });
    }

    private void DrawMarks(MovingBodyTrack mover)
    {
        var (look, path) = (_looks[mover.Actor], Points(mover.PathM));

        // The largest change in each neighbourhood, so that a vehicle that is held at a wall does not pile them up.
        List<SheetPoint> ringed = [];
        var largest = _movers.SelectMany(each => each.Filtered[0]).DefaultIfEmpty().Max();
        foreach (var (at, change) in Points(mover.Filtered[1..]).Zip(mover.Filtered[0]).OrderByDescending(each => each.Second).Where(each => ringed.All(other => other.DistanceTo(each.First) > 6)))
        {
            ringed.Add(at);
            _sheet.Draw(LineLook.Ring(at, 1.6 + 2.4 * change / largest), FilterInk);
        }

        look.DrawMarkers(_sheet, path, (from, to) => from.DistanceTo(to));
        _sheet.Draw(LineLook.Ring(path[0], 2.2), new(look.Colour, 0.7, Fill: Ink.White));
        foreach (var goal in mover.GoalsM)
            _sheet.Draw(LineLook.Symbol("x", _view.At(goal), 2.2), new(look.Colour));
    }

    private void WriteLabels()
    {
        var labels = new LabelPlacer(_sheet, _view.Box);
        foreach (var place in _movers.SelectMany(mover => mover.Waypoints).Distinct())
            labels.WriteNear(place.Numbers, _view.At(place.PositionM), 2.5);

        // In an overlay, the first flight that has a vehicle carries its name.
        MovingBodyTrack[] named = [.. _movers.DistinctBy(mover => mover.Name)];
        foreach (var mover in named.Where(_ => named.Length <= MaxNames))
            labels.WriteNear(PaperFont.Shortened(mover.Name, 70), Points(mover.PathM)[^1], Math.Max(mover.RadiusM * _view.Scale, 2.5));
        foreach (var (number, body) in _scene.Obstacles)
        {
            var (at, name) = (_view.At(body.PositionM), _scene.Obstacles.Count > 6 ? $"{number}" : $"obstacle {number}");
            if (!labels.TryWrite(new(name, at)))
                labels.WriteNear(name, at, body.RadiusM * _view.Scale);
        }
    }
}
