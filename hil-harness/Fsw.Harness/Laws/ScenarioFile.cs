using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Laws;

/// <summary>Reads a scenario of any law and world in the <see cref="Catalogue"/>, or throws an <see cref="InputException"/> that names the file, line, key and cause.</summary>
internal static class ScenarioFile
{
    private static readonly ScenarioReader Reader = new(Catalogue.Laws, Catalogue.Worlds);

    public static Scenario Load(string nameOrPath) => Load(Find(nameOrPath));

    public static SourceText Find(string nameOrPath) => SourceText.Find(nameOrPath, folder: null, BuiltIns.Scenarios) ?? throw NotFound(nameOrPath);

    /// <summary>A built-in scenario is the same whatever lies in the working folder.</summary>
    public static Scenario Load(SourceText source) => source.Folder is null
        ? Read(source.Text, source.Name, VehicleFile.LoadBuiltIn)
        : Parse(source.Text, source.Name, source.Folder) with { EncodingWarning = source.EncodingWarning };

    /// <param name="folder">Where vehicle and path files are looked for; the working folder if null.</param>
    public static Scenario Parse(string toml, string sourceName = "test.toml", string? folder = null) =>
        Read(toml, sourceName, model => VehicleFile.Load(model, folder), folder);

    public static Scenario Read(string toml, string sourceName, Func<string, VehicleModel> loadModel, string? folder = null, IReadOnlyDictionary<string, ReferencePath>? paths = null) =>
        Reader.Read(TomlTree.Parse(toml, sourceName), loadModel, folder, paths);

    private static InputException NotFound(string name) =>
        BuiltIns.Vehicles.Named(name) is not null ? ScenarioReader.NotAScenario(name)
        : Directory.Exists(name) ? new($"'{name}' is a folder, not a scenario file.")
        : new($"'{name}' is neither a file nor a built-in scenario. {BuiltIns.Scenarios.Suggest(name)}");
}
