using System.Net.Sockets;

namespace Fsw.Harness.Flights.Controllers;

/// <summary>A connection to a controller that is already listening.</summary>
internal sealed class TcpChannel : ControllerChannel
{
    private static readonly TimeSpan ConnectTime = TimeSpan.FromSeconds(5);

    private readonly NetworkStream _stream;

    private TcpChannel(NetworkStream stream)
        : base(stream, stream, stream.Socket) => _stream = stream;

    /// <exception cref="ControllerFault">Nothing listens there.</exception>
    public static TcpChannel Connect(Uri address)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            using var limit = new CancellationTokenSource(ConnectTime);
            socket.ConnectAsync(address.IdnHost, address.Port, limit.Token).AsTask().GetAwaiter().GetResult();
            return new(new(socket, ownsSocket: true));
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException or ArgumentException)
        {
            socket.Dispose();
            throw new ControllerFault($"Cannot connect to {address.OriginalString}: {(error is OperationCanceledException ? "it does not answer" : error.Message.TrimEnd('.'))}. Start the controller first.");
        }
    }

    public override void Dispose() => _stream.Dispose();

    protected override void CloseInput()
    {
        try
        {
            _stream.Socket.Shutdown(SocketShutdown.Send);
        }
        catch (SocketException)
        {
            // It has closed its own end first.
        }
    }

    protected override string WhyGone() => "It closed the connection.";
}
