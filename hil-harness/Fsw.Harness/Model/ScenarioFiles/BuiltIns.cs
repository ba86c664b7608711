namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>A scenario or vehicle file that ships in the tool. Its opening comment line is its description.</summary>
internal sealed record BuiltIn(string Name, string Description, string Text);

internal static class BuiltIns
{
    public static IReadOnlyList<BuiltIn> Scenarios { get; } = ReadAll("scenarios/");

    public static IReadOnlyList<BuiltIn> Vehicles { get; } = ReadAll("vehicles/");

    public static BuiltIn Find(string name)
    {
        BuiltIn[] all = [.. Scenarios, .. Vehicles];
        return all.Named(name) ?? throw new InputException($"There is no built-in scenario or vehicle '{name}'. {all.Suggest(name)}");
    }

    public static BuiltIn? Named(this IEnumerable<BuiltIn> builtIns, string name) =>
        builtIns.FirstOrDefault(builtIn => Names.Match(name, builtIn.Name));

    public static string Suggest(this IEnumerable<BuiltIn> builtIns, string name) =>
        Names.Suggest(Path.GetFileNameWithoutExtension(name), [.. builtIns.Select(builtIn => builtIn.Name)]);

    private static BuiltIn[] ReadAll(string folder) =>
    [
        .. typeof(BuiltIns).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(folder, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(resource => Read(resource, resource[folder.Length..])),
    ];

    private static BuiltIn Read(string resource, string name)
    {
        using var reader = new StreamReader(typeof(BuiltIns).Assembly.GetManifestResourceStream(resource)!);
        var text = TextFile.Normalise(reader.ReadToEnd());
        return new(name, text[..text.IndexOf('\n')].TrimStart('#', ' ').TrimEnd('.'), text);
    }
}
