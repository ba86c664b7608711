namespace Fsw.Harness.Device.Nano;

/// <summary>nanoFramework's converter from a .dll to the .pe file that the interpreter loads. It can fail and still exit with zero.</summary>
internal sealed class MetadataProcessor
{
    public const string Variable = "FSW_MDP";

    /// <summary>Its build task runs on .NET, where its console program needs Mono.</summary>
    public static readonly PinnedPackage Package = new("nanoFramework.Tools.MetadataProcessor.MsBuildTask", "3.0.100");

    private const string Advice = $"Unset {Variable} to have it restored, or set it to the command that runs version 3.0 of nanoFramework.Tools.MetadataProcessor.CLI. See docs/nanoclr.md.";

    private readonly OutsideTool? _program;
    private readonly string _taskPath = "";

    private MetadataProcessor(OutsideTool program) => _program = program;

    private MetadataProcessor(string taskPath) => _taskPath = taskPath;

    /// <param name="command">The user's own console program. With none, the build task is restored.</param>
    /// <exception cref="InputException">It is missing. The message says how to get it.</exception>
    public static MetadataProcessor Find(string? command, PackageRestore restore, CancellationToken stop)
    {
        if (!string.IsNullOrWhiteSpace(command))
            return new(new OutsideTool("nanoFramework metadata processor", command, Advice));

        var folder = restore.Restore([Package], $"Or set {Variable} to the command that runs a metadata processor. See docs/nanoclr.md.", stop)[Package];
        return new(Path.Combine(folder, "lib", "net6.0", $"{Package.Id}.dll"));
    }

    /// <param name="references">The .dll files that it refers to, mscorlib among them, each named after its assembly.</param>
    public void Convert(string dllPath, string pePath, IEnumerable<string> references, TimeSpan patience, CancellationToken stop)
    {
        File.Delete(pePath);
        var failure = $"did not convert {Path.GetFileName(dllPath)}";
        if (_program is not null)
        {
            var hints = references.SelectMany(path => new[] { "-loadhints", Path.GetFileNameWithoutExtension(path), path });
            var lastWords = _program.Run([.. hints, "-parse", dllPath, "-compile", pePath, "false"], _ => { }, patience, stop);
            if (!IsWhole(pePath))
                throw _program.Failure(failure, lastWords);
            return;
        }

        using var project = new SdkProject();
        project.Set("ProcessorTask", _taskPath);
        project.Set("DeviceAssembly", Path.GetFullPath(dllPath));
        project.Set("DevicePe", Path.GetFullPath(pePath));
        project.Add("DeviceReference", references.Select(Path.GetFullPath));
        if (project.Run("ConvertForDevice", patience, stop) is var error && (error is not null || !IsWhole(pePath)))
            throw new InputException($"{Package} {failure}. {error}".TrimEnd());
    }

    private static bool IsWhole(string pePath) => File.Exists(pePath) && PeFile.HasMarker(File.ReadAllBytes(pePath));
}
