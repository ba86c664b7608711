namespace Fsw.Core;

/// <summary>The sizes and ranges that bound every loop and every quantity in the flight code.</summary>
public static class Limits
{
    public const int Jets = 12;

    /// <summary>Obstacles and neighbours together.</summary>
    public const int Bodies = 96;

    public const int Waypoints = 64;
    public const int FramesPerCycle = 16;
    public const int MinPeriodUs = 10_000;
    public const int MaxPeriodUs = 1_000_000;
    public const float PositionM = 20_000;
    public const float SpeedMPerS = 100;
    public const float AccelerationMPerS2 = 10;
}
