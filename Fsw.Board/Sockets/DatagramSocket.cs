using System;
using System.Net;
using System.Net.Sockets;
using Fsw.Board.Network;

namespace Fsw.Board.Sockets;

/// <summary>A UDP socket on one address, through System.Net.Sockets as <see cref="SocketConnection"/> is. It is connected, since naming the peer in each call allocates.</summary>
internal sealed class DatagramSocket : IDatagramPort
{
    private const int SendPatienceMs = 20;

    private readonly Socket socket = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { SendTimeout = SendPatienceMs };

    private DatagramSocket(int localAddress)
    {
        socket.Bind(EndPointOf(localAddress, 0));
        Number = ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    public int Number { get; }

    public static IDatagramPort Open(int localAddress) => new DatagramSocket(localAddress);

    public void Aim(int address, int port) => socket.Connect(EndPointOf(address, port));

    public int Receive(byte[] buffer) => socket.Receive(buffer, 0, buffer.Length, SocketFlags.None);

    public void Send(byte[] buffer, int count) => socket.Send(buffer, 0, count, SocketFlags.None);

    public void Dispose() => socket.Close();

    private static IPEndPoint EndPointOf(int address, int port) => new(new IPAddress(BitConverter.GetBytes(address)), port);
}
