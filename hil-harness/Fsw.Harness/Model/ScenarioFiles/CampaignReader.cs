using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Reads [campaign].</summary>
internal static class CampaignReader
{
    public static readonly Interval Spread = new(0, 0.9, IfAbove: "It is a fraction: 0.3 is 30 % either way.");

    private static readonly Interval Angle = new(0, 180);

    public static Dispersions Read(Section section, WorldKind kind, World world, Formation? formation, Func<Field, VehicleModel> loadModel)
    {
        kind.AllowOnly(
            section, "thrust_error", "mass_error", "latency_s", "gap_s", "gap_rate_per_s", "position_m", "obstacle_radius", "swap_goals", "room_m", "braking", "hazards", "hazard_kinds");
        var usual = formation is not null ? UsualFor(formation, section)
            : world is TableWorld table ? new Dispersions { PositionM = Math.Max(table.SizeM.X, table.SizeM.Y) / 3, RoomM = 0.05 }
            : new Dispersions { PositionM = 100, RoomM = 2 };
        return new()
        {
            ThrustError = section["thrust_error"]?.Number(Spread) ?? usual.ThrustError,
            MassError = section["mass_error"]?.Number(Spread) ?? usual.MassError,
            JetThrustError = section["jet_thrust_error"]?.Number(Spread) ?? usual.JetThrustError,
            MarkerOffsetM = section["marker_offset_error_m"]?.Number(new(0, ScenarioLimits.MarkerErrorM, IfAbove: Quantities.Millimetres)) ?? 0,
            MarkerTurnRad = section["marker_turn_error_deg"]?.Radians(Angle) ?? 0,
            TiltRad = section["tilt_rad"]?.Number(new(0, 0.1, IfAbove: "The unit is radians.")) ?? usual.TiltRad,
            LatencyS = section["latency_s"]?.Number(new(0, ScenarioLimits.LatencyS, IfAbove: Quantities.Milliseconds)) ?? usual.LatencyS,
            GapS = section["gap_s"]?.Number(ScenarioLimits.Gap) ?? usual.GapS,
            GapRatePerS = section["gap_rate_per_s"]?.Number(FaultReader.Rate) ?? usual.GapRatePerS,
            HeadingRad = section["heading_deg"]?.Radians(Angle) ?? usual.HeadingRad,
            TrueAnomalyRad = section["true_anomaly_deg"]?.Radians(Angle) ?? usual.TrueAnomalyRad,
            PositionM = section["position_m"]?.Number(new(0, world is TableWorld ? ScenarioLimits.TableSizeM : 1000)) ?? usual.PositionM,
            ObstacleRadius = section["obstacle_radius"]?.Number(Spread) ?? usual.ObstacleRadius,
            SwapGoals = section["swap_goals"]?.Flag() ?? usual.SwapGoals,
            RoomM = section["room_m"]?.Number(new(1e-3, 1000)) ?? usual.RoomM,
            Braking = section["braking"]?.Number(new(0, 1, IfAbove: "It is a fraction: 0.8 is 80 %.")) ?? usual.Braking,
            PointRadiusM = section["point_radius_m"]?.Number(new(0, 1000)) ?? usual.PointRadiusM,
            DeadJet = section["dead_jet"]?.Flag() ?? usual.DeadJet,
            Hazards = section["hazards"]?.Flag() ?? false,
            HazardKinds = [.. section["hazard_kinds"]?.Items().Select(item => item.Text()) ?? []],
            Models = section["models"] is { } models ? ReadModels(models, loadModel) : [],
        };
    }

    private static Dispersions UsualFor(Formation formation, Section section)
    {
        section.Refuse(
            ["position_m", "obstacle_radius", "swap_goals", "room_m", "braking", "point_radius_m"],
            "cannot go with a formation law, whose cases keep the scenario's starts, sizes and obstacles.");
        if (!formation.SendsPoses)
            section.Refuse(["gap_s", "gap_rate_per_s"], "the vehicles get no poses under this law, so there can be no gap in them.");
        return formation.UsualDispersions with { ObstacleRadius = 0, SwapGoals = false, Braking = 0, PointRadiusM = 0 };
    }

    private static NamedModel[] ReadModels(Field field, Func<Field, VehicleModel> loadModel) => field.Items().Count <= ScenarioLimits.Vehicles
        ? [.. field.Items().Select(item => new NamedModel(item.Text(), loadModel(item)))]
        : throw field.Error($"there are {field.Items().Count}, and the limit is {ScenarioLimits.Vehicles}.");
}
