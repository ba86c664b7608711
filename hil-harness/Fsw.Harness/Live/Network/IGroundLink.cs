using System.Net;

namespace Fsw.Harness.Live.Network;

/// <summary>The ground station's way into the network. No call waits.</summary>
internal interface IGroundLink
{
    bool IsConnected { get; }

    void Send(string topic, byte[] payload);

    /// <summary>Publishes what came in a datagram, for others who watch the topic. It has been impaired once already.</summary>
    void Republish(string topic, byte[] payload);

    /// <summary>The next message from the broker and when it arrived, or null.</summary>
    (Message Message, long ArrivalUs)? Receive();

    /// <summary>Null if this machine has no route to the board.</summary>
    IDatagramPipe? OpenPipe(IPEndPoint board);
}
