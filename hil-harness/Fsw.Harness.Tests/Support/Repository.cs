using System.Reflection;
using Fsw.Harness.Device.Nano;

namespace Fsw.Harness.Tests.Support;

/// <summary>Where the sources and the other projects' outputs are, as the build of these tests recorded it.</summary>
internal static class Repository
{
    public static string Root => Path.GetFullPath(Recorded("Repository"));

    public static string Configuration => Recorded("Configuration");

    public static string NanoCoreLibraryFolder => Recorded("NanoCoreLibrary");

    /// <summary>The assemblies that stand beside Fsw.Core on nanoFramework, by name.</summary>
    public static IEnumerable<string> DeviceParts => LawAssemblies.All.Append("Fsw.Core.Ground");

    /// <summary>The flight code, its parts and the firmware, as built for nanoFramework.</summary>
    public static string[] DeviceAssemblies =>
        [.. DeviceParts.Prepend("Fsw.Core").Select(name => Output("Fsw.Core.Nano", $"{name}.dll")), Output("Fsw.Board.Nano", "Fsw.Board.dll")];

    public static string Output(string project, string file) => Path.Combine(Recorded("Output").Replace("*", project), file);

    private static string Recorded(string key) =>
        typeof(Repository).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == key).Value!;
}
