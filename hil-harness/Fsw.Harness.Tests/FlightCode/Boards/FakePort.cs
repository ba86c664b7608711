using Fsw.Board.Network;

namespace Fsw.Harness.Tests.FlightCode.Boards;

/// <summary>A board's UDP socket, with a queue each way.</summary>
internal sealed class FakePort : IDatagramPort
{
    public int Number => 40_000;

    public (int Address, int Port) Peer { get; private set; }

    public Queue<byte[]> Arrived { get; } = [];

    public Queue<byte[]> Sent { get; } = [];

    public void Aim(int address, int port) => Peer = (address, port);

    public int Receive(byte[] buffer)
    {
        var datagram = Arrived.Dequeue();
        var length = Math.Min(datagram.Length, buffer.Length);
        Array.Copy(datagram, buffer, length);
        return length;
    }

    public void Send(byte[] buffer, int count) => Sent.Enqueue(buffer[..count]);

    public void Dispose()
    {
    }
}
