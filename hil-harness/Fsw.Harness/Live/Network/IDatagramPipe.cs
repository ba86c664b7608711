using System.Net;

namespace Fsw.Harness.Live.Network;

/// <summary>Datagrams to and from one board. No call waits or fails: what cannot be sent is lost.</summary>
internal interface IDatagramPipe : IDisposable
{
    /// <summary>Where the board is to send.</summary>
    IPEndPoint Local { get; }

    void Send(byte[] datagram);

    /// <summary>The next datagram and when it arrived, or null.</summary>
    (byte[] Datagram, long ArrivalUs)? Receive();
}
