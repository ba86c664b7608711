using System.Globalization;
using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Flights.Results;

namespace Fsw.Harness.Analysis.Reports.Paper;

/// <summary>How an actor is drawn on paper, where more than its colour must tell it from the rest.</summary>
/// <param name="Marker">Empty for none.</param>
/// <param name="Phase">From 0 to 1. It staggers the markers of lines that coincide.</param>
internal sealed record LineLook(string Name, Ink Ink, string Marker, double Phase)
{
    private const int MarkersPerLine = 5;

    public string Colour => Ink.Colour!;

    public static LineLook[] Of(IReadOnlyList<Actor> actors) =>
    [
        .. actors.Select((actor, i) => new LineLook(
            actor.Name,
            new(actor.Colour, 0.75, [.. actor.Dash.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(length => 0.5 * double.Parse(length, CultureInfo.InvariantCulture))]),
            actor.Marker != "" || actors.Count == 1 ? actor.Marker : Palette.Marker(i),
            (i + 0.5) / actors.Count)),
    ];

    public static SheetPoint[] Ring(SheetPoint centre, double radius) => Polygon(centre, radius < 2 ? 8 : radius < 6 ? 16 : 64, 0, _ => radius);

    /// <param name="name">Plotly's name for it.</param>
    public static SheetPoint[] Symbol(string name, SheetPoint at, double radius) => name switch
    {
        "square" => Polygon(at, 4, 0.125, _ => 1.2 * radius),
        "diamond" => Polygon(at, 4, 0, _ => 1.25 * radius),
        "triangle-up" => Polygon(at, 3, 0, _ => 1.35 * radius),
        "triangle-down" => Polygon(at, 3, 0.5, _ => 1.35 * radius),
        "cross" => Polygon(at, 8, 0, i => (i % 2 == 0 ? 1.5 : 0.55) * radius),
        "star" => Polygon(at, 10, 0, i => (i % 2 == 0 ? 1.5 : 0.65) * radius),
        "x" => [at.Moved(-radius, -radius), at.Moved(radius, radius), SheetPoint.Gap, at.Moved(-radius, radius), at.Moved(radius, -radius)],
        _ => Ring(at, radius),
    };

    public void DrawMarker(Sheet sheet, SheetPoint at, double radius = 1.8) => sheet.Draw(Symbol(Marker, at, radius), new(Ink.White, 0.3, Fill: Colour));

    /// <param name="length">What spaces the markers evenly: a step's length, or its part along the time axis.</param>
    public void DrawMarkers(Sheet sheet, SheetPoint[] line, Func<SheetPoint, SheetPoint, double> length)
    {
        var steps = line.Zip(line.Skip(1), (from, to) => (From: from, To: to, Length: length(from, to))).Where(step => step.From.IsFinite && step.To.IsFinite && step.Length > 0).ToArray();
        var spacing = Math.Max(steps.Sum(step => step.Length) / MarkersPerLine, 20);
        var ahead = Phase * spacing;
        foreach (var step in Marker == "" ? [] : steps)
        {
            for (; ahead < step.Length; ahead += spacing)
                DrawMarker(sheet, step.From.Toward(step.To, ahead / step.Length));
            ahead -= step.Length;
        }
    }

    public LegendEntry Entry(Sheet sheet, bool hasLine = true) => new(Name, at =>
    {
        if (hasLine)
            sheet.Draw(LegendEntry.Sample(at), Ink);
        if (Marker != "" || !hasLine)
            DrawMarker(sheet, at);
    });

    private static SheetPoint[] Polygon(SheetPoint centre, int corners, double turns, Func<int, double> radius) =>
        [.. Enumerable.Range(0, corners + 1).Select(i => centre.Moved(radius(i) * double.SinPi(2 * (turns + (double)i / corners)), -radius(i) * double.CosPi(2 * (turns + (double)i / corners))))];
}
