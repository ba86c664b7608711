using Fsw.Core;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Ranges and conversions that several tables share.</summary>
internal static class Quantities
{
    public const string Millimetres = "Is it in millimetres? The unit is metres.";
    public const string Milliseconds = "Is it in milliseconds? The unit is seconds.";

    public static readonly Interval Position = Interval.Within(ScenarioLimits.PositionM);
    public static readonly Interval Degrees = Interval.Within(360);
    public static readonly Interval Latency = new(0, ScenarioLimits.LatencyS, IfAbove: Milliseconds);
    public static readonly Interval Rate = new(1e6 / Limits.MaxPeriodUs, 1e6 / Limits.MinPeriodUs);

    public static double Radians(this Field field, Interval? degrees = null) => double.DegreesToRadians(field.Number(degrees ?? Degrees));

    public static Vec3 Velocity(this Field field, int axes)
    {
        var velocity = field.Vector(axes, Interval.Within(ScenarioLimits.SpeedMPerS));
        return velocity.Length <= ScenarioLimits.SpeedMPerS
            ? velocity
            : throw field.Error($"the speed is {velocity.Length:G4} m/s, and the limit is {ScenarioLimits.SpeedMPerS} m/s.");
    }

    public static double WholeMicroseconds(double seconds) => Math.Round(seconds * 1e6) / 1e6;

    /// <summary>Why these valves cannot be driven with this period, or null.</summary>
    public static string? PulseObjection(Valves valves, double periodS) => valves.MinPulseS <= valves.MaxDuty * periodS
        ? null
        : $"the minimum pulse of {valves.MinPulseS * 1e3:G4} ms does not fit in {valves.MaxDuty * 100:G3} % of a {periodS * 1e3:G4} ms period.";
}
