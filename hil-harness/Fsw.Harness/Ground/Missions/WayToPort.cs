using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Ground.Missions;

/// <summary>Chooses a chaser's way on the circle through the outer hold point, clear of the fixed obstacles, the vehicles that stand and the edges.</summary>
internal sealed class WayToPort(Corridor corridor, IReadOnlyList<VehicleLink> links)
{
    private const int Steps = 24;
    private const double StandingMPerS = 0.01;

    private Terrain _terrain = new(links[corridor.Chaser].Plan.Configuration, []);

    private double RangeM => corridor.KeepOutM + corridor.OuterGapM;

    /// <summary>Call it before asking for a way.</summary>
    public void Survey(long nowUs)
    {
        var configuration = links[corridor.Chaser].Plan.Configuration;
        var standing =
            from other in Enumerable.Range(0, links.Count)
            where other != corridor.Chaser && other != corridor.Target
            let seen = links[other].WhereaboutsAt(nowUs)
            where seen?.VelocityMPerS.Length < StandingMPerS
            select (configuration.Bodies[FlightPlan.BodyIndex(corridor.Chaser, other)], seen!.Value.PositionM);
        _terrain = new(configuration, [.. Terrain.FixedObstacles(configuration), .. standing]);
    }

    /// <summary>Where to fly from afar: the hold point, or if any side will do, the nearest open place on its circle.</summary>
    public Vec3 EntryM(Vec3 chaserM, TrueState target, bool isAnySide)
    {
        var (axis, about) = (corridor.AxisOf(target.HeadingRad), corridor.HasHeadings ? new Vec3(0, 0, 1) : ShortTurnRad(chaserM, target).Direction);
        return Enumerable.Range(0, isAnySide ? Steps : 1).Select(step => target.PositionM + axis.Turned(about * (Math.Tau * step / Steps)) * RangeM)
            .MinBy(placeM => (!_terrain.IsOpen(placeM), (placeM - chaserM).Length));
    }

    /// <summary>The turn from the port's axis to the chaser, the short way or the long. Null if both are shut.</summary>
    public Vec3? OpenTurnRad(Vec3 chaserM, TrueState target)
    {
        var shortRad = ShortTurnRad(chaserM, target);
        bool IsOpen(Vec3 turnRad) => Enumerable.Range(0, Steps + 1)
            .All(step => _terrain.IsOpen(target.PositionM + corridor.Dock.Axis.Turned(turnRad * step / Steps).RotatedAboutZ(target.HeadingRad) * RangeM));
        return new Vec3?[] { shortRad, shortRad - shortRad.Direction * Math.Tau }.FirstOrDefault(turnRad => IsOpen(turnRad!.Value));
    }

    public Vec3 ShortTurnRad(Vec3 chaserM, in TrueState target)
    {
        var (axis, direction) = (corridor.Dock.Axis, (chaserM - target.PositionM).RotatedAboutZ(-target.HeadingRad).Direction);
        var normal = axis.Cross(direction);

        // Straight behind the target, any side will do.
        var about = normal.Length > 1e-9 ? normal.Direction : Math.Abs(axis.Z) < 0.5 ? axis.Cross(new Vec3(0, 0, 1).Cross(axis)).Direction : axis.Cross(new(1, 0)).Direction;
        return about * Math.Atan2(normal.Length, axis.Dot(direction));
    }
}
