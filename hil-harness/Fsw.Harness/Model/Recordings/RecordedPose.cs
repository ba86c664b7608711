namespace Fsw.Harness.Model.Recordings;

/// <param name="TimeS">From the first tracked frame.</param>
/// <param name="PositionM">Right-handed, with Z up.</param>
/// <param name="HeadingRad">Of the body's x axis on the table, from -pi to pi.</param>
internal readonly record struct RecordedPose(double TimeS, Vec3 PositionM, double HeadingRad);

/// <summary>What a recording's poses are of, and in which frame. Only a vehicle's CSV file from a flight's results is known to be on the table.</summary>
internal enum RecordedSubject
{
    BodyInTracker,
    BodyOnTable,
    CentreOnTable,
}
