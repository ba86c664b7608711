using Fsw.Harness.Formations;
using Fsw.Harness.Scenarios.Reading;
using Fsw.Harness.Scenarios.Toml;

namespace Fsw.Harness.Scenarios;

/// <summary>Reads a scenario, or throws an <see cref="InputException"/> that names the file, line, key and cause.</summary>
internal static class ScenarioFile
{
    private static readonly string[] Settings = ["format", "name", "duration_s", "rate_hz", "seed", "law", "tolerance_m", "safety", "end_after_hold_s"];
    private static readonly string[] Tables = ["world", "sensing", "disturbance", "vehicle", "obstacle", "gains", "campaign"];

    public static Scenario Load(string nameOrPath) => Load(Find(nameOrPath));

    public static Source Find(string nameOrPath) => Source.Find(nameOrPath, folder: null, BuiltIns.Scenarios) ?? throw NotFound(nameOrPath);

    /// <summary>A built-in scenario is the same whatever lies in the working folder.</summary>
    public static Scenario Load(Source source) => source.Folder is null
        ? Read(source.Text, source.Name, VehicleFile.LoadBuiltIn)
        : Parse(source.Text, source.Name, source.Folder) with { EncodingWarning = source.EncodingWarning };

    /// <param name="folder">Where vehicle and path files are looked for; the working folder if null.</param>
    public static Scenario Parse(string toml, string sourceName = "test.toml", string? folder = null) =>
        Read(toml, sourceName, model => VehicleFile.Load(model, folder), folder);

    public static Scenario Read(string toml, string sourceName, Func<string, VehicleModel> loadModel, string? folder = null)
    {
        var root = TomlTree.Parse(toml, sourceName);
        FileFormat.Check(root);
        if (WorldKind.NameIn(root.Child("world")) == Halo.HaloWorld.Name)
            return Halo.HaloReader.Read(root);
        CheckOutline(root);

        var worldSection = root.Child("world");
        var kind = WorldKind.Of(worldSection);
        kind.AllowOnly(worldSection, "kind");
        var world = kind.ReadWorld(worldSection);

        var law = root["law"]?.Choice(LawNames.All) ?? Law.TerminalSmc;
        var formationKind = FormationKind.Of(law);
        if (formationKind == Halo.HaloReader.Kind)
            throw Halo.HaloReader.WrongWorld(root.PlaceOf("law"), law);
        foreach (var other in FormationKind.All.Where(other => other != formationKind))
            root.Refuse([other.Table], $"goes with law = \"{other.Laws[0].Name}\", but the law is \"{LawNames.Of(law)}\".");

        var vehicleSections = root.Children("vehicle", ScenarioLimits.Vehicles);
        if (vehicleSections.Count == 0)
            throw root.PlaceOf("vehicle").Error("there is none. Add a [[vehicle]] table with start_m and goal_m.");
        var vehicles = new VehicleReader(kind, world, field => LoadModel(field, loadModel), folder, formationKind).ReadAll(vehicleSections);

        var periodS = TimingReader.ReadPeriodS(root, vehicles);
        var formation = formationKind?.Read(new(root.Child(formationKind.Table), law, kind, world, periodS, vehicles, vehicleSections));
        if (formation is not null)
            vehicles = [.. vehicles.Select((vehicle, index) => vehicle with { Waypoints = [vehicle.Waypoints[0] with { PositionM = formation.PlannedGoalM(index) }] })];

        var durationS = TimingReader.ReadDurationS(root, kind, vehicles, periodS, formation?.NeededS);
        var obstacleSections = root.Children("obstacle", ScenarioLimits.Obstacles);
        var scenario = new Scenario
        {
            Name = root.NameOrFileName(),
            DurationS = durationS,
            PeriodS = periodS,
            Seed = root["seed"]?.Integer(new(0, int.MaxValue)) ?? 1,
            Law = law,
            Formation = formation,
            ToleranceM = root["tolerance_m"]?.Number(new(1e-6, 1000)) ?? formation?.DefaultToleranceM ?? kind.DefaultToleranceM,
            Safety = root["safety"]?.Flag() ?? true,
            EndAfterHoldS = root["end_after_hold_s"]?.Number(new(periodS, ScenarioLimits.DurationS)),
            World = world,
            Sensing = SurroundingsReader.ReadSensing(root.Child("sensing"), kind),
            Disturbance = SurroundingsReader.ReadDisturbance(root.Child("disturbance"), kind),
            Vehicles = vehicles,
            Obstacles = [.. obstacleSections.Select(section => SurroundingsReader.ReadObstacle(section, kind, durationS))],
            Gains = GainsReader.Read(root.Child("gains"), kind, formationKind?.Table),
            Dispersions = CampaignReader.Read(root.Child("campaign"), kind, world, formation, field => LoadModel(field, loadModel)),
        };
        Placement.CheckStartsAreClear(scenario, vehicleSections, obstacleSections, "start_m");
        return scenario;
    }

    private static void CheckOutline(Section root)
    {
        if (FileFormat.IsVehicle(root) && !FileFormat.IsScenario(root))
            throw NotAScenario(root.Place.Source);
        root.AllowOnly([.. Settings, .. Tables, .. FormationKind.All.Select(formation => formation.Table)]);
        if (root["world"] is null)
            throw root.Place.Error("[world] is missing. A scenario needs it, with kind = \"table\", \"orbit\" or \"halo\".");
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

    private static InputException NotFound(string name) =>
        BuiltIns.Vehicles.Named(name) is not null ? NotAScenario(name)
        : Directory.Exists(name) ? new($"'{name}' is a folder, not a scenario file.")
        : new($"'{name}' is neither a file nor a built-in scenario. {BuiltIns.Scenarios.Suggest(name)}");

    private static InputException NotAScenario(string name) =>
        new($"'{name}' is a vehicle, not a scenario. To fly it, name it as the model of a [[vehicle]] in a scenario.");
}
