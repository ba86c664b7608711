using System.Xml.Linq;
using Fsw.Board.Setup;
using Fsw.Harness.Device.Nano;
using Mono.Cecil;

namespace Fsw.Harness.Device.Flashing;

/// <summary>Builds an image from the firmware's source and the flight code, which the tool carries, and nanoFramework's packages.</summary>
/// <param name="processorCommand">The user's own metadata processor, if any.</param>
internal sealed class FirmwareBuild(PackageRestore restore, string? processorCommand)
{
    private const string Program = "Fsw.Board", CoreLibrary = "mscorlib", Sources = "firmware/source/", FlightCode = "nano/real/";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>Those of Fsw.Board/packages.config.</summary>
    public static IReadOnlyList<PinnedPackage> Libraries { get; } = ReadLibraries();

    public static FirmwareBuild FromEnvironment() => new(PackageRestore.FromEnvironment(), Environment.GetEnvironmentVariable(MetadataProcessor.Variable));

    /// <summary>The image has blanks for the passwords: see <see cref="FirmwareImage.With"/>.</summary>
    /// <exception cref="InputException">A package or tool is missing, or failed.</exception>
    public FirmwareImage Run(BoardSettings settings, IEnumerable<Law> laws, CancellationToken stop)
    {
        // One restore for all, so that an error names all that are missing.
        var folders = restore.Restore([.. Libraries, .. string.IsNullOrWhiteSpace(processorCommand) ? [MetadataProcessor.Package] : Array.Empty<PinnedPackage>()], "See docs/flashing.md.", stop);
        var processor = MetadataProcessor.Find(processorCommand, restore, stop);
        var libraries = Libraries.SelectMany(package => AssembliesOf(package, folders[package])).ToArray();

        var work = Directory.CreateTempSubdirectory("fsw-firmware-");
        try
        {
            string PathOf(string name) => Path.Combine(work.FullName, name.Replace('\\', '/'));
            string[] Unpack(string prefix) => [.. ShippedFiles.Under(prefix).Select(name => ShippedFiles.Unpack(name, PathOf(name[prefix.Length..])))];

            string settingsPath = PathOf($"{SettingsAssembly.Name}.dll"), programPath = PathOf($"{Program}.exe");
            SettingsAssembly.WriteWithBlanks(settings, settingsPath, libraries.Single(path => NameOf(path) == CoreLibrary));
            string[] references = [.. libraries, .. Unpack(FlightCode), settingsPath];
            Compile(Unpack(Sources), references, programPath, stop);

            // Nothing refers to a law's assembly: the flight code looks for it by name.
            string[] roots = [.. LawAssemblies.Of(laws).Select(name => LawAssemblies.Unpack(name, work.FullName)), programPath];
            return new([.. InLoadOrder(roots, references).Select(path =>
            {
                var pePath = Path.ChangeExtension(path, ".pe");
                if (!libraries.Contains(path))
                    processor.Convert(path, pePath, references, Patience, stop);
                return Read(pePath);
            })]);
        }
        finally
        {
            work.Delete(recursive: true);
        }
    }

    private static PinnedPackage[] ReadLibraries()
    {
        using var list = ShippedFiles.Open("firmware/packages.config");
        return [.. XDocument.Load(list).Descendants("package").Select(package => new PinnedPackage((string)package.Attribute("id")!, (string)package.Attribute("version")!))];
    }

    private static string NameOf(string path) => Path.GetFileNameWithoutExtension(path);

    private static string[] AssembliesOf(PinnedPackage package, string folder) =>
        Path.Combine(folder, "lib") is var lib && Directory.Exists(lib) && Directory.GetFiles(lib, "*.dll") is [_, ..] paths
            ? [.. paths.Order(StringComparer.Ordinal)]
            : throw new InputException($"The package {package} in {folder} has no assembly in its lib folder.");

    private static void Compile(string[] sources, string[] references, string programPath, CancellationToken stop)
    {
        using var project = new SdkProject();
        project.Add("DeviceSource", sources);
        project.Add("DeviceReference", references);
        project.Set("DeviceAssembly", programPath);
        if (project.Run("CompileForDevice", Patience, stop) is { } error)
            throw new InputException($"The firmware did not compile against the restored packages: {error}");
    }

    /// <summary>The roots and all that they need, each after what it refers to. A package that nothing uses is left out.</summary>
    private static List<string> InLoadOrder(string[] roots, string[] references)
    {
        HashSet<string> seen = [];
        List<string> ordered = [];
        void Visit(string path)
        {
            if (!seen.Add(path))
                return;

            using var module = ModuleDefinition.ReadModule(path);
            foreach (var needed in module.AssemblyReferences)
                Visit(Array.Find(references, reference => NameOf(reference) == needed.Name) ?? throw new InputException($"{NameOf(path)} needs {needed.Name}, which none of the restored packages holds."));
            ordered.Add(path);
        }

        Array.ForEach(roots, Visit);
        return ordered;
    }

    private static ImageAssembly Read(string pePath) => File.Exists(pePath) && File.ReadAllBytes(pePath) is var pe && PeFile.HasMarker(pe)
        ? new(NameOf(pePath), pe)
        : throw new InputException($"{pePath} is missing, or is not an assembly for nanoFramework 1.");
}
