using Fsw.Core.Numerics;

namespace Fsw.Core.Setup;

/// <summary>The goal from a time after arming until the next waypoint's time.</summary>
internal sealed class WaypointSettings
{
    public int TimeMs;
    public readonly Vector PositionM = new();
    public Real HeadingRad;

    public void ReadOrWrite(ConfigurationCodec codec, bool spatial, int earliestMs)
    {
        codec.Integer(ref TimeMs, earliestMs, Limits.MissionMs, "waypoint time");
        codec.Vector(PositionM, Limits.PositionM, spatial, "waypoint position");
        codec.Number(ref HeadingRad, -Scalar.TwoPi, Scalar.TwoPi, "waypoint heading");
    }
}
