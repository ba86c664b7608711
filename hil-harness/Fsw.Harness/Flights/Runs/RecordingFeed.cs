using Fsw.Harness.Model.Recordings;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Runs;

/// <summary>Plays a recording as a ground station passes live poses on: the newest of each period, with its own stamp.</summary>
/// <param name="scenario">With the recorded vehicle alone. In orbit the flight code needs a velocity too, which is taken from the poses.</param>
internal sealed class RecordingFeed(Recording recording, Scenario scenario) : IDisposable
{
    // Stamps and ticks that are meant to be equal differ by rounding.
    private const double SlackS = 1e-7;

    private readonly IEnumerator<RecordedPose> _poses = recording.Poses().GetEnumerator();
    private RecordedPose? _next, _given;

    /// <summary>The newest pose up to a time that has not been given yet: the tracked body's, in the table's frame. Null in a gap.</summary>
    public TrueState? UpTo(double timeS)
    {
        RecordedPose? newest = null;
        for (; (_next ??= _poses.MoveNext() ? _poses.Current : null)?.TimeS <= timeS + SlackS; _next = null)
            newest = _next;
        if (newest is not var (poseS, positionM, headingRad))
            return null;
        if (scenario.World is TableWorld)
            return recording.Tracked(newest.Value with { PositionM = positionM with { Z = 0 } }, scenario.Mocap, scenario.Vehicles[0].Markers);

        var (before, after) = (_given ?? newest.Value, _next ?? newest.Value);
        var velocityMPerS = after.TimeS > before.TimeS ? (after.PositionM - before.PositionM) / (after.TimeS - before.TimeS) : Vec3.Zero;
        _given = newest;
        return new(poseS, positionM, velocityMPerS, headingRad, 0);
    }

    public void Dispose()
    {
        _poses.Dispose();
        recording.Dispose();
    }
}
