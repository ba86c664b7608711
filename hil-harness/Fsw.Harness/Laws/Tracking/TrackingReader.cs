using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Laws.Tracking;

/// <summary>Reads [target] and each vehicle's offset_m.</summary>
internal static class TrackingReader
{
    private const double ToleranceDeviations = 6;

    public static LawKind[] Laws { get; } = [new(Law.Tracking, SlidingSignals.Surface | SlidingSignals.Switching, new("target", ["offset_m"], Read))];

    private static TrackingFormation Read(FormationSource source)
    {
        var (table, axes, onTable) = (source.Table, source.Kind.Axes, source.World is TableWorld);
        table.AllowOnly(
            "position_m", "velocity_m_s", "amplitude_m", "rate_rad_s", "phase_deg", "radius_m",
            "cooperative", "position_noise_m", "velocity_noise_m_s", "rate_hz", "jerk_m_s3", "hidden_s", "steady_from_s");
        var target = new Target(
            table.Required("position_m").Vector(axes, Quantities.Position),
            table["velocity_m_s"]?.Velocity(axes) ?? Vec3.Zero,
            table["amplitude_m"]?.PerAxis(axes, Quantities.Position) ?? Vec3.Zero,
            table["rate_rad_s"]?.PerAxis(axes, new(0, 10)) ?? Vec3.Zero,
            (table["phase_deg"]?.PerAxis(axes, Quantities.Degrees) ?? Vec3.Zero) * Math.PI / 180,
            table["radius_m"]?.Number(new(0, ScenarioLimits.PositionM)) ?? 0);
        if (target.TopSpeedMPerS > ScenarioLimits.SpeedMPerS)
            throw table.PlaceOf("amplitude_m").Error($"the target's speed reaches {target.TopSpeedMPerS:G4} m/s, and the limit is {ScenarioLimits.SpeedMPerS} m/s.");

        var cooperative = table["cooperative"]?.Flag() ?? true;
        if (!cooperative)
            table.Refuse(["velocity_noise_m_s"], "applies only with cooperative = true. A target that does not cooperate sends no velocity.");
        var intervalS = 1 / (table["rate_hz"]?.Number(new(0.2, 100)) ?? 5);
        var formation = new TrackingFormation(target, [.. source.Vehicles.Zip(source.VehicleSections, (vehicle, section) => ReadOffsetM(vehicle, section, target, source))])
        {
            Cooperative = cooperative,
            PositionNoiseM = table["position_noise_m"]?.Number(new(0, 10)) ?? (cooperative ? source.Kind.DefaultSensing.PositionNoiseM : onTable ? 0.005 : 0.05),
            VelocityNoiseMPerS = table["velocity_noise_m_s"]?.Number(new(0, 1)) ?? (onTable ? 1e-3 : 1e-4),
            IntervalCycles = Math.Max(1, (int)Math.Round(intervalS / source.PeriodS)),
            JerkMPerS3 = table["jerk_m_s3"]?.Number(new(1e-9, 10)) ?? Math.Max(target.TopJerkMPerS3, onTable ? 1e-5 : 1e-6),
            HiddenS = table["hidden_s"] is { } hidden ? ReadSpan(hidden) : default,
            SteadyFromS = table["steady_from_s"]?.Number(new(0, ScenarioLimits.DurationS)),
        };
        var noisyM = Math.Round(ToleranceDeviations * formation.DeviationM(formation.IntervalCycles * source.PeriodS), 3);
        return formation with { ReachableM = Math.Max(source.Kind.DefaultToleranceM, noisyM) };
    }

    private static Vec3 ReadOffsetM(Vehicle vehicle, Section section, Target target, FormationSource source)
    {
        var radiiM = vehicle.Craft.RadiusM + target.RadiusM;
        if ((vehicle.StartM - target.PositionAt(0)).Length is var rangeM && rangeM <= radiiM)
            throw section.PlaceOf("start_m").Error($"'{vehicle.Name}' starts overlapping the target: the centres are {rangeM:G4} m apart and the radii add up to {radiiM:G4} m.");

        var field = section.Required("offset_m");
        var offsetM = field.Vector(source.Kind.Axes, Quantities.Position);
        if (offsetM.Length <= radiiM)
            throw field.Error($"the slot overlaps the target: it is {offsetM.Length:G4} m from its centre and the radii add up to {radiiM:G4} m.");
        return source.World is TableWorld table && Placement.OffTableObjection(table, target.PositionAt(0) + offsetM, vehicle.Craft.RadiusM) is { } objection
            ? throw field.Error($"at time zero the slot {objection}")
            : offsetM;
    }

    private static (double FromS, double ToS) ReadSpan(Field field)
    {
        var allowed = new Interval(0, ScenarioLimits.DurationS);
        return field.Items() is [var from, var to] && from.Number(allowed) < to.Number(allowed)
            ? (from.Number(allowed), to.Number(allowed))
            : throw field.Error("expected two times, [from, to], the earlier first.");
    }
}
