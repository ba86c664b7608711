using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Fsw.Harness.Device.Nano;

/// <summary>Fetches packages as a build in the working folder would: from its NuGet sources, into NuGet's cache.</summary>
/// <param name="source">A feed or folder to use in place of those sources.</param>
internal sealed class PackageRestore(string? source)
{
    public const string SourceVariable = "FSW_PACKAGE_SOURCE";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    /// <summary>In place of NuGet's own cache.</summary>
    public string? CacheFolder { get; init; }

    public static PackageRestore FromEnvironment() => new(Environment.GetEnvironmentVariable(SourceVariable));

    /// <summary>Gives each package's folder.</summary>
    /// <param name="otherWay">A sentence for the error, if the packages can be done without.</param>
    /// <exception cref="InputException">Some did not restore. The message names them, and the way out.</exception>
    public Dictionary<PinnedPackage, string> Restore(IReadOnlyList<PinnedPackage> packages, string otherWay, CancellationToken stop)
    {
        using var project = new SdkProject();
        project.Set("RestoreRootConfigDirectory", Environment.CurrentDirectory);
        if (!string.IsNullOrWhiteSpace(source))
            project.Set("RestoreSources", source.Contains("://", StringComparison.Ordinal) ? source : Path.GetFullPath(source));
        if (CacheFolder is not null)
            project.Set("RestorePackagesPath", CacheFolder);
        foreach (var package in packages)
            project.Download(package);

        var error = project.Run("Restore", Patience, stop);
        string[] caches = File.Exists(project.AssetsPath) ? [.. JsonNode.Parse(File.ReadAllText(project.AssetsPath))!["packageFolders"]?.AsObject().Select(entry => entry.Key) ?? []] : [];
        var folders = packages.ToDictionary(package => package, package => caches.Select(cache => Path.Combine(cache, package.Id.ToLowerInvariant(), package.Version)).FirstOrDefault(IsComplete) ?? "");
        if (packages.Where(package => folders[package] == "").ToArray() is not [_, ..] missing)
            return folders;

        throw new InputException(
            $"NuGet could not restore {string.Join(", ", missing.AsEnumerable())}.{(error is null ? "" : $" It said: {error.TrimEnd('.')}.")} " +
            $"Connect to a feed that has {(missing.Length > 1 ? "them" : "it")}, or set {SourceVariable} to a folder of .nupkg files. {otherWay}".TrimEnd());
    }

    /// <summary>Restores a .NET tool, and gives the words that follow <c>dotnet</c> to run it.</summary>
    /// <inheritdoc cref="Restore"/>
    public string[] RestoreTool(PinnedPackage tool, string otherWay, CancellationToken stop)
    {
        var folder = Restore([tool], otherWay, stop)[tool];
        var entryPoints =
            from settings in Directory.EnumerateFiles(folder, "DotnetToolSettings.xml", SearchOption.AllDirectories)
            from entryPoint in XDocument.Load(settings).Descendants("Command").Attributes("EntryPoint")
            select Path.Combine(Path.GetDirectoryName(settings)!, entryPoint.Value);

        // nanoFramework's tools ask for .NET 8, which the .NET 10 SDK does not bring.
        return ["exec", "--roll-forward", "Major", entryPoints.FirstOrDefault(File.Exists) ?? throw new InputException($"The package {tool} in {folder} holds no .NET tool. {otherWay}".TrimEnd())];
    }

    // NuGet writes this file last.
    private static bool IsComplete(string folder) => File.Exists(Path.Combine(folder, ".nupkg.metadata"));
}
