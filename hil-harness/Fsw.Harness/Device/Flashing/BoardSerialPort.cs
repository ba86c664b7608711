using System.Diagnostics;
using System.IO.Ports;
using System.Text;

namespace Fsw.Harness.Device.Flashing;

/// <summary>What a board prints, a line at a time.</summary>
internal static class BoardSerialPort
{
    public const int BaudRate = 921_600;

    private const int PollMs = 100, MaxLineBytes = 1000;

    /// <summary>Restarts the board, so that its first lines are not missed, and reads until the time is up.</summary>
    /// <exception cref="InputException">The port never opened.</exception>
    public static IEnumerable<string> Lines(string name, TimeSpan limit, CancellationToken stop)
    {
        var clock = Stopwatch.StartNew();
        var buffer = new byte[256];
        List<byte> line = [];
        var (opened, failure) = (false, "");
        using var port = new SerialPort(name, BaudRate) { ReadTimeout = PollMs };
        int Read()
        {
            try
            {
                if (!port.IsOpen)
                    port.Open();
                if (!opened)
                    Restart(port);
                opened = true;
                return port.Read(buffer, 0, buffer.Length);
            }
            catch (TimeoutException)
            {
                return 0;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidOperationException or ArgumentException)
            {
                // An S3's own USB port goes away for a moment when the chip restarts.
                failure = error.Message;
                port.Close();
                stop.WaitHandle.WaitOne(PollMs);
                return 0;
            }
        }

        while (clock.Elapsed < limit)
        {
            stop.ThrowIfCancellationRequested();
            foreach (var value in buffer[..Read()])
            {
                if (value is not ((byte)'\n' or (byte)'\r'))
                {
                    // The boot loader speaks at another rate, which reads as noise before the first line.
                    if (line.Count == MaxLineBytes)
                        line.RemoveAt(0);
                    line.Add(value);
                }
                else if (line.Count > 0)
                {
                    yield return Encoding.UTF8.GetString([.. line]);
                    line.Clear();
                }
            }
        }

        if (!opened)
            throw new InputException($"The image is deployed, but {name} could not be opened to hear the board: {failure}");
    }

    /// <summary>On a development board, RTS without DTR holds the chip in reset.</summary>
    private static void Restart(SerialPort port)
    {
        try
        {
            port.RtsEnable = true;
            Thread.Sleep(PollMs);
            port.RtsEnable = false;
        }
        catch (IOException)
        {
            // This port has no such line. nanoff has restarted the board already.
        }
    }
}
