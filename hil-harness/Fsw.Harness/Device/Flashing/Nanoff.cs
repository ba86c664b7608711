using Fsw.Harness.Device.Nano;

namespace Fsw.Harness.Device.Flashing;

/// <summary>Runs nanoff once, and gives its exit status and the lines that it printed.</summary>
internal delegate (int Status, IReadOnlyList<string> Lines) NanoffRunner(string[] arguments, CancellationToken stop);

/// <summary>nanoFramework's flashing tool: the version, and the command lines that were checked against that version's source.</summary>
internal static class Nanoff
{
    public static readonly PinnedPackage Package = new("nanoff", "2.5.162");

    // It prints nothing while it downloads, erases and writes.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private static readonly Dictionary<int, string> Errors = new()
    {
        [2000] = "the interpreter does not answer. Reset the board, and try again",
        [2001] = "the interpreter does not answer. Reset the board, and try again",
        [2002] = "the interpreter did not take the image",
        [4000] = "the chip's boot loader does not answer. Hold the board's BOOT button, press RESET, and try again",
        [4001] = "there is no interpreter for this size of flash",
        [4002] = "the flash could not be erased",
        [4003] = "the flash could not be written. Try a shorter cable, or another USB port",
        [4005] = "the port could not be opened. Close any program that uses it",
        [6000] = "the port could not be opened. Close any program that uses it",
        [6002] = "another nanoFramework program is using the port",
        [9005] = "that version of the interpreter is not published for this target. Name another with --interpreter",
        [9007] = "the interpreter could not be downloaded",
    };

    /// <exception cref="InputException">It did not restore.</exception>
    public static NanoffRunner Restore(PackageRestore restore, CancellationToken stop) =>
        RunnerOf(new("flashing tool", SdkProject.Dotnet, restore.RestoreTool(Package, "See docs/flashing.md.", stop), "See docs/flashing.md."));

    public static NanoffRunner RunnerOf(OutsideTool tool) => (arguments, stop) =>
    {
        List<string> lines = [];
        var (status, lastWords) = tool.RunToAnyStatus(arguments, lines.Add, Patience, stop);
        return (status, status == 0 ? lines : [lastWords]);
    };

    /// <summary>Asks the chip's boot loader, so it works on a blank board.</summary>
    public static string[] DescribeChip(string port) => On(port, "--platform", "esp32", "--devicedetails");

    /// <summary>
    /// Erasing leaves no part of an older image to be loaded, and keeps nanoff from copying the stored Wi-Fi password
    /// to a temporary file. At its normal verbosity nanoff moves the cursor, which throws when its output is a pipe.
    /// </summary>
    public static string[] InstallInterpreter(string port, string target, string version) =>
        On(port, "--target", target, "--update", "--fwversion", version, "--masserase", "--verbosity", "minimal");

    public static string[] DescribeInterpreter(string port) => On(port, "--nanodevice", "--devicedetails");

    /// <summary>With --nanodevice the board says where images go. With --target, nanoff would guess the address.</summary>
    public static string[] Deploy(string port, string imagePath) => On(port, "--nanodevice", "--deploy", "--image", imagePath);

    /// <summary>The status is the number of nanoff's error, of which Linux and macOS keep the low byte.</summary>
    public static string Explain(int status) =>
        Errors.FirstOrDefault(error => error.Key == status || error.Key % 256 == status) is { Key: > 0 } known ? $"{known.Value} (E{known.Key})" : $"it ended with status {status}";

    private static string[] On(string port, params string[] arguments) => [.. arguments, "--serialport", port, "--suppressnanoffversioncheck"];
}
