using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Turns a scenario file's tables into a <see cref="Scenario"/>.</summary>
/// <param name="laws">The first is the default.</param>
internal sealed class ScenarioReader(IReadOnlyList<LawKind> laws, IReadOnlyList<IWorldKind> worlds)
{
    private static readonly string[] Settings = ["format", "name", "duration_s", "rate_hz", "seed", "law", "tolerance_m", "heading_tolerance_deg", "path_tolerance_m", "safety", "plan", "end_after_hold_s"];
    private static readonly string[] Tables = ["world", "sensing", "mocap", "disturbance", "vehicle", "obstacle", "gains", "failsafe", "results", "campaign"];

    private readonly Dictionary<string, LawKind> _lawsByName = laws.ToDictionary(kind => kind.Name);
    private readonly Dictionary<string, IWorldKind> _worldsByName = worlds.ToDictionary(kind => kind.Name);

    public static InputException NotAScenario(string name) =>
        new($"'{name}' is a vehicle, not a scenario. To fly it, name it as the model of a [[vehicle]] in a scenario.");

    /// <param name="paths">Those that have been read already, by their files' names.</param>
    public Scenario Read(Section root, Func<string, VehicleModel> loadModel, string? folder, IReadOnlyDictionary<string, ReferencePath>? paths = null)
    {
        FileFormat.Check(root);
        var worldSection = root.Child("world");
        var named = worldSection["kind"]?.Choice(_worldsByName);
        if (named is OwnLayoutWorldKind own)
            return own.Read(root);
        CheckOutline(root);

        var kind = (named as WorldKind ?? throw NoKind(worldSection)) with { Others = [.. worlds.OfType<WorldKind>()] };
        kind.AllowOnly(worldSection, "kind");
        var world = kind.ReadWorld(worldSection);

        var (law, _, formationKind) = root["law"]?.Choice(_lawsByName) ?? laws[0];
        if (formationKind is { Read: null })
            throw root.PlaceOf("law").Error($"the law {LawNames.Of(law)} {formationKind.Elsewhere}");
        foreach (var other in laws.DistinctBy(other => other.Formation).Where(other => other.Formation is not null && other.Formation != formationKind))
            root.Refuse([other.Formation!.Table], $"goes with law = \"{other.Name}\", but the law is \"{LawNames.Of(law)}\".");

        var vehicleSections = root.Children("vehicle", ScenarioLimits.Vehicles);
        if (vehicleSections.Count == 0)
            throw root.PlaceOf("vehicle").Error("there is none. Add a [[vehicle]] table with start_m and goal_m.");
        var mocap = SurroundingsReader.ReadMocap(root, world);
        var vehicles = new VehicleReader(kind, world, mocap, field => LoadModel(field, loadModel), folder, formationKind) { Paths = paths }.ReadAll(vehicleSections);
        vehicles = MissionReader.Read(vehicles, vehicleSections, kind);
        if (world is not TableWorld)
            root.Refuse(["heading_tolerance_deg"], "craft in orbit have no heading.");

        var periodS = TimingReader.ReadPeriodS(root, vehicles);
        var formation = formationKind?.Read!(new(root.Child(formationKind.Table), law, kind, world, periodS, vehicles, vehicleSections));
        if (formation is not null)
            vehicles = [.. vehicles.Select((vehicle, index) => vehicle with { Waypoints = [vehicle.Waypoints[0] with { PositionM = formation.PlannedGoalM(index) }] })];

        var durationS = TimingReader.ReadDurationS(root, kind, vehicles, periodS, formation?.NeededS);
        var obstacleSections = root.Children("obstacle", ScenarioLimits.Obstacles);
        var scenario = new Scenario
        {
            Name = root.NameOrFileName(),
            DurationS = durationS,
            HasDefaultDuration = root["duration_s"] is null,
            PeriodS = periodS,
            Seed = root["seed"]?.Integer(new(0, int.MaxValue)) ?? 1,
            Law = law,
            Formation = formation,
            ToleranceM = root["tolerance_m"]?.Number(new(1e-6, 1000)) ?? formation?.DefaultToleranceM ?? kind.DefaultToleranceM,
            Safety = root["safety"]?.Flag() ?? true,
            Plan = root["plan"]?.Choice(PlanningNames.All) ?? Planning.WhenNeeded,
            EndAfterHoldS = root["end_after_hold_s"]?.Number(new(periodS, ScenarioLimits.DurationS)),
            World = world,
            Sensing = SurroundingsReader.ReadSensing(root.Child("sensing"), kind, vehicles),
            Mocap = mocap,
            Disturbance = SurroundingsReader.ReadDisturbance(root.Child("disturbance"), kind),
            Vehicles = vehicles,
            Obstacles = [.. obstacleSections.Select(section => SurroundingsReader.ReadObstacle(section, kind, durationS))],
            Gains = GainsReader.Read(root.Child("gains"), kind, formationKind?.Table),
            Failsafe = SurroundingsReader.ReadFailsafe(root.Child("failsafe")),
            Results = ReadResults(root.Child("results"), world),
        };
        scenario = scenario with
        {
            HeadingToleranceRad = root["heading_tolerance_deg"]?.Radians(new(0.01, 180)) ?? scenario.HeadingToleranceRad,
            PathToleranceM = root["path_tolerance_m"]?.Number(new(1e-6, 1000)) ?? scenario.ToleranceM,
        };
        scenario = scenario with { Dispersions = CampaignReader.Read(root.Child("campaign"), kind, scenario, field => LoadModel(field, loadModel)) };
        if (scenario.Plan == Planning.Fuel && FuelObjection(scenario) is { } objection)
            throw root.PlaceOf("plan").Error($"\"fuel\" plans transfers between goals, but {objection}. Leave the key out, or choose \"never\".");
        Placement.CheckStartsAreClear(scenario, vehicleSections, obstacleSections, "start_m");
        return scenario;
    }

