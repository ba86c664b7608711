using System.Diagnostics;
using System.Net.Sockets;

namespace Fsw.Harness.Flights.Controllers;

/// <summary>Lines to and from a user's controller, for one flight. Every wait has a limit.</summary>
/// <param name="poll">Says when there is something to read, which spares each step a second thread. Null where the system cannot.</param>
internal abstract class ControllerChannel(Stream input, Stream output, Socket? poll) : IDisposable
{
    public const int MaxLineBytes = 1 << 20;

    // How often a wait looks up, and how long one may last once the user has asked to stop.
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(50), Patience = TimeSpan.FromSeconds(1);

    private readonly byte[] _chunk = new byte[16_384];
    private byte[] _buffer = new byte[16_384];
    private int _start, _end;
    private Task<int>? _reading;

    /// <summary>A sentence with the end of its standard error, after a space, or nothing. It is whole once this is disposed.</summary>
    public virtual string LastWords => "";

    /// <summary>Null while it runs, and if it is no program of ours.</summary>
    public virtual int? ExitStatus => null;

    /// <summary>What has come beyond the last line that was read.</summary>
    public ReadOnlySpan<byte> Unread => _buffer.AsSpan(_start.._end).Trim(Blanks);

    private static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    /// <exception cref="ControllerFault">It has gone, or does not read.</exception>
    public void Write(ReadOnlyMemory<byte> lines, TimeSpan limit, CancellationToken stop)
    {
        try
        {
            var (writing, began) = (input.WriteAsync(lines, CancellationToken.None).AsTask(), Stopwatch.GetTimestamp());
            while (!writing.Wait(Slice, CancellationToken.None))
            {
                if (IsOver(began, limit, stop))
                    throw new ControllerFault($"It did not read its input for {limit.TotalSeconds} s.");
            }

            input.Flush();
        }
        catch (Exception error) when (error is IOException or AggregateException)
        {
            throw new ControllerFault(WhyGone());
        }
    }

    /// <summary>The next line that is not blank. It holds until the next call.</summary>
    /// <exception cref="ControllerFault">It has gone or hangs, or the line is too long.</exception>
    public ReadOnlyMemory<byte> ReadLine(TimeSpan limit, CancellationToken stop)
    {
        for (var began = Stopwatch.GetTimestamp(); ;)
        {
            while (_buffer.AsSpan(_start.._end).IndexOf((byte)'\n') is >= 0 and var length)
            {
                var line = _buffer.AsMemory(_start, length);
                _start += length + 1;
                if (length > MaxLineBytes)
                    throw TooLong(line.Span);
                if (line.Span.ContainsAnyExcept(Blanks))
                    return line;
            }

            if (_end - _start > MaxLineBytes)
                throw TooLong(Unread);
            if (IsOver(began, limit, stop))
            {
                throw new ControllerFault($"It gave no answer within {limit.TotalSeconds} s. "
                    + (Unread.IsEmpty ? "Does it flush its output after each line?" : $"It wrote {ControllerFault.Quote(Unread)} with no end of line.")
                    + " --controller-timeout-s allows it longer.");
            }

            // Its own children may keep the pipe open after it has ended.
            if (Fill(Slice) is var count && (count == 0 || (count is null && ExitStatus is not null && Fill(TimeSpan.Zero) is not > 0)))
                throw new ControllerFault(WhyGone() + (Unread.IsEmpty ? "" : $" It wrote {ControllerFault.Quote(Unread)} with no end of line."));
        }
    }

    /// <summary>Takes in what has come already.</summary>
    public void Peek() => Fill(TimeSpan.Zero);

    /// <summary>Sends the last line, gives the controller time to finish, and leaves what else it wrote in <see cref="Unread"/>.</summary>
    public virtual void Part(ReadOnlyMemory<byte> line, TimeSpan limit)
    {
        var began = Stopwatch.GetTimestamp();
        try
        {
            Write(line, limit, CancellationToken.None);
        }
        catch (ControllerFault)
        {
            // It has answered every step, and need not stay for this.
        }

        CloseInput();
        while (Stopwatch.GetElapsedTime(began) < limit && _end - _start <= MaxLineBytes && Fill(Slice) is var count && (count > 0 || (count is null && ExitStatus is null)))
            continue;
    }

    public abstract void Dispose();

    protected abstract void CloseInput();

    protected abstract string WhyGone();

    private static ControllerFault TooLong(ReadOnlySpan<byte> line) => new($"It wrote a line of over {MaxLineBytes} bytes, which begins {ControllerFault.Quote(line)}.");

    private static bool IsOver(long began, TimeSpan limit, CancellationToken stop)
    {
        var waited = Stopwatch.GetElapsedTime(began);
        if (waited > Patience)
            stop.ThrowIfCancellationRequested();
        return waited > limit;
    }

    /// <summary>How many bytes came: zero at the end of the stream, and null if none came in time.</summary>
    private int? Fill(TimeSpan wait)
    {
        int count;
        try
        {
            if (poll?.Poll(wait, SelectMode.SelectRead) == false || (poll is null && !(_reading ??= output.ReadAsync(_chunk).AsTask()).Wait(wait)))
                return null;
            (count, _reading) = (_reading?.Result ?? output.Read(_chunk), null);
        }
        catch (Exception error) when (error is IOException or SocketException or AggregateException)
        {
            return 0;
        }

        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        if (_end + count > _buffer.Length)
            Array.Resize(ref _buffer, 2 * _buffer.Length);
        _chunk.AsSpan(0, count).CopyTo(_buffer.AsSpan(_end));
        _end += count;
        return count;
    }
}
