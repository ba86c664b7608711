using System.Runtime.InteropServices;
using System.Xml.Linq;

namespace Fsw.Harness.Device.Nano;

/// <summary>A temporary copy of SdkTasks.proj, through which the .NET SDK restores, compiles or converts.</summary>
internal sealed class SdkProject : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fsw-sdk-");
    private readonly XElement _properties = new("PropertyGroup"), _items = new("ItemGroup");

    /// <summary>The host that runs fsw itself, so that it need not be on the path.</summary>
    public static string Dotnet =>
        Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet")) is var host && File.Exists(host) ? host : "dotnet";

    /// <summary>Where a restore records what it found.</summary>
    public string AssetsPath => Path.Combine(_folder.FullName, "obj", "project.assets.json");

    public void Set(string property, string value) => _properties.Add(new XElement(property, Escaped(value)));

    public void Add(string item, IEnumerable<string> paths) => _items.Add(paths.Select(path => new XElement(item, new XAttribute("Include", Escaped(path)))));

    public void Download(PinnedPackage package) => _items.Add(new XElement("PackageDownload", new XAttribute("Include", package.Id), new XAttribute("Version", $"[{package.Version}]")));

    /// <summary>Runs one target. Returns null if it succeeded, and otherwise its first error.</summary>
    /// <exception cref="InputException">The SDK did not start, or fell silent.</exception>
    public string? Run(string target, TimeSpan patience, CancellationToken stop)
    {
        var project = Path.Combine(_folder.FullName, "Tasks.csproj");
        ShippedFiles.Unpack("nano/SdkTasks.proj", project);
        new XElement("Project", _properties, _items).Save(Path.Combine(_folder.FullName, "Inputs.props"));

        // Build files in the folders above a temporary one belong to somebody else.
        string[] alone = ["-p:ImportDirectoryBuildProps=false", "-p:ImportDirectoryBuildTargets=false", "-p:ImportDirectoryPackagesProps=false", "-noAutoResponse"];
        var sdk = new OutsideTool(".NET SDK", Dotnet, ["msbuild", "-nologo", "-verbosity:quiet", "-nodeReuse:false", "-terminalLogger:off", .. alone], "Install the .NET 10 SDK.");
        List<string> lines = [];
        var (status, lastWords) = sdk.RunToAnyStatus([project, $"-target:{target}"], lines.Add, patience, stop);
        return status == 0 ? null : lines.Find(line => line.Contains("error", StringComparison.Ordinal))?.Replace($"[{project}]", "").Replace($"{project} : ", "").Trim() ?? lastWords;
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static string Escaped(string text) => string.Concat(text.Select(letter => "%$@';?*()".Contains(letter) ? $"%{(int)letter:X2}" : $"{letter}"));
}
