using Fsw.Core;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>The largest scenario that is accepted. Positions and speeds get half the flight code's range, so their differences fit.</summary>
internal static class ScenarioLimits
{
    public const int FileBytes = 1_000_000;
    public const int Vehicles = 32;
    public const int Obstacles = Limits.Bodies - Vehicles;
    public const double PositionM = Limits.PositionM / 2;
    public const double SpeedMPerS = Limits.SpeedMPerS / 2;
    public const double TableSizeM = 100;
    public const double MarkerErrorM = 0.5;
    public const double LatencyS = 0.5;
    public const double DurationS = 1e6;
    public const int Cycles = 10_000_000;
    public const int VehicleNameLength = 32;
    public const int BodyNameLength = 255;
    public const int Faults = 64;
    public const int BurstPoses = 8;
    public const double ExtraLatencyS = 2;

    public static readonly Interval Gap = new(0, 10, IfAbove: Quantities.Milliseconds);
}
