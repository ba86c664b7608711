using System.CommandLine;
using System.IO.Ports;
using System.Text.Json.Nodes;
using Fsw.Harness.Device.Flashing;
using Fsw.Harness.Device.Nano;

namespace Fsw.Harness.Commands;

internal sealed class FlashCommand : FswCommand
{
    private const int DefaultWaitS = 60;

    private readonly BoardFileOptions _board;
    private readonly Option<string> _port = new("--port") { Description = "The board's serial port, such as /dev/ttyUSB0 or COM3.", HelpName = "PORT", Required = true };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Print the steps, and do none of them." };
    private readonly Option<string> _target = new("--target") { Description = "Another 240 MHz build of the interpreter, such as ESP32_PSRAM_REV3.", HelpName = "NAME" };
    private readonly Option<string> _interpreter = new("--interpreter") { Description = $"The interpreter's version. Default: {InterpreterChoice.PinnedVersion}.", HelpName = "VERSION" };
    private readonly WholeOption _wait = new("--wait", 1, 3600) { Description = $"How long to wait for the board to come online. Default: {DefaultWaitS}.", HelpName = "SECONDS" };

    public FlashCommand()
        : base("flash", "Erase a board, install the interpreter and the firmware, and wait until it is online.", "fsw flash board.toml --port /dev/ttyUSB0", "fsw flash board.toml --port COM3 --dry-run")
    {
        _board = new(this);
        foreach (var option in (Option[])[_port, _dryRun, _target, _interpreter, _wait])
            Add(option);
    }

    /// <summary>Makes the image, with blanks for its passwords.</summary>
    public Func<BoardFile, CancellationToken, FirmwareImage> Build { get; init; } = (board, stop) => FirmwareBuild.FromEnvironment().Run(board.Settings, board.FlownLaws, stop);

    public Func<CancellationToken, NanoffRunner> FindNanoff { get; init; } = stop => Nanoff.Restore(PackageRestore.FromEnvironment(), stop);

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var board = _board.Load(arguments, terminal);
        var (name, port, json) = (board.Settings.Name, arguments.GetRequiredValue(_port), arguments.GetValue(Json));
        var interpreter = InterpreterChoice.For(board.Settings.Pins.Chip, arguments.GetValue(_target), arguments.GetValue(_interpreter));
        var flasher = new Flasher(name, port, interpreter, TimeSpan.FromSeconds(_wait.Read(arguments) ?? DefaultWaitS));
        var building = new FlashStep($"Restore {Nanoff.Package} and nanoFramework's packages, and build the image for {name}");
        var result = new JsonObject { ["name"] = name, ["port"] = port, ["nanoff"] = Nanoff.Package.Version, ["interpreter"] = interpreter.Version, ["target"] = interpreter.UsualTarget };
        if (arguments.GetValue(_dryRun))
        {
            PrintSteps([building, .. flasher.Steps($"{name}.bin")], terminal, json ? result : null);
            return ExitStatus.Success;
        }

        RequirePort(port);
        try
        {
            terminal.Note($"{building.Title}.");
            var blank = Build(board, stop);
            var nanoff = FindNanoff(stop);
            var passwords = _board.Passwords(board, arguments, terminal, stop);
            var outcome = flasher.Run(blank.With(passwords), nanoff, line => terminal.Note(line.StartsWith(FirstStart.Offline, StringComparison.Ordinal) ? passwords.Hide(line) : line), stop);
            var problem = outcome.Problem is null ? null : passwords.Hide(outcome.Problem);
            (result["target"], result["deployed"], result["online"], result["problem"]) = (outcome.Target, outcome.Deployed, problem is null, problem);
            if (json)
                terminal.Json(result);
            else
                terminal.Verdict(problem is null, problem is null ? "ONLINE" : outcome.Deployed ? "FLASHED, BUT NOT ONLINE" : "NOT FLASHED", problem ?? $"{name} is connected to {board.Broker}.");
            return problem is null ? ExitStatus.Success : ExitStatus.Failed;
        }
        catch (OperationCanceledException)
        {
            terminal.Note("Stopped. The board may be half written, so flash it again before you use it.");
            return ExitStatus.Failed;
        }
    }

    private static void PrintSteps(FlashStep[] steps, Terminal terminal, JsonObject? result)
    {
        if (result is not null)
        {
            result["steps"] = new JsonArray([.. steps.Select(step => new JsonObject { ["title"] = step.Title, ["command"] = step.NanoffArguments is { } words ? new JsonArray(["nanoff", .. words]) : null })]);
            terminal.Json(result);
            return;
        }

        foreach (var (index, step) in steps.Index())
        {
            terminal.Line($"{index + 1}. {step.Title}.");
            if (step.NanoffArguments is { } words)
                terminal.Line($"     nanoff {string.Join(' ', words)}");
        }
    }

    private static void RequirePort(string port)
    {
        var ports = SerialPort.GetPortNames();
        if (!(OperatingSystem.IsWindows() ? ports.Contains(port, StringComparer.OrdinalIgnoreCase) : File.Exists(port)))
            throw new InputException($"There is no serial port {port}. {(ports is [] ? "None was found: plug the board in, with a cable that carries data." : $"This computer has: {string.Join(", ", ports.Order())}.")}");
    }
}
