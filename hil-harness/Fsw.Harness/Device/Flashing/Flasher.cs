namespace Fsw.Harness.Device.Flashing;

/// <summary>One step of a flash, with nanoff's arguments if it takes it.</summary>
internal sealed record FlashStep(string Title, string[]? NanoffArguments = null);

/// <summary>Takes a board on a serial port from blank to online. Nothing is written to a chip that the firmware cannot run on.</summary>
internal sealed class Flasher(string name, string port, InterpreterChoice interpreter, TimeSpan wait)
{
    private const int Tries = 4;

    /// <summary>Between tries to reach a new interpreter, which sets up its flash on its first start.</summary>
    public TimeSpan RetryPause { get; init; } = TimeSpan.FromSeconds(3);

    private FlashStep Identify => new($"Check that the board has an {ChipNames.Of(interpreter.Chip)}", Nanoff.DescribeChip(port));

    private FlashStep Compare => new("Compare the interpreter's native checksums with the image's", Nanoff.DescribeInterpreter(port));

    private FlashStep Listen => new($"Read {port} at {BoardSerialPort.BaudRate} baud, for up to {wait.TotalSeconds} s, until {name} is online or says why not");

    /// <summary>What <see cref="Run"/> does with the usual chip.</summary>
    public FlashStep[] Steps(string imagePath) => [Identify, Install(interpreter.UsualTarget), Compare, Deploy(imagePath), Listen];

    /// <param name="note">Takes each step as it begins, and what the board says.</param>
    /// <exception cref="InputException">It is the wrong board, or nanoff failed.</exception>
    public FlashOutcome Run(FirmwareImage image, NanoffRunner nanoff, Action<string> note, CancellationToken stop)
    {
        string Take(FlashStep step, int tries = 1)
        {
            note($"{step.Title}.");
            var (status, lines) = nanoff(step.NanoffArguments!, stop);
            for (var tried = 1; tried < tries && status != 0 && !stop.WaitHandle.WaitOne(RetryPause); tried++)
                (status, lines) = nanoff(step.NanoffArguments!, stop);
            stop.ThrowIfCancellationRequested();
            return status == 0 ? string.Join('\n', lines)
                : throw new InputException($"`nanoff {string.Join(' ', step.NanoffArguments!)}` failed: {Nanoff.Explain(status)}.{(string.Join(" | ", lines) is not "" and var said ? $" It said: {said}" : "")}");
        }

        var target = interpreter.TargetFor(Take(Identify));
        Take(Install(target));
        if (NativeChecksums.Parse(Take(Compare, Tries)) is not { Count: > 0 } onBoard)
            throw new InputException("nanoff did not list the interpreter's native libraries, so the image was not deployed.");
        if (NativeChecksums.Mismatches(image, onBoard) is [_, ..] mismatches)
            return new(target, Deployed: false, $"interpreter {interpreter.Version} cannot run the image, so it was not deployed: {string.Join("; ", mismatches)}. Name another version with --interpreter.");

        // nanoff takes only a file. This one holds the passwords, so it lasts no longer than it must.
        var folder = Directory.CreateTempSubdirectory("fsw-flash-");
        try
        {
            var path = Path.Combine(folder.FullName, $"{name}.bin");
            image.Save(path);
            Take(Deploy(path));
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        note($"{Listen.Title}.");
        return new(target, Deployed: true, FirstStart.Problem(BoardSerialPort.Lines(port, wait, stop), name, note));
    }

    private FlashStep Install(string target) =>
        new($"Erase the board, and install interpreter {interpreter.Version} for {target}, which runs at 240 MHz", Nanoff.InstallInterpreter(port, target, interpreter.Version));

    private FlashStep Deploy(string imagePath) => new("Deploy the image", Nanoff.Deploy(port, imagePath));
}
