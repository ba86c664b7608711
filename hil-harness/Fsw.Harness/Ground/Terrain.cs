using Fsw.Core.Setup;

namespace Fsw.Harness.Ground;

/// <summary>What stands in one vehicle's way, as zones for the <see cref="Roadmap"/>.</summary>
internal sealed class Terrain(Configuration configuration, IReadOnlyList<(BodySettings Body, Vec3 CentreM)> bodies)
{
    /// <summary>From the field's stand-off down to the safety filter's margin: a wide way is tried before a narrow one.</summary>
    private static readonly double[] Comforts = [1, 0.3, 0];

    public static IEnumerable<(BodySettings Body, Vec3 CentreM)> FixedObstacles(Configuration configuration) => configuration.Bodies
        .Where(body => !body.IsVehicle && body.VelocityMPerS.ToVec3() == Vec3.Zero)
        .Select(body => (body, body.PositionM.ToVec3()));

    /// <summary>Null if the safety filter leaves no way.</summary>
    public Vec3[]? Path(Vec3 fromM, Vec3 toM) =>
        Comforts.Select(comfort => Roadmap.Path(fromM, toM, Zones(comfort), ReachM(comfort))).FirstOrDefault(path => path is not null);

    /// <summary>Whether there is any way, however narrow.</summary>
    public bool Connects(Vec3 fromM, Vec3 toM) => Roadmap.Path(fromM, toM, Zones(comfort: 0), ReachM(comfort: 0)) is not null;

    /// <summary>How far inside the safety filter's margin a point lies. Zero if it is outside.</summary>
    public double DepthInMarginM(Vec3 pointM) => Zones(comfort: 0).Select(zone => zone.RadiusM - (pointM - zone.CentreM).Length)
        .Append(ReachM(comfort: 0) is { } reach ? Math.Max(Math.Abs(pointM.X) - reach.X, Math.Abs(pointM.Y) - reach.Y) : 0)
        .Append(0).Max();

    public bool IsOpen(Vec3 pointM) => Roadmap.IsOpen(pointM, Zones(comfort: 0), ReachM(comfort: 0));

    private Zone[] Zones(double comfort) =>
    [
        .. bodies.Select(each => new Zone(
            each.CentreM, each.Body.KeepOutM + each.Body.MarginM + comfort * Math.Max(each.Body.StandOffM - each.Body.KeepOutM, each.Body.MarginM))),
    ];

    private Vec3? ReachM(double comfort) => configuration.Table is { } table
        ? new Vec3(Math.Max(table.ReachXM - (1 + comfort) * table.EdgeMarginM, 0), Math.Max(table.ReachYM - (1 + comfort) * table.EdgeMarginM, 0))
        : null;
}