    private static ResultSettings ReadResults(Section results, World world)
    {
        results.AllowOnly("csv_every", "compress_log");
        if (world is TableWorld)
            results.Refuse(["csv_every"], "on the table every row is kept, as each has its own valve times.");
        return new(results["csv_every"]?.Integer(new(1, 1000)) ?? 1, results["compress_log"]?.Flag() ?? false);
    }

    private static string? FuelObjection(Scenario scenario) =>
        scenario.Formation is not null ? $"the law {LawNames.Of(scenario.Law)} chooses its own way"
        : scenario.Vehicles.FirstOrDefault(vehicle => vehicle.Path is not null) is { } led ? $"'{led.Name}' has a path to follow"
        : null;

    private void CheckOutline(Section root)
    {
        if (FileFormat.IsVehicle(root) && !FileFormat.IsScenario(root))
            throw NotAScenario(root.Place.Source);
        root.AllowOnly([.. Settings, .. Tables, .. laws.Select(law => law.Formation?.Table).OfType<string>().Distinct()]);
        if (root["world"] is null)
            throw root.Place.Error($"[world] is missing. A scenario needs it, with kind = \"{string.Join("\", \"", _worldsByName.Keys.SkipLast(1))}\" or \"{worlds[^1].Name}\".");
    }

    private static VehicleModel LoadModel(Field field, Func<string, VehicleModel> loadModel)
    {
        var name = field.Text();
        try
        {
            return loadModel(name);
        }
        catch (InputException error)
        {
            throw field.Error(error.Message);
        }
    }

    private InputException NoKind(Section world)
    {
        world.AllowOnly(["kind", .. worlds.OfType<WorldKind>().SelectMany(each => each.KeysIn(world))]);
        return world.Place.Error($"'kind' is missing. Choose from: {string.Join(", ", _worldsByName.Keys)}.");
    }
}
