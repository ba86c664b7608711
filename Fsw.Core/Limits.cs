namespace Fsw.Core;

/// <summary>The sizes and ranges that bound every loop and every quantity in the flight code.</summary>
internal static class Limits
{
    public const int Jets = 12;

    /// <summary>Obstacles and neighbours together.</summary>
    public const int Bodies = 96;

    public const int Waypoints = 64;

    /// <summary>How many settings a law may have, the largest of them, and how many words it may add to telemetry.</summary>
    public const int LawValues = 128;
    public const float LawValue = 1e6f;
    public const int LawWords = 32;

    public const int FramesPerCycle = 16;
    public const int MinPeriodUs = 10_000;
    public const int MaxPeriodUs = 1_000_000;
    public const int DelayCycles = 64;

    /// <summary>A frame stamped longer ago than this is late.</summary>
    public const int FrameAgeUs = 750_000;

    /// <summary>How far a stamp may run ahead, as the ground knows the board's clock only roughly.</summary>
    public const int FrameLeadUs = 50_000;

    /// <summary>The vehicle flies on through a gap in its poses of up to this, unless its configuration gives another time.</summary>
    public const int PoseGapUs = 500_000;

    /// <summary>At a low rate it flies on, and keeps its track, through the loss of this many poses in a row.</summary>
    public const int LostPoses = 3;

    /// <summary>The longest that such a time may be, and the longest hold without poses.</summary>
    public const int PoseTimeoutUs = 60_000_000, HoldMs = 86_400_000;

    /// <summary>A blind vehicle takes the link for down when it has had no frame of bodies for this long.</summary>
    public const int LinkSilenceMs = 2500;

    /// <summary>Without poses, a stop is given up after this.</summary>
    public const int BrakingMs = 120_000;

    /// <summary>One burst opens a valve for at most this long.</summary>
    public const int BurstUs = 1_000_000;

    /// <summary>A moving reference lapses this long after its stamp.</summary>
    public const int ReferenceLifeMs = 2500;

    /// <summary>The mission clock stops here, after 23 days.</summary>
    public const int MissionMs = 2_000_000_000;

    public const float PositionM = 20_000;

    /// <summary>Also bounds a turn rate, in rad/s.</summary>
    public const float SpeedMPerS = 100;

    /// <summary>Also bounds a commanded or estimated angular acceleration, in rad/s².</summary>
    public const float AccelerationMPerS2 = 10;

    public const float JetTurnRadPerS2 = 1000;
}
