namespace Fsw.Harness.Flights.Controllers;

/// <summary>The examples that `fsw init` writes.</summary>
internal static class ControllerExamples
{
    /// <summary>The name that `fsw init` knows it by, its file, and what to do with that file.</summary>
    private static readonly (string Name, string File, Func<string, string> Use)[] All =
    [
        ("controller", "controller.py", path => $"fly it with `fsw run table{ControllerIdentity.OptionFor($"{(OperatingSystem.IsWindows() ? "python" : "python3")} {Word(path)}")}`"),
        ("controller-matlab", "controller.m", _ => "start it as its first lines say"),
        ("controller-ros2", "controller_node.py", _ => "start it as its first lines say. It is untried"),
    ];

    /// <summary>Null if the name is no example's. A file that ends in .m asks for MATLAB's.</summary>
    public static (string File, string Text, Func<string, string> Use)? Find(string name, string path)
    {
        name = Names.Match(name, All[0].Name) && path.EndsWith(".m", StringComparison.OrdinalIgnoreCase) ? All[1].Name : name;
        if (Array.Find(All, each => Names.Match(name, each.Name)) is not (not null, var file, var use))
            return null;
        using var reader = new StreamReader(typeof(ControllerExamples).Assembly.GetManifestResourceStream($"controllers/{file}")!);
        return (file, reader.ReadToEnd(), use);
    }

    private static string Word(string path) => path.Contains('\'') ? $"\"{path}\"" : path.Contains(' ') || path.Contains('"') ? $"'{path}'" : path;
}
