using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Reads [campaign].</summary>
internal static class CampaignReader
{
    public static readonly Interval Spread = new(0, 0.9, IfAbove: "It is a fraction: 0.3 is 30 % either way.");

    private static readonly Interval Angle = new(0, 180);
    private static readonly Interval Share = new(0, 1, IfAbove: "It is a fraction: 0.8 is 80 %.");

    public static Dispersions Read(Section section, WorldKind kind, Scenario scenario, Func<Field, VehicleModel> loadModel)
    {
        var (world, formation) = (scenario.World, scenario.Formation);
        kind.AllowOnly(
            section, "thrust_error", "mass_error", "latency_s", "gap_s", "gap_rate_per_s", "position_m", "obstacle_radius", "swap_goals", "room_m", "braking", "start_speed_m_s", "hazards", "hazard_kinds");
        var usual = formation is not null ? UsualFor(formation, section)
            : world is TableWorld table ? new Dispersions { PositionM = Math.Max(table.SizeM.X, table.SizeM.Y) / 3, RoomM = 0.05 }
            : new Dispersions { PositionM = 100, RoomM = 2 };
        if (formation is null && IsMission(scenario, section))
            usual = UsualForMission(scenario, section, usual);
        else
            section.Refuse(["start_speed_m_s"], "scatters the starts of a mission that a campaign keeps: one with waypoints, a path, point_at, spin_deg_s or dock.");
        return new()
        {
            KeepsMission = usual.KeepsMission,
            StartSpeedMPerS = section["start_speed_m_s"]?.Number(new(0, 1, IfAbove: "The unit is metres a second.")) ?? usual.StartSpeedMPerS,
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
            Braking = section["braking"]?.Number(Share) ?? usual.Braking,
            PointRadiusM = section["point_radius_m"]?.Number(new(0, 1000)) ?? usual.PointRadiusM,
            DeadJet = section["dead_jet"]?.Flag() ?? usual.DeadJet,
            Hazards = section["hazards"]?.Flag() ?? false,
            HazardKinds = [.. section["hazard_kinds"]?.Items().Select(item => item.Text()) ?? []],
            Models = section["models"] is { } models ? ReadModels(models, loadModel) : [],
        };
    }

    /// <summary>Timed waypoints can change hands, so with swap_goals they are drawn as plain goals are.</summary>
    private static bool IsMission(Scenario scenario, Section section)
    {
        var swaps = section["swap_goals"]?.Flag() is true;
        if (scenario.Vehicles.FirstOrDefault(vehicle => vehicle.IsSequenced || !vehicle.KeepsHeadings || vehicle.Path is not null) is not { } cast)
            return !swaps && scenario.Vehicles.Any(vehicle => vehicle.Waypoints.Count > 1);
        return !swaps ? true : throw section.PlaceOf("swap_goals").Error($"would give the mission of '{cast.Name}' to another vehicle. Leave the key out.");
    }

    private static Dispersions UsualForMission(Scenario scenario, Section section, Dispersions usual)
    {
        var follower = scenario.Vehicles.FirstOrDefault(vehicle => vehicle.Path is not null);
        if (section["braking"]?.Number(Share) > 0)
        {
            if (follower is not null)
                throw section.PlaceOf("braking").Error($"would throw '{follower.Name}' off its path at the start. Use start_speed_m_s.");
            section.Refuse(["start_speed_m_s"], "cannot go with braking, which also draws the start velocities.");
        }

        var (positionM, speedMPerS) = scenario.World is TableWorld ? (0.05, 0.005) : (1, 0.01);
        return usual with
        {
            KeepsMission = true,

            // A path and a pointing are judged from the start, so their vehicles are set down with more care.
            PositionM = follower is null ? positionM : Math.Min(positionM, scenario.PathToleranceM),
            HeadingRad = double.DegreesToRadians(scenario.Vehicles.Any(vehicle => vehicle.PointAt is not null) ? 2 : 5),
            StartSpeedMPerS = section["braking"] is null ? speedMPerS : 0,
            ObstacleRadius = 0,
            SwapGoals = false,
            Braking = 0,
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
