using Fsw.Harness.Laws.Halo.Dynamics;
using Fsw.Harness.Laws.Halo.Planning;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;
using static Fsw.Harness.Laws.Halo.HaloWorld;

namespace Fsw.Harness.Laws.Halo;

/// <summary>Reads a scenario at L2. Its keys are in kilometres and days, so it shares few with the other worlds.</summary>
internal static class HaloReader
{
    public const double MaxPlaceKm = 500_000, MaxPointingDeg = 30;

    /// <summary>The flight computer's range of thrust and of noise, and a tenth of its range of speed, in its own units.</summary>
    public const double LeastThrust = 1e-4, MostPositionNoise = 10, MostVelocityNoise = 1, MostSpeed = 10;

    private const double MaxDurationDays = 1000, MaxHorizonDays = 100;

    private static readonly Interval Weight = new(1e-4, 1e4);

    public static LawKind[] Laws { get; } = LawKind.Sharing(
        new("guidance", [], Read: null) { Elsewhere = $"flies only in a world of kind = \"{Name}\". See `fsw init halo-resize`." }, Law.RecedingHorizon, Law.LinearQuadratic);

    public static OwnLayoutWorldKind World { get; } = new(
        Name, new(new("days", 1 / DayS), new("km", 1 / KmM), new("m"), ["x, away from the Sun", "y, along the Earth's motion", "z, ecliptic north"]), Read);

    private static Scenario Read(Section root)
    {
        RefuseOtherUnits(root, ("duration_s", "duration_days"));
        root.Refuse(["rate_hz", "end_after_hold_s", "disturbance", "obstacle", "gains"], $"does not apply to kind = \"{Name}\".");
        root.AllowOnly("format", "name", "duration_days", "seed", "law", "tolerance_m", "safety", "world", "sensing", "guidance", "vehicle", "campaign");
        var world = ReadWorld(root.Child("world"));
        var sections = root.Children("vehicle", ScenarioLimits.Vehicles);
        if (sections.Count == 0)
            throw root.PlaceOf("vehicle").Error("there is none. Add a [[vehicle]] table with start_km and goal_km.");

        var vehicles = VehicleReader.ReadAll(sections, ReadVehicle);
        var extentM = ScaledFlight.ExtentM(vehicles);
        var scale = ScaledFlight.ScaleFor(extentM);
        foreach (var (vehicle, section) in vehicles.Zip(sections))
            CheckFits(vehicle, section, scale);

        var scenario = new Scenario
        {
            Name = root.NameOrFileName(),
            DurationS = DayS * (root["duration_days"]?.Number(new(HaloFormation.CycleDays, MaxDurationDays)) ?? 20),
            PeriodS = DayS * HaloFormation.CycleDays,
            Seed = root["seed"]?.Integer(new(0, int.MaxValue)) ?? 1,
            Law = root["law"]?.Choice(Laws.ToDictionary(kind => kind.Name, kind => kind.Law)) ?? Law.RecedingHorizon,
            Formation = ReadGuidance(root.Child("guidance"), world, scale, vehicles),
            ToleranceM = root["tolerance_m"]?.Number(new(1e-3, MaxPlaceKm * KmM)) ?? Math.Max(1, Math.Round(extentM / 2000)),
            Safety = root["safety"]?.Flag() ?? true,
            World = world,
            Scale = scale,
            Sensing = ReadSensing(root.Child("sensing"), scale),
            Vehicles = vehicles,
            Dispersions = HaloCases.ReadDispersions(root.Child("campaign"), extentM),
        };
        Placement.CheckStartsAreClear(scenario, sections, [], "start_km");
        return scenario;
    }

    private static void RefuseOtherUnits(Section section, params (string Other, string Own)[] keys)
    {
        foreach (var (other, own) in keys)
            section.Refuse([other], $"in a world of kind = \"{Name}\" this is {own}.");
    }

    private static HaloWorld ReadWorld(Section section)
    {
        section.AllowOnly("kind", "amplitude_km", "phase_deg", "mass_ratio");
        var amplitudeKm = section["amplitude_km"]?.Number(Interval.Within(600_000, "The unit is kilometres.")) ?? 278_132;
        if (Math.Abs(amplitudeKm) < 1000)
            throw section.PlaceOf("amplitude_km").Error($"must be at least 1000 either way, but is {amplitudeKm}: a halo leaves the ecliptic.");
        return new(amplitudeKm, section["phase_deg"]?.Radians() ?? 0, section["mass_ratio"]?.Number(new(2.5e-6, 3.5e-6)) ?? ThreeBody.SunEarthMassRatio);
    }

