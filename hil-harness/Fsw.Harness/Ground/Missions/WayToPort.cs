using Fsw.Core.Setup;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Ground.Missions;

/// <summary>Chooses a chaser's way on the circle through the outer hold point, clear of the fixed obstacles and the edges.</summary>
internal sealed class WayToPort(Corridor corridor, Configuration configuration)
{
    private const int Steps = 24;

    private readonly Terrain _terrain = new(configuration, [.. Terrain.FixedObstacles(configuration)]);

    private double RangeM => corridor.KeepOutM + corridor.OuterGapM;

    /// <summary>Where to fly from afar: the hold point, or if that turns, the nearest open place on its circle.</summary>
    public Vec3 EntryM(Vec3 chaserM, TrueState target, bool turns)
    {
        var axis = corridor.AxisOf(target.HeadingRad);
        return Enumerable.Range(0, turns ? Steps : 1).Select(step => target.PositionM + axis.RotatedAboutZ(Math.Tau * step / Steps) * RangeM)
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
