namespace Fsw.Harness.Device.Nano;

/// <summary>The assemblies that hold the safety filter and the formation laws on nanoFramework, by name. The other laws are in Fsw.Core itself.</summary>
internal static class LawAssemblies
{
    /// <summary>Every law needs it.</summary>
    public const string Filter = "Fsw.Core.Filter";

    private const string Prefix = "nano/laws/";

    public static IReadOnlyList<string> All { get; } = [.. ShippedFiles.Under(Prefix).Select(name => Path.GetFileNameWithoutExtension(name))];

    /// <summary>Those that these laws need.</summary>
    public static IEnumerable<string> Of(IEnumerable<Law> laws) => All.Intersect(laws.Select(NamespaceOf).Append(Filter));

    /// <summary>Every law that comes with these: they, those that share an assembly with one, and those in Fsw.Core.</summary>
    public static Law[] FlownWith(IEnumerable<Law> laws) => [.. Enum.GetValues<Law>().Where(law => !Of([law]).Except(Of(laws)).Any())];

    /// <returns>The path of the .dll file.</returns>
    public static string Unpack(string name, string folder) => ShippedFiles.Unpack($"{Prefix}{name}.dll", Path.Combine(folder, $"{name}.dll"));

    private static string NamespaceOf(Law law) => Core.Setup.Laws.FactoryOf(law)!.Namespace!;
}
