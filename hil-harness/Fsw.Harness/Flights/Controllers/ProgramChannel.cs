using System.ComponentModel;
using System.IO.Pipes;
using System.Net.Sockets;
using System.Text;

namespace Fsw.Harness.Flights.Controllers;

/// <summary>The standard input and output of a controller that is started here.</summary>
internal sealed class ProgramChannel : ControllerChannel
{
    private const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    private static readonly TimeSpan ExitTime = TimeSpan.FromSeconds(1);

    private readonly ProcessFamily _family;
    private readonly Stream _input, _output;
    private readonly Socket? _poll;
    private readonly ErrorTail _errors;
    private bool _isDisposed;

    private ProgramChannel(ProcessFamily family, Stream input, Stream output, Socket? poll)
        : base(input, output, poll) => (_family, _input, _output, _poll, _errors) = (family, input, output, poll, new(family.Head.StandardError.BaseStream));

    public override string LastWords => _errors.Text is not "" and var text ? $" Its standard error ends: {text}" : "";

    public override int? ExitStatus => _family.Head.HasExited ? _family.Head.ExitCode : null;

    /// <exception cref="ControllerFault">It cannot be started.</exception>
    public static ProgramChannel Start(string[] words)
    {
        try
        {
            var family = new ProcessFamily(OperatingSystem.IsLinux() ? Locate(words[0]) : words[0], words[1..]);
            var output = family.Head.StandardOutput.BaseStream;
            var poll = !OperatingSystem.IsWindows() && output is PipeStream pipe ? new Socket(new SafeSocketHandle(pipe.SafePipeHandle.DangerousGetHandle(), ownsHandle: false)) : null;
            return new(family, family.Head.StandardInput.BaseStream, output, poll);
        }
        catch (Exception error) when (error is Win32Exception or IOException or UnauthorizedAccessException)
        {
            throw new ControllerFault($"Cannot start {ControllerFault.Quote(words[0])}: {error.Message.TrimEnd('.')}.");
        }
    }

    public override void Part(ReadOnlyMemory<byte> line, TimeSpan limit)
    {
        _family.NoteDescendants();
        base.Part(line, limit);
        _family.Head.WaitForExit(ExitTime);
    }

    public override void Dispose()
    {
        if (_isDisposed)
            return;
        _isDisposed = true;
        _family.Dispose();
        _errors.WaitForEnd(ExitTime);
        _poll?.Dispose();
        _input.Dispose();
        _output.Dispose();
    }

    protected override void CloseInput() => _input.Dispose();

    protected override string WhyGone() => _family.Head.WaitForExit(ExitTime) ? $"It ended with exit status {ExitStatus}." : "It closed its standard input or output.";

    /// <summary>The program is started through another, which would report these faults too late, and would hand a plain text file to a shell.</summary>
    private static string Locate(string name)
    {
        static bool IsExecutable(string path) => File.Exists(path) && !OperatingSystem.IsWindows() && (File.GetUnixFileMode(path) & Executable) != 0;
        const string Advice = "Put its interpreter first, as in \"python3 controller.py\"";

        var folders = name.Contains('/') ? [""] : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':', StringSplitOptions.RemoveEmptyEntries);
        var path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(IsExecutable)
            ?? throw new IOException(IsExecutable(name) ? $"it is not on the PATH. Write ./{name} for the file here" : File.Exists(name) ? $"it is not executable. {Advice}" : "there is no such program");

        using var file = File.OpenRead(path);
        var head = new byte[256];
        var line = Encoding.UTF8.GetString(head, 0, file.Read(head)).Split('\n')[0];
        if (line is ['#', '!', .. var rest] && rest.Trim(' ', '\t').Split(' ', '\t')[0] is var interpreter && !IsExecutable(interpreter))
            throw new IOException($"its first line names {ControllerFault.Quote(interpreter + (interpreter.EndsWith('\r') ? "<CR>" : ""))}, and there is no such program");
        return line is ['#', '!', ..] or ['\x7f', 'E', 'L', 'F', ..] or ['M', 'Z', ..] ? Path.GetFullPath(path) : throw new IOException($"it is no program, and has no #! line. {Advice}");
    }
}
