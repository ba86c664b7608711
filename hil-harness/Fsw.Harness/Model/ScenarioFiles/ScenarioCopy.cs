using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>A scenario as it is flown, as files for one folder that refer to nothing outside it.</summary>
internal static class ScenarioCopy
{
    public const string FileName = "scenario.toml";

    public static string PathFileOf(Vehicle vehicle) => $"{vehicle.Name}-path.csv";

    /// <summary>Each file's text by its name.</summary>
    /// <param name="flown">What <paramref name="source"/> was read as, with any other seed, law, safety, dead jet, hazards or models to draw from.</param>
    /// <param name="copyBuiltIns">Whether a vehicle's built-in model becomes a file too.</param>
    public static IReadOnlyDictionary<string, string> Of(SourceText source, Scenario flown, bool copyBuiltIns = true)
    {
        var root = TomlTree.Parse(source.Text, source.Name);
        root.Set("format", (double)FileFormat.Current);
        root.Set("name", flown.Name);
        root.Set("seed", (double)flown.Seed);
        root.Set("law", LawNames.Of(flown.Law));
        root.Set("safety", flown.Safety);
        root.Set("tolerance_m", flown.ToleranceM);

        // Release 1.0 does not know the key, and can read a copy without it.
        if (flown.Plan != Planning.WhenNeeded || root["plan"] is not null)
            root.Set("plan", PlanningNames.Of(flown.Plan));

        var files = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase) { [FileName] = "" };
        string Refer(string? name, bool copyBuiltIn) =>
            ModelOf(name, source) is var model && (copyBuiltIn || model.Folder is not null) ? Add(files, model) : model.Name;

        if (flown.World is TableWorld)
        {
            foreach (var vehicle in root.Children("vehicle", ScenarioLimits.Vehicles))
                vehicle.Set("model", Refer(vehicle["model"]?.Text(), copyBuiltIns));
            if (flown.Dispersions.Models is [_, ..] models)
                root.Open("campaign").SetList("models", models.Select(model => Refer(model.Name, copyBuiltIn: false)));
            if (flown.Dispersions.DeadJet)
                root.Open("campaign").Set("dead_jet", true);
        }

        if (flown.Dispersions.Hazards)
            root.Open("campaign").Set("hazards", true);
        foreach (var (section, vehicle) in root.Children("vehicle", ScenarioLimits.Vehicles).Zip(flown.Vehicles).Where(each => each.Second.Path is not null))
        {
            section.Set("path", PathFileOf(vehicle));
            files[PathFileOf(vehicle)] = vehicle.Path!.ToCsv();
        }

        files[FileName] = TomlText.Of(root);
        return files;
    }

    private static SourceText ModelOf(string? name, SourceText scenario) => name is null || (scenario.Folder is null && !Path.IsPathRooted(name))
        ? SourceText.Of(BuiltIns.Find(name ?? VehicleFile.DefaultModel))
        : SourceText.Find(name, scenario.Folder, BuiltIns.Vehicles) ?? throw new InputException($"{name}: the vehicle file has gone.");

    /// <summary>Different files of one name, from different folders, are numbered.</summary>
    private static string Add(Dictionary<string, string> files, SourceText model)
    {
        var stem = Path.GetFileNameWithoutExtension(model.Name);
        var name = $"{stem}.toml";
        for (var number = 2; !files.TryAdd(name, model.Text) && files[name] != model.Text; number++)
            name = $"{stem}-{number}.toml";
        return files.Keys.First(key => files.Comparer.Equals(key, name));
    }
}