    private static Vehicle ReadVehicle(Section section, string name)
    {
        RefuseOtherUnits(section, ("start_m", "start_km"), ("goal_m", "goal_km"));
        section.AllowOnly("name", "start_km", "start_velocity_m_s", "goal_km", "radius_m", "max_acceleration_m_s2", "mass_error", "thrust_error", "pointing_error_deg");
        Vec3 PlaceM(string key) => section.Required(key).Vector(3, Interval.Within(MaxPlaceKm, "The unit is kilometres.")) * KmM;
        var craft = new PointMass(section["radius_m"]?.Number(new(0, 1e7)) ?? 5, section["max_acceleration_m_s2"]?.Number(new(1e-12, 10)) ?? 2e-6);
        return new()
        {
            Name = name,
            Craft = craft,
            Errors = VehicleReader.ReadErrors(section, craft) with
            {
                PointingRad = (section["pointing_error_deg"]?.Vector(3, Interval.Within(MaxPointingDeg)) ?? Vec3.Zero) * (Math.PI / 180),
            },
            StartM = PlaceM("start_km"),
            StartVelocityMPerS = section["start_velocity_m_s"]?.Vector(3, Interval.Within(1e4)) ?? Vec3.Zero,
            Waypoints = [new(0, PlaceM("goal_km"), 0)],
        };
    }

    private static void CheckFits(Vehicle vehicle, Section section, LinkScale scale)
    {
        if (vehicle.Craft.RoughAccelerationMPerS2 < LeastThrust * scale.MPerS2)
            throw section.PlaceOf("max_acceleration_m_s2").Error($"{vehicle.Craft.RoughAccelerationMPerS2:G3} is too little for a formation of this size. The least is {LeastThrust * scale.MPerS2:G3}.");
        if (vehicle.StartVelocityMPerS.Length > MostSpeed * scale.MPerS)
            throw section.PlaceOf("start_velocity_m_s").Error($"the speed is {vehicle.StartVelocityMPerS.Length:G3} m/s, and in a formation of this size the limit is {MostSpeed * scale.MPerS:G3} m/s.");
    }

    private static Sensing ReadSensing(Section section, LinkScale scale)
    {
        const string TooNoisy = "The limit grows with the formation's size.";
        section.AllowOnly("position_noise_m", "velocity_noise_m_s");
        return new(
            section["position_noise_m"]?.Number(new(0, MostPositionNoise * scale.Metres, IfAbove: TooNoisy)) ?? 0.01,
            section["velocity_noise_m_s"]?.Number(new(0, MostVelocityNoise * scale.MPerS, IfAbove: TooNoisy)) ?? 1e-6,
            HeadingNoiseRad: 0,
            LatencyS: 0);
    }

    private static HaloFormation ReadGuidance(Section section, HaloWorld world, LinkScale scale, IReadOnlyList<Vehicle> vehicles)
    {
        section.AllowOnly("horizon_days", "update_days", "terminal_weight", "state_weight", "control_weight", "intervals", "max_iterations");
        var (weights, solver) = (new CostWeights(), new PlanSolver());
        var updateCycles = (int)Math.Round((section["update_days"]?.Number(new(HaloFormation.CycleDays, 10)) ?? 0.1) / HaloFormation.CycleDays);
        var horizonDays = section["horizon_days"]?.Number(new(0.1, MaxHorizonDays)) ?? 5;
        if (horizonDays < 2 * updateCycles * HaloFormation.CycleDays - 1e-9)
            throw section.PlaceOf("horizon_days").Error($"{horizonDays} is less than twice update_days, so a plan could end before the next one comes.");
        return new(
            world,
            scale,
            [.. vehicles.Select(vehicle => vehicle.Waypoints[0].PositionM)],
            new(
                section["terminal_weight"]?.Number(Weight with { Min = 0 }) ?? weights.Terminal,
                section["state_weight"]?.Number(Weight with { Min = 0 }) ?? weights.State,
                section["control_weight"]?.Number(Weight) ?? weights.Control),
            horizonDays,
            updateCycles,
            new(section["intervals"]?.Integer(new(1, 200)) ?? solver.Intervals, section["max_iterations"]?.Integer(new(1, 50)) ?? solver.MaxIterations));
    }
}
