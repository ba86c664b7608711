using System.Reflection;

namespace Fsw.Harness.Tests.Support;

/// <summary>Where the sources and the other projects' outputs are, as the build of these tests recorded it.</summary>
internal static class Repository
{
    public static string Root => Path.GetFullPath(Recorded("Repository"));

    public static string Configuration => Recorded("Configuration");

    public static string NanoCoreLibraryFolder => Recorded("NanoCoreLibrary");

    public static string Output(string project, string file) => Path.Combine(Recorded("Output").Replace("*", project), file);

    private static string Recorded(string key) =>
        typeof(Repository).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == key).Value!;
}
