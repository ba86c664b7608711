using Fsw.Harness.Analysis.Reports.Page;

namespace Fsw.Harness.Analysis.Reports.Flights;

/// <summary>The figures of each chaser's approach, against its range.</summary>
internal static class DockingFigures
{
    private const string Range = "range, rim to rim";

    // A logarithmic axis has no zero.
    private const double LeastGapM = 1e-4;

    // So that the turn into the corridor shows.
    private const double ShareOfCorridor = 1.3;

    private static readonly DisplayUnit Millimetres = new("mm", 1e3), MillimetresPerS = new("mm/s", 1e3);

    public static Figure[] Of(VehicleTrack[] tracks)
    {
        (int Actor, PortTrack Port)[] chasers = [.. from each in tracks.Index() where each.Item.Port is { Points: [_, ..] } select (each.Index, each.Item.Port!)];
        var limit = chasers.Select(each => each.Port.Corridor.Dock.SpeedMPerS).Distinct().ToArray() is [var speedMPerS] ? new Limit(speedMPerS * MillimetresPerS.PerSi, "capture limit") : null;
        return
        [
            new("closing", "Closing speed against range", "The approach runs from right to left, on a logarithmic scale. A diamond marks the first touch.", Layout.Small, Millimetres.Label(Range),
                [new(MillimetresPerS.Label("closing speed"), [.. chasers.SelectMany(each => Closing(each.Actor, each.Port))], Limit: limit)]) { LogX = true },
            new("corridor", "In the corridor", "How far the chaser's centre is from the port's axis. The dotted line is the corridor's edge, from the outer hold point in.", Layout.Small, Millimetres.Label(Range),
                [new(Millimetres.Label("off the axis"), [.. chasers.SelectMany(each => Aside(each.Actor, each.Port))])]),
        ];
    }

    private static IEnumerable<Trace> Closing(int actor, PortTrack port)
    {
        (double, double)[] points = [.. port.Points.Select(point => (Math.Max(point.GapM, LeastGapM), point.ClosingMPerS))];
        yield return Draw(actor, "", Stroke.Line, points, MillimetresPerS);
        if (port.Touches)
            yield return Draw(actor, "touch", Stroke.Marks, points[^1..], MillimetresPerS);
    }

    /// <summary>The way round the target is left out, as it would set the scale.</summary>
    private static IEnumerable<Trace> Aside(int actor, PortTrack port)
    {
        var (corridor, farM) = (port.Corridor, ShareOfCorridor * port.Corridor.OuterGapM);
        (double, double)[] points = [.. port.Points.Select(point => point.GapM < farM && point.AsideM < ShareOfCorridor * corridor.HalfWidthAt(farM) ? (point.GapM, point.AsideM) : (double.NaN, double.NaN))];
        yield return Draw(actor, "", Stroke.Line, points, Millimetres);
        yield return Draw(actor, "corridor", Stroke.Faint, [(0, corridor.HalfWidthM), (corridor.OuterGapM, corridor.HalfWidthAt(corridor.OuterGapM))], Millimetres);
    }

    private static Trace Draw(int actor, string name, Stroke stroke, (double GapM, double Value)[] points, DisplayUnit unit) =>
        new(actor, name, stroke, PackedNumbers.Of([.. points.Select(point => point.GapM)], Millimetres), PackedNumbers.Of([.. points.Select(point => point.Value)], unit));
}
