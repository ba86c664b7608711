using System.Net.Sockets;
using Fsw.Harness.Live.Poses;

namespace Fsw.Harness.Live.Trackers;

/// <summary>Keeps a client connected, on a thread of its own, until it is disposed of.</summary>
internal sealed class TrackerConnection : IDisposable
{
    private const int RetryMs = 250;

    private readonly CancellationTokenSource _closing = new();
    private readonly Thread _thread;

    public TrackerConnection(ITrackerClient client, PoseFeed feed)
    {
        _thread = new(() => Serve(client, feed, _closing.Token)) { IsBackground = true, Name = "Tracker" };
        _thread.Start();
    }

    public void Dispose()
    {
        _closing.Cancel();
        _thread.Join();
        _closing.Dispose();
    }

    private static void Serve(ITrackerClient client, PoseFeed feed, CancellationToken stop)
    {
        do
        {
            try
            {
                client.Listen(feed, stop);
            }
            catch (Exception error) when (error is IOException or SocketException or FormatException or OperationCanceledException or ObjectDisposedException)
            {
                if (stop.IsCancellationRequested)
                    return;
                if (error is FormatException)
                    feed.Drop(error.Message);
                feed.Interrupted(Cause(error));
            }
        }
        while (!stop.WaitHandle.WaitOne(RetryMs));
    }

    private static string Cause(Exception error) => (error.InnerException as SocketException ?? error) switch
    {
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } => "nothing listens there. Check the address, and that streaming is on",
        SocketException { SocketErrorCode: SocketError.TimedOut or SocketError.WouldBlock } or OperationCanceledException => "it does not answer",
        SocketException { SocketErrorCode: SocketError.ConnectionReset or SocketError.Shutdown } or EndOfStreamException => "it closed the connection",
        var other => other.Message.TrimEnd('.'),
    };
}
