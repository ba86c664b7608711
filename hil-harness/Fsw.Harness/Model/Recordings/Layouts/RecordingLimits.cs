namespace Fsw.Harness.Model.Recordings.Layouts;

internal static class RecordingLimits
{
    /// <summary>Stamps from a network can swap places. A longer step back is another run, or a clock that was set.</summary>
    public const decimal MaxStepBackS = 0.05m;

    /// <summary>Past this a double no longer holds each nanosecond, and stamps are almost surely in a smaller unit.</summary>
    public const decimal MaxDurationS = 1e6m;

    public const double MaxPositionM = 1e9;

    /// <summary>A body's x axis with a smaller level part is within 10 degrees of the vertical.</summary>
    public const double LeastLevelPart = 0.17;
}
