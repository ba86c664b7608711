using System.Text;

namespace Fsw.Harness.Flights.Controllers;

/// <summary>Drains a program's standard error, so that it never blocks there, and keeps the end.</summary>
internal sealed class ErrorTail
{
    private const int KeptBytes = 800, KeptLines = 6;

    private readonly Thread _reader;
    private volatile byte[] _kept = [];

    public ErrorTail(Stream stream)
    {
        _reader = new(() => Drain(stream)) { IsBackground = true, Name = "Controller's standard error" };
        _reader.Start();
    }

    /// <summary>On one line.</summary>
    public string Text => ControllerFault.Printable(string.Join(
        " | ", Encoding.UTF8.GetString(_kept).Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).TakeLast(KeptLines)));

    public void WaitForEnd(TimeSpan limit) => _reader.Join(limit);

    private void Drain(Stream stream)
    {
        using var owned = stream;
        try
        {
            for (var chunk = new byte[16_384]; stream.Read(chunk) is > 0 and var count;)
            {
                var taken = Math.Min(count, KeptBytes);
                _kept = [.. _kept.TakeLast(KeptBytes - taken), .. chunk.AsSpan(count - taken, taken)];
            }
        }
        catch (IOException)
        {
            // A broken pipe is its end too.
        }
    }
}
