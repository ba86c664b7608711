using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using Fsw.Harness.Commands;

namespace Fsw.Harness.Tests.Live;

/// <summary>A call of the tool that is still running, with an operator who can type to it.</summary>
internal sealed class Session : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly CancellationTokenSource _stop = new();
    private readonly Keyboard _keyboard = new();
    private readonly Screen _screen = new();
    private readonly Task<Tool> _call;
    private int _read;

    public Session(params string[] args) => _call = OnOwnThread(() =>
    {
        using var output = new StringWriter();
        return new Tool(CommandLine.Run(args, new Terminal(output, _screen) { Input = _keyboard }, _stop.Token), output.ToString(), _screen.ToString());
    });

    /// <summary>These wait in real time, which would starve the thread pool.</summary>
    public static Task<T> OnOwnThread<T>(Func<T> work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static void WaitUntil(Func<bool> condition, Func<string> failure)
    {
        for (var end = DateTime.UtcNow + Patience; !condition(); Thread.Sleep(20))
            Assert.IsTrue(DateTime.UtcNow < end, failure());
    }

    public void Type(string line) => _keyboard.Lines.Add(line);

    /// <summary>Waits for text that comes after what was last waited for.</summary>
    public Match Expect(string pattern)
    {
        var (regex, match) = (new Regex(pattern), Match.Empty);
        WaitUntil(() => _call.IsCompleted | (match = regex.Match(_screen.ToString(), _read)).Success, () => $"No '{pattern}' in: {_screen}");
        Assert.IsTrue(match.Success, $"It ended with no '{pattern}' in: {_screen}{_call.Exception}");
        _read = match.Index + match.Length;
        return match;
    }

    public Tool Result() => _call.WaitAsync(Patience).GetAwaiter().GetResult();

    public Tool CtrlC()
    {
        _stop.Cancel();
        return Result();
    }

    public void Dispose()
    {
        CtrlC();
        _keyboard.Lines.CompleteAdding();
        _stop.Dispose();
    }

    private sealed class Keyboard : TextReader
    {
        public BlockingCollection<string> Lines { get; } = [];

        public override string ReadLine() => Lines.TryTake(out var line, Timeout.Infinite) ? line : null;
    }

    private sealed class Screen : TextWriter
    {
        private readonly StringBuilder _text = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value)
        {
            lock (_text)
                _text.Append(value);
        }

        public override string ToString()
        {
            lock (_text)
                return _text.ToString();
        }
    }
}
