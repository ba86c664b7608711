using System.Collections.Concurrent;
using System.Text;
using Fsw.Harness.Live.Station;

namespace Fsw.Harness.Commands;

/// <summary>The operator's terminal during a live flight. It reads and writes on threads of its own, so a paused screen never holds up the flight.</summary>
internal sealed class OperatorDesk : IDisposable
{
    private const int MaxWaitingWrites = 1000;
    private const int KeyPollMs = 10;
    private const int RedrawMs = 200;

    private readonly Terminal _terminal;
    private readonly BlockingCollection<Action> _writes = new(MaxWaitingWrites);
    private readonly StringBuilder _typed = new();
    private readonly Thread _writer;
    private readonly StatusScreen? _screen;
    private volatile string _prompt = "";
    private volatile bool _closed;

    /// <param name="status">For the table that a screen shows.</param>
    public OperatorDesk(Terminal terminal, Func<FlightStatus?> status, string? consoleAddress = null)
    {
        (_terminal, _screen) = (terminal, StatusScreen.On(terminal));
        var console = consoleAddress is null ? "" : $"Console: {consoleAddress}";
        if (consoleAddress is not null)
            Say(console);
        _writer = Start(() =>
        {
            while (!_writes.IsCompleted)
            {
                if (_writes.TryTake(out var write, RedrawMs))
                    write();
                if (_writes.Count == 0)
                    _screen?.Draw(_prompt, status(), console);
            }

            _screen?.Erase();
        });
    }

    public void Say(string line) => _writes.TryAdd(() =>
    {
        _screen?.Erase();
        _terminal.Note(line);
    });

    public void Listen(Action<OperatorCommand> obey)
    {
        if (_terminal.InputIsKeyboard)
        {
            Say(OperatorCommand.Help);
            Say("Esc, or Space on an empty line, aborts at once.");
            Start(() => ReadKeys(obey));
        }
        else if (_terminal.Input is { } input)
        {
            Start(() =>
            {
                while (input.ReadLine() is { } line && !_closed)
                    Take(line, obey);
            });
        }
    }

    /// <summary>It never waits for the screen, so that the next key is read even while that is paused.</summary>
    public void Press(ConsoleKeyInfo key, Action<OperatorCommand> obey)
    {
        // A terminal sends Alt as Esc, so an Esc with another key close behind it arrives as Alt and that key.
        var alt = (key.Modifiers & (ConsoleModifiers.Alt | ConsoleModifiers.Control)) == ConsoleModifiers.Alt;
        if (key.Key == ConsoleKey.Escape || alt || (key.KeyChar == ' ' && _typed.Length == 0))
        {
            obey(OperatorCommand.Abort);
            _typed.Clear();
            Echo("");
            Say("Aborting.");
        }
        else if (key.Key == ConsoleKey.Enter)
        {
            var line = _typed.ToString();
            _typed.Clear();
            Echo(Environment.NewLine);
            if (_screen is not null)
                Say(StatusScreen.Prompt + line);
            Take(line, obey);
        }
        else if (key.Key == ConsoleKey.Backspace && _typed.Length > 0)
        {
            _typed.Length--;
            Echo("\b \b");
        }
        else if (!char.IsControl(key.KeyChar))
        {
            _typed.Append(key.KeyChar);
            Echo($"{key.KeyChar}");
        }
    }

    public void Dispose()
    {
        _closed = true;
        _writes.CompleteAdding();
        _writer.Join();
    }

    private static Thread Start(Action work)
    {
        var thread = new Thread(() =>
        {
            try
            {
                work();
            }
            catch (Exception error) when (error is IOException or InvalidOperationException)
            {
                // The terminal has gone, or the flight is over. Neither may end the process.
            }
        })
        { IsBackground = true };
        thread.Start();
        return thread;
    }

    private void ReadKeys(Action<OperatorCommand> obey)
    {
        while (!_closed)
        {
            if (Console.KeyAvailable)
                Press(Console.ReadKey(intercept: true), obey);
            else
                Thread.Sleep(KeyPollMs);
        }
    }

    /// <summary>A status screen draws the whole line anew after each write, so it needs only waking.</summary>
    private void Echo(string text)
    {
        _prompt = _typed.ToString();
        _writes.TryAdd(() => _terminal.Error.Write(_screen is null ? text : ""));
    }

    private void Take(string line, Action<OperatorCommand> obey)
    {
        try
        {
            if (OperatorCommand.Parse(line) is { } command)
                obey(command);
        }
        catch (InputException error)
        {
            Say(error.Message);
        }
    }
}
