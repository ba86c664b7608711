using System.Collections.Concurrent;
using System.Text;
using Fsw.Harness.Live;

namespace Fsw.Harness.Commands;

/// <summary>The operator's terminal during a live flight. It reads and writes on threads of its own, so a paused screen never holds up the flight.</summary>
internal sealed class OperatorDesk : IDisposable
{
    private const int MaxWaitingLines = 1000;
    private const int KeyPollMs = 10;

    private readonly Terminal _terminal;
    private readonly BlockingCollection<string> _lines = new(MaxWaitingLines);
    private readonly Thread _writer;
    private volatile bool _closed;

    public OperatorDesk(Terminal terminal)
    {
        _terminal = terminal;
        _writer = Start(() =>
        {
            foreach (var line in _lines.GetConsumingEnumerable())
                terminal.Note(line);
        });
    }

    public void Say(string line) => _lines.TryAdd(line);

    public void Listen(Action<OperatorCommand> obey)
    {
        if (_terminal.InputIsKeyboard)
        {
            Say($"{OperatorCommand.Help} Esc, or Space on an empty line, aborts at once.");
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

    public void Dispose()
    {
        _closed = true;
        _lines.CompleteAdding();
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
        var typed = new StringBuilder();
        while (!_closed)
        {
            if (!Console.KeyAvailable)
            {
                Thread.Sleep(KeyPollMs);
                continue;
            }

            var key = Console.ReadKey(intercept: true);
            if (key.Key == ConsoleKey.Escape || (key.KeyChar == ' ' && typed.Length == 0))
            {
                obey(OperatorCommand.Abort);
                typed.Clear();
                Say("Aborting.");
            }
            else if (key.Key == ConsoleKey.Enter)
            {
                _terminal.Error.WriteLine();
                Take(typed.ToString(), obey);
                typed.Clear();
            }
            else if (key.Key == ConsoleKey.Backspace && typed.Length > 0)
            {
                typed.Length--;
                _terminal.Error.Write("\b \b");
            }
            else if (!char.IsControl(key.KeyChar))
            {
                typed.Append(key.KeyChar);
                _terminal.Error.Write(key.KeyChar);
            }
        }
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
