using Fsw.Core;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Reads [sensing], [mocap], [failsafe], [disturbance] and [[obstacle]].</summary>
internal static class SurroundingsReader
{
    public static Sensing ReadSensing(Section section, WorldKind kind, IReadOnlyList<Vehicle> vehicles)
    {
        kind.AllowOnly(section, "position_noise_m", "latency_s");
        var defaults = kind.DefaultSensing;
        return new Sensing(
            section["position_noise_m"]?.Number(new(0, 10)) ?? defaults.PositionNoiseM,
            section["velocity_noise_m_s"]?.Number(new(0, 1)) ?? defaults.VelocityNoiseMPerS,
            section["heading_noise_deg"]?.Radians(new(0, 30)) ?? defaults.HeadingNoiseRad,
            section["latency_s"]?.Number(Quantities.Latency) ?? vehicles.Max(vehicle => vehicle.Markers.LatencyS) ?? defaults.LatencyS);
    }

    public static Mocap ReadMocap(Section root, World world)
    {
        if (world is not TableWorld)
            root.Refuse(["mocap"], "applies to kind = \"table\" only.");
        var section = root.Child("mocap");
        section.AllowOnly("source", "origin_m", "turn_deg");
        return new(
            section["source"]?.Text(),
            section["origin_m"]?.Vector(2, Interval.Within(ScenarioLimits.TableSizeM, Quantities.Millimetres)) ?? Vec3.Zero,
            section["turn_deg"]?.Radians() ?? 0);
    }

    public static Failsafe ReadFailsafe(Section section)
    {
        section.AllowOnly("pose_timeout_s", "blind_hold_s", "unlinked_hold_s");
        var holdS = section["blind_hold_s"]?.Number(new(0, Limits.HoldMs / 1e3));
        var unlinkedS = section["unlinked_hold_s"]?.Number(new(0, Limits.HoldMs / 1e3));
        return unlinkedS > holdS
            ? throw section.PlaceOf("unlinked_hold_s").Error($"it is longer than blind_hold_s ({holdS} s). A vehicle must not fire for longer when nobody can abort it.")
            : new(section["pose_timeout_s"]?.Number(new(0.1, Limits.PoseTimeoutUs / 1e6)), holdS, unlinkedS);
    }

    public static Disturbance ReadDisturbance(Section section, WorldKind kind)
    {
        kind.AllowOnly(section, "amplitude_m_s2", "rate_rad_s", "phase_deg");
        var phaseDeg = section["phase_deg"]?.PerAxis(kind.Axes, Quantities.Degrees) ?? Vec3.Zero;
        return new Disturbance(
            section["amplitude_m_s2"]?.PerAxis(kind.Axes, Interval.Within(Limits.AccelerationMPerS2)) ?? Vec3.Zero,
            section["rate_rad_s"]?.PerAxis(kind.Axes, new(0, 100)) ?? Vec3.Zero,
            phaseDeg * Math.PI / 180);
    }

    public static Obstacle ReadObstacle(Section section, WorldKind kind, double durationS)
    {
        kind.AllowOnly(section, "position_m", "velocity_m_s", "radius_m");
        var obstacle = new Obstacle(
            section.Required("position_m").Vector(kind.Axes, Quantities.Position),
            section["velocity_m_s"]?.Velocity(kind.Axes) ?? Vec3.Zero,
            section["radius_m"]?.Number(new(1e-3, ScenarioLimits.PositionM)) ?? kind.DefaultObstacleRadiusM);

        var endM = obstacle.PositionAt(durationS);
        var furthestM = Math.Max(Math.Abs(endM.X), Math.Max(Math.Abs(endM.Y), Math.Abs(endM.Z)));
        return furthestM <= ScenarioLimits.PositionM
            ? obstacle
            : throw section.PlaceOf("velocity_m_s").Error(
                $"by the end of the run ({durationS} s) the obstacle is {furthestM:F0} m out, and the limit is {ScenarioLimits.PositionM} m. Slow it or shorten duration_s.");
    }
}
