using System.Net;
using System.Net.Sockets;
using Fsw.Board.Link;

namespace Fsw.Harness.Live.Network;

/// <summary>A UDP socket that is connected to one board. So it is open only on the interface that leads there, and hears nobody else.</summary>
internal sealed class UdpPipe : IDatagramPipe
{
    private const int RestMs = 10;

    private readonly Socket _socket;
    private readonly DelayLine _outgoing, _incoming;
    private volatile bool _closed;

    private UdpPipe(Socket socket, DelayLine outgoing, DelayLine incoming)
    {
        (_socket, _outgoing, _incoming, Local) = (socket, outgoing, incoming, (IPEndPoint)socket.LocalEndPoint!);
        new Thread(Listen) { IsBackground = true, Name = "Datagrams" }.Start();
    }

    public IPEndPoint Local { get; }

    /// <summary>Null if this machine has no route to the board.</summary>
    public static UdpPipe? Open(IPEndPoint board, DelayLine outgoing, DelayLine incoming)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { SendTimeout = 1 };
        try
        {
            socket.Connect(board);
            return new(socket, outgoing, incoming);
        }
        catch (SocketException)
        {
            socket.Dispose();
            return null;
        }
    }

    public void Send(byte[] datagram)
    {
        _outgoing.Add(new("", datagram), WallClock.NowUs);
        SendWhatIsDue();
    }

    public (byte[] Datagram, long ArrivalUs)? Receive()
    {
        SendWhatIsDue();
        return _incoming.Take(WallClock.NowUs) is var (message, arrivalUs) ? (message.Payload, arrivalUs) : null;
    }

    public void Dispose()
    {
        _closed = true;
        _socket.Dispose();
    }

    private void SendWhatIsDue()
    {
        while (_outgoing.Take(WallClock.NowUs) is var (message, _))
            _socket.Send(message.Payload, SocketFlags.None, out _);
    }

    private void Listen()
    {
        // One byte more than the longest, so that a longer one is not cut to fit.
        var buffer = new byte[DatagramLayout.DownBytes + 1];
        while (!_closed)
        {
            try
            {
                var length = _socket.Receive(buffer);
                _incoming.Add(new("", buffer[..length]), WallClock.NowUs);
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                // An earlier datagram found nobody, or the flight is over.
                Thread.Sleep(RestMs);
            }
        }
    }
}
