using System.Text.Json.Nodes;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Reports.Page;

/// <summary>What the figure of paths draws and plays back.</summary>
/// <param name="TablesM">The size of each table that was flown on.</param>
/// <param name="Obstacles">Each with its number in its scenario.</param>
internal sealed record PlaybackScene(DisplayUnits Units, IReadOnlyList<Vec3> TablesM, IReadOnlyList<(int Number, Obstacle Body)> Obstacles, IReadOnlyList<MovingBodyTrack> Movers)
{
    /// <summary>What the figure's marks mean. It names only those that are drawn.</summary>
    public string Key => string.Concat(
        "To scale. ○ start, × goal.",
        Movers.Any(mover => mover.Waypoints.Count > 0) ? " Waypoints have their numbers." : "",
        Movers.Any(mover => mover.ShowsHeadings) ? " Ticks along a path show the heading there." : "",
        Movers.Any(mover => mover.Corridor is not null) ? " ■ port. Green: the corridor for the chaser's centre, with its hold points." : "",
        Movers.Any(mover => mover.ReferenceM[0].Length > 0) ? " Pale band: reference path or planned transfer." : "",
        Movers.Any(mover => mover.PosesM[0].Length > 0) ? " Dots are measured poses, and the line is navigation's estimate." : "",
        Movers.Any(mover => mover.Filtered[0].Length > 0) ? " Red rings: the safety filter changed the controller's command there, and a larger ring is a larger change." : "",
        Obstacles.Count == 0 ? "" : $" Grey: keep-out zones{(Movers.Any(mover => mover.RadiusM > 0) ? ", with a dotted ring where the largest vehicle's centre would touch them" : "")}.");

    public JsonObject ToJson() => new()
    {
        ["axes"] = new JsonArray([.. Units.AxisNames.Select(Units.Length.Label)]),
        ["lengthUnit"] = Units.Length.Name,
        ["timeUnit"] = Units.Time.Name,
        ["tables"] = new JsonArray([.. TablesM.Select(Point)]),
        ["obstacles"] = new JsonArray([.. Obstacles.Select(each => new JsonObject
        {
            ["name"] = $"obstacle {each.Number}",
            ["at"] = Point(each.Body.PositionM),
            ["velocity"] = Point(each.Body.VelocityMPerS / Units.Time.PerSi),
            ["radius"] = each.Body.RadiusM * Units.Length.PerSi,
        })]),
        ["movers"] = new JsonArray([.. Movers.Select(Describe)]),
    };

    private JsonArray Point(Vec3 metres) => new(metres.X * Units.Length.PerSi, metres.Y * Units.Length.PerSi, metres.Z * Units.Length.PerSi);

    private JsonArray Lengths(IEnumerable<double[]> columns) => new([.. columns.Select(column => PackedNumbers.Of(column, Units.Length).Packed)]);

    private JsonObject Describe(MovingBodyTrack mover) => new()
    {
        ["actor"] = mover.Actor,
        ["name"] = mover.Name,
        ["radius"] = mover.RadiusM * Units.Length.PerSi,
        ["t"] = PackedNumbers.Of(mover.TimeS, Units.Time).Packed,
        ["path"] = Lengths(mover.PathM),
        ["heading"] = PackedNumbers.Of(mover.HeadingRad).Packed,
        ["poses"] = Lengths(mover.PosesM),
        ["reference"] = Lengths(mover.ReferenceM),
        ["filtered"] = Lengths(mover.Filtered[1..]),
        ["changes"] = PackedNumbers.Of(mover.Filtered[0]).Packed,
        ["goals"] = new JsonArray([.. mover.GoalsM.Select(Point)]),
        ["waypoints"] = new JsonArray([.. mover.Waypoints.Select(place => new JsonObject { ["numbers"] = place.Numbers, ["at"] = Point(place.PositionM) })]),
        ["showsHeadings"] = mover.ShowsHeadings,
        ["corridor"] = mover.Corridor is { } corridor ? Describe(corridor) : null,
    };

    private JsonObject Describe(CorridorOutline corridor) => new()
    {
        ["axis"] = new JsonArray(corridor.Axis.X, corridor.Axis.Y, corridor.Axis.Z),
        ["near"] = corridor.NearM * Units.Length.PerSi,
        ["inner"] = corridor.InnerM * Units.Length.PerSi,
        ["far"] = corridor.FarM * Units.Length.PerSi,
        ["nearHalfWidth"] = corridor.NearHalfWidthM * Units.Length.PerSi,
        ["farHalfWidth"] = corridor.FarHalfWidthM * Units.Length.PerSi,
    };
}

/// <param name="PathM">The x, y and z at each time.</param>
/// <param name="PosesM">The x, y and z of measured poses, if there are any.</param>
internal sealed record MovingBodyTrack(int Actor, string Name, double RadiusM, double[] TimeS, double[][] PathM, double[] HeadingRad, double[][] PosesM, IReadOnlyList<Vec3> GoalsM)
{
    /// <summary>The x, y and z along its reference path, if it has one.</summary>
    public double[][] ReferenceM { get; init; } = [[], [], []];

    /// <summary>The size of the safety filter's change to a controller's command, in m/s², and the x, y and z where it made it.</summary>
    public double[][] Filtered { get; init; } = [[], [], [], []];

    public IReadOnlyList<NumberedPlace> Waypoints { get; init; } = [];

    public bool ShowsHeadings { get; init; }

    /// <summary>Set if a chaser docks with it.</summary>
    public CorridorOutline? Corridor { get; init; }
}
