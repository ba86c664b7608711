using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Model.Recordings;

/// <summary>Puts a recording's poses on the table.</summary>
internal static class RecordingFrames
{
    /// <summary>The tracked body's pose in the table's frame, as every source of poses gives it.</summary>
    public static TrueState Tracked(this Recording recording, RecordedPose pose, Mocap mocap, Markers markers)
    {
        var state = new TrueState(pose.TimeS, pose.PositionM, Vec3.Zero, pose.HeadingRad, 0);
        return recording.Subject switch
        {
            RecordedSubject.CentreOnTable => markers.ToTracked(state),
            RecordedSubject.BodyOnTable => state,
            _ => mocap.ToTable(state),
        };
    }
}
