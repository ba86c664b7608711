namespace Fsw.Harness.Model.Docking;

/// <summary>A corridor as the maps draw it: the cone that the chaser's centre must keep to. Its distances are along the axis, from the target's centre.</summary>
/// <param name="Axis">In the target's frame.</param>
/// <param name="NearM">Where the chaser's centre is when they touch.</param>
/// <param name="InnerM">The inner hold point.</param>
/// <param name="FarM">The outer one.</param>
internal sealed record CorridorOutline(Vec3 Axis, double NearM, double InnerM, double FarM, double NearHalfWidthM, double FarHalfWidthM)
{
    public static CorridorOutline Of(Corridor corridor) => new(
        corridor.Dock.Axis, corridor.KeepOutM, corridor.KeepOutM + corridor.InnerGapM, corridor.KeepOutM + corridor.OuterGapM, corridor.HalfWidthM, corridor.HalfWidthAt(corridor.OuterGapM));
}
