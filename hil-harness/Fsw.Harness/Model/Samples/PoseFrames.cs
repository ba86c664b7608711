using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Model.Samples;

/// <summary>Takes a pose from the tracker's frame to the table's, and from the tracked body to the centre of mass. Headings are not wrapped.</summary>
internal static class PoseFrames
{
    public static TrueState ToTable(this Mocap mocap, TrueState tracked) => mocap.IsAligned ? tracked : tracked with
    {
        PositionM = (tracked.PositionM - mocap.OriginM).RotatedAboutZ(-mocap.TurnRad),
        VelocityMPerS = tracked.VelocityMPerS.RotatedAboutZ(-mocap.TurnRad),
        HeadingRad = tracked.HeadingRad - mocap.TurnRad,
    };

    public static TrueState ToCentre(this Markers markers, TrueState tracked) =>
        markers.IsCentred ? tracked : Moved(tracked, -markers.OffsetM.RotatedAboutZ(tracked.HeadingRad - markers.TurnRad), -markers.TurnRad);

    public static TrueState ToTracked(this Markers markers, TrueState centre) =>
        markers.IsCentred ? centre : Moved(centre, markers.OffsetM.RotatedAboutZ(centre.HeadingRad), markers.TurnRad);

    private static TrueState Moved(TrueState state, Vec3 armM, double turnRad) => state with
    {
        PositionM = state.PositionM + armM,
        VelocityMPerS = state.VelocityMPerS + new Vec3(0, 0, state.TurnRateRadPerS).Cross(armM),
        HeadingRad = state.HeadingRad + turnRad,
    };
}
