namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>The text that a name stands for. A built-in has no folder.</summary>
internal sealed record SourceText(string Name, string Text, string? Folder, string? EncodingWarning = null)
{
    public static SourceText Of(BuiltIn builtIn) => new(builtIn.Name, builtIn.Text, Folder: null);

    /// <summary>A file of that name, else a built-in, else the file with .toml added.</summary>
    public static SourceText? Find(string nameOrPath, string? folder, IReadOnlyList<BuiltIn> builtIns)
    {
        // A scenario written on Windows keeps working elsewhere.
        var path = Path.Combine(folder ?? "", nameOrPath.Replace('\\', Path.DirectorySeparatorChar));
        return FromFile(path) ?? (builtIns.Named(nameOrPath) is { } builtIn ? Of(builtIn) : FromFile(path + ".toml"));
    }

    private static SourceText? FromFile(string path) =>
        File.Exists(path) ? new(path, TextFile.Read(path, ScenarioLimits.FileBytes, out var warning), Path.GetDirectoryName(path) ?? "", warning) : null;
}
