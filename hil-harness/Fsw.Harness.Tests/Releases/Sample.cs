namespace Fsw.Harness.Tests.Releases;

/// <summary>The files of release 1.0. They are never edited.</summary>
internal static class Sample
{
    public static string PathOf(string name) => Path.Combine(Repository.Root, "hil-harness/Fsw.Harness.Tests/Releases/1.0", name);

    public static IEnumerable<string[]> Words(string name) => File.ReadLines(PathOf(name)).Where(line => !line.StartsWith('#')).Select(line => line.Split(' '));

    public static byte[] Hex(string name) => Convert.FromHexString(Words(name).Single().Single());
}
