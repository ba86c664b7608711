using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Fsw.Harness.Device.Nano;

/// <summary>Another program that fsw runs: one that the user names, or one that was restored.</summary>
internal sealed partial class OutsideTool
{
    private const int KeptLines = 5;

    private readonly string _title;
    private readonly string _advice;
    private readonly string _program;
    private readonly string[] _arguments;

    /// <param name="command">Words parted by spaces. Quotes keep a word whole, and a backslash is a plain letter.</param>
    /// <exception cref="InputException">There is no such program.</exception>
    public OutsideTool(string title, string command, string advice)
        : this(title, Words(command)[0], Words(command)[1..], advice)
    {
    }

    /// <param name="arguments">These come before those of each run.</param>
    /// <exception cref="InputException">There is no such program.</exception>
    public OutsideTool(string title, string program, string[] arguments, string advice)
    {
        (_title, _arguments, _advice) = (title, arguments, advice);
        _program = Locate(program) ?? throw new InputException($"The {title} '{program}' was not found. {advice}");
    }

    public string[] Command => [_program, .. _arguments];

    public static string[] Words(string command) => File.Exists(command.Trim())
        ? [command.Trim()]
        : [.. Word().Matches(command).Select(word => string.Concat(word.Groups["part"].Captures.Select(part => part.Value)))];

    /// <summary>Runs it to its end, handing over each line of its output, and returns its last words.</summary>
    /// <param name="patience">How long it may go without printing a line.</param>
    /// <exception cref="InputException">It did not start, fell silent, or gave an exit status other than zero.</exception>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public string Run(IEnumerable<string> arguments, Action<string> onLine, TimeSpan patience, CancellationToken stop)
    {
        var (status, lastWords) = RunToAnyStatus(arguments, onLine, patience, stop);
        return status == 0 ? lastWords : throw Failure($"ended with status {status}", lastWords);
    }

    /// <summary>As <see cref="Run"/>, but the caller judges the exit status.</summary>
    public (int Status, string LastWords) RunToAnyStatus(IEnumerable<string> arguments, Action<string> onLine, TimeSpan patience, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        using var process = Start(arguments);
        using var watchdog = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var killing = watchdog.Token.Register(() => process.Kill(entireProcessTree: true));
        var last = new Queue<string>();
        try
        {
            process.StandardInput.Close();
            var errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
            watchdog.CancelAfter(patience);
            while (process.StandardOutput.ReadLine() is { } line)
            {
                watchdog.CancelAfter(patience);
                onLine(line);
                Keep(last, line);
            }

            process.WaitForExit();
            foreach (var line in errors.GetAwaiter().GetResult().Split('\n'))
                Keep(last, line);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
        }

        stop.ThrowIfCancellationRequested();
        var lastWords = string.Join(" | ", last);
        return watchdog.IsCancellationRequested ? throw Failure($"printed nothing for {patience.TotalSeconds:0.#} s and was stopped", lastWords) : (process.ExitCode, lastWords);
    }

    public InputException Failure(string what, string lastWords) =>
        new($"The {_title} '{_program}' {what}{(lastWords.Length > 0 ? $". It said: {lastWords.TrimEnd('.')}" : "")}. {_advice}");

    private static void Keep(Queue<string> last, string line)
    {
        if (!string.IsNullOrWhiteSpace(line))
            last.Enqueue((line.Length > 200 ? line[..200] : line).Trim());
        if (last.Count > KeptLines)
            last.Dequeue();
    }

    public static string? Locate(string program)
    {
        string[] folders = Path.GetFileName(program) != program ? [""] : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ".cmd", ""] : [""];
        return folders.SelectMany(folder => endings.Select(ending => Path.Combine(folder, program + ending))).Where(File.Exists).Select(Path.GetFullPath).FirstOrDefault();
    }

    [GeneratedRegex("""(?:"(?<part>[^"]*)"|'(?<part>[^']*)'|(?<part>\S))+""")]
    private static partial Regex Word();

    private Process Start(IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(_program, [.. _arguments, .. arguments]) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };

        // MSBuild, for one, can write its environment to a log.
        foreach (var secret in start.Environment.Keys.Where(name => name.StartsWith("FSW_", StringComparison.Ordinal) && name.EndsWith("_PASSWORD", StringComparison.Ordinal)).ToArray())
            start.Environment.Remove(secret);

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw Failure("could not be started", new Win32Exception(error.NativeErrorCode).Message);
        }
    }
}
