using System.CommandLine;
using System.Text.Json.Nodes;
using Fsw.Harness.Device.Flashing;
using Fsw.Harness.Device.Nano;

namespace Fsw.Harness.Commands;

internal sealed class FirmwareCommand : FswCommand
{
    private readonly BoardFileOptions _board;
    private readonly Option<string> _out = new("--out") { Description = "The image to write. Default: the board's name, with .bin.", HelpName = "FILE" };

    public FirmwareCommand()
        : base("firmware", "Build a board's deployment image.", "fsw firmware board.toml", "fsw firmware board.toml --out sat1.bin --wifi-password-file wifi.txt")
    {
        _board = new(this);
        Add(_out);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var board = _board.Load(arguments, terminal);
        var path = arguments.GetValue(_out) ?? "";
        if (Path.GetFileName(path) == "" || Directory.Exists(path))
            path = Path.Combine(path, $"{board.Settings.Name}.bin");
        if (File.Exists(path) && !MayReplace(path))
            throw new InputException($"{path} exists, and is not an earlier image. Name another file with --out.");

        FirmwareImage image;
        try
        {
            terminal.Note($"Restore the packages, and build the image for {board.Settings.Name}.");
            image = FirmwareBuild.FromEnvironment().Run(board.Settings, board.FlownLaws, stop).With(_board.Passwords(board, arguments, terminal, stop));
        }
        catch (OperationCanceledException)
        {
            terminal.Note("Stopped. No image was written.");
            return ExitStatus.Failed;
        }

        image.Save(path);
        if (arguments.GetValue(Json))
        {
            var assemblies = image.Assemblies.Select(assembly => new JsonObject { ["name"] = assembly.Name, ["bytes"] = assembly.Pe.Length, ["native_checksum"] = $"0x{assembly.NativeChecksum:X8}" });
            terminal.Json(new() { ["name"] = board.Settings.Name, ["file"] = path, ["bytes"] = image.Length, ["assemblies"] = new JsonArray([.. assemblies]) });
        }
        else
        {
            terminal.Line($"Wrote {path}: {image.Assemblies.Count} assemblies, {image.Length} bytes. It holds the passwords, so do not commit or share it.");
        }

        return ExitStatus.Success;
    }

    /// <summary>An earlier image, or an empty file such as mktemp makes. A device has no length either, and must stay.</summary>
    private static bool MayReplace(string path)
    {
        if (new FileInfo(path).Length == 0)
            return !Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal);

        using var file = File.OpenRead(path);
        var header = new byte[PeFile.HeaderBytes];
        return PeFile.HasMarker(header.AsSpan(..file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false)));
    }
}
