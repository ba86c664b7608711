using System.ComponentModel;
using System.Diagnostics;

namespace Fsw.Harness.Flights.Controllers;

/// <summary>
/// A program and all that it starts, which end together. On Linux it gets a session of its own, so that Ctrl-C reaches only fsw,
/// and a guard ends that session's group when a pipe from fsw closes, as it does even if fsw is killed.
/// </summary>
internal sealed class ProcessFamily : IDisposable
{
    // The shell reads this text and a process id, and nothing of the user's.
    private const string Shell = "/bin/sh", GuardScript = "read group || exit; read nothing; kill -s KILL -- \"-$group\"";

    private static readonly string? Setsid = OperatingSystem.IsLinux() && File.Exists(Shell) ? Array.Find(["/usr/bin/setsid", "/bin/setsid"], File.Exists) : null;
    private static readonly TimeSpan EndTime = TimeSpan.FromSeconds(2);

    private readonly Process? _guard;
    private readonly List<Process> _descendants = [];

    /// <exception cref="Win32Exception">It cannot be started.</exception>
    public ProcessFamily(string program, IEnumerable<string> arguments)
    {
        _guard = Setsid is null ? null : Start(Setsid, [Shell, "-c", GuardScript]);
        try
        {
            Head = Setsid is null ? Start(program, arguments) : Start(Setsid, [program, .. arguments]);
        }
        catch (Win32Exception)
        {
            EndGuard();
            throw;
        }

        _guard?.StandardInput.WriteLine(Head.Id);
    }

    public Process Head { get; }

    /// <summary>Notes who descends from it now. One that has left its group cannot be found once its parent has ended.</summary>
    public void NoteDescendants()
    {
        for (var parents = new Queue<int>(OperatingSystem.IsLinux() && !Head.HasExited ? [Head.Id] : []); parents.TryDequeue(out var parent);)
        {
            try
            {
                foreach (var child in Directory.GetDirectories($"/proc/{parent}/task").SelectMany(task => File.ReadAllText($"{task}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)))
                {
                    _descendants.Add(Process.GetProcessById(int.Parse(child)));
                    parents.Enqueue(_descendants[^1].Id);
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                // It has just ended.
            }
        }
    }

    public void Dispose()
    {
        foreach (var process in _descendants.Prepend(Head))
        {
            try
            {
                if (!process.HasExited)
                    process.Kill(entireProcessTree: true);
            }
            catch (Exception error) when (error is Win32Exception or InvalidOperationException or AggregateException)
            {
                // It has just ended, or now belongs to another user.
            }
        }

        EndGuard();
        Head.WaitForExit(EndTime);
        _descendants.ForEach(process => process.Dispose());
        Head.Dispose();
    }

    private static Process Start(string program, IEnumerable<string> arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true })!;

    private void EndGuard()
    {
        _guard?.StandardInput.BaseStream.Dispose();
        _guard?.WaitForExit(EndTime);
        _guard?.Dispose();
    }
}
