using System.Net.Sockets;

namespace Fsw.Harness.Live.Trackers;

/// <summary>A TCP connection to a tracker. Its calls block, and end with an exception when it is stopped.</summary>
internal sealed class TrackerSocket : IDisposable
{
    public const int PatienceMs = 3000;

    private readonly NetworkStream _stream;
    private readonly CancellationTokenRegistration _stopping;

    public TrackerSocket(TrackerAddress address, CancellationToken stop)
    {
        var server = address.Resolve(stop);
        var socket = new Socket(server.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, ReceiveTimeout = PatienceMs, SendTimeout = PatienceMs };
        using var patience = new CancellationTokenSource(PatienceMs);
        try
        {
            // A tracker that sees no body may say nothing, so only these probes tell that from a pulled cable.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 1);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 1);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 3);

            // A polite goodbye would hold a stopped server's port for a minute, in which VRPN's server cannot start again.
            socket.LingerState = new(enable: true, seconds: 0);

            // A blocking connect keeps the socket off the thread pool, whose delays would blur the times of arrival.
            _stopping = stop.Register(socket.Dispose);
            using (patience.Token.Register(socket.Dispose))
                socket.Connect(server);
            _stream = new(socket);
        }
        catch
        {
            _stopping.Dispose();
            socket.Dispose();
            patience.Token.ThrowIfCancellationRequested();
            throw;
        }
    }

    public void Send(ReadOnlySpan<byte> bytes) => _stream.Write(bytes);

    /// <param name="mayBeSilent">Whether it waits for the first byte without end.</param>
    public byte[] Receive(int count, bool mayBeSilent = false)
    {
        if (mayBeSilent)
            _stream.Socket.Poll(-1, SelectMode.SelectRead);
        var bytes = new byte[count];
        _stream.ReadExactly(bytes);
        return bytes;
    }

    public void Dispose()
    {
        _stopping.Dispose();
        _stream.Socket.Dispose();
        _stream.Dispose();
    }
}
