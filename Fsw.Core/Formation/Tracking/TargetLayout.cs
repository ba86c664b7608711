namespace Fsw.Core.Formation.Tracking;

/// <summary>What the vehicle knows of its target. The numbers are those in telemetry.</summary>
internal enum TargetTrack
{
    Unseen = 0,
    Tracked = 1,
    Lost = 2,
}

/// <summary>Where the tracking law's words stand in its frames and in telemetry. docs/laws/tracking.md gives the units.</summary>
internal static class TargetLayout
{
    public const int Position = Link.Frame.HeaderWords;
    public const int Velocity = Position + 3;
    public const int End = Velocity + 3;

    public const int PositionWord = 0;
    public const int VelocityWord = 3;
    public const int PositionSigmaWord = 6;
    public const int VelocitySigmaWord = 7;
    public const int MassWord = 8;
    public const int TrackWord = 9;
    public const int Words = 10;

    public const float PerMassRatio = 1e6f;
}
