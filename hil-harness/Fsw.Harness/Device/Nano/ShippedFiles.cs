namespace Fsw.Harness.Device.Nano;

/// <summary>The files that Shipped.targets puts inside the tool.</summary>
internal static class ShippedFiles
{
    /// <summary>The names that begin with a prefix, in order.</summary>
    public static string[] Under(string prefix) =>
        [.. typeof(ShippedFiles).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(prefix, StringComparison.Ordinal)).Order(StringComparer.Ordinal)];

    public static Stream Open(string name) => typeof(ShippedFiles).Assembly.GetManifestResourceStream(name)!;

    /// <returns>The path.</returns>
    public static string Unpack(string name, string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var resource = Open(name);
        using var file = File.Create(path);
        resource.CopyTo(file);
        return path;
    }
}
