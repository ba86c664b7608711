using Fsw.Harness.Device.Nano;

namespace Fsw.Harness.Device.Flashing;

/// <summary>One assembly of an image, as the interpreter loads it.</summary>
internal sealed record ImageAssembly(string Name, byte[] Pe)
{
    public uint NativeChecksum => PeFile.NativeChecksum(Pe);
}

/// <summary>What is deployed to a board: its assemblies in a row, each padded to four bytes.</summary>
internal sealed record FirmwareImage(IReadOnlyList<ImageAssembly> Assemblies)
{
    public int Length => Assemblies.Sum(assembly => assembly.Pe.Length + Padding(assembly));

    public FirmwareImage With(BoardPasswords passwords) =>
        new([.. Assemblies.Select(assembly => assembly.Name == SettingsAssembly.Name ? assembly with { Pe = SettingsAssembly.Fill(assembly.Pe, passwords) } : assembly)]);

    /// <summary>It holds the passwords, so only its owner may read the file.</summary>
    public void Save(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;

        // An earlier file would keep its permissions.
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.Delete(path);
        using var file = new FileStream(path, options);
        foreach (var assembly in Assemblies)
        {
            file.Write(assembly.Pe);
            file.Write(new byte[Padding(assembly)]);
        }
    }

    private static int Padding(ImageAssembly assembly) => -assembly.Pe.Length & 3;
}
