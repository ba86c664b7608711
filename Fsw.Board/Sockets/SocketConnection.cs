using System;
using System.IO;
using System.Net;
using System.Net.Sockets;
using Fsw.Board.Network;

namespace Fsw.Board.Sockets;

/// <summary>Does the TLS handshake on a connected socket.</summary>
internal delegate Stream Handshake(Socket socket);

/// <summary>A TCP connection, through System.Net.Sockets: nanoFramework's on the ESP32, and .NET's in a virtual board.</summary>
internal sealed class SocketConnection : IConnection
{
    // Writes are made only when there is room, so one that waits this long has failed.
    private const int WritePatienceMs = 500;

    private const string Silent = "has stopped answering.";

    private readonly Socket socket;
    private readonly Handshake? handshake;
    private readonly string peer;
    private Stream? secured;

    /// <param name="handshake">Null for no TLS.</param>
    /// <exception cref="InvalidOperationException">It cannot connect, for the reason given.</exception>
    public SocketConnection(IPAddress address, int port, Handshake? handshake)
    {
        this.handshake = handshake;
        peer = "The broker at " + address + ":" + port;
        socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Connect(new IPEndPoint(address, port));

            // Nagle's algorithm would hold each report back until the one before is acknowledged.
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.NoDelay, true);
            socket.ReceiveTimeout = BrokerListener.PatienceMs;
            socket.SendTimeout = WritePatienceMs;
            byte[] local = ((IPEndPoint)socket.LocalEndPoint!).Address.GetAddressBytes();
            LocalAddress = local.Length == 4 ? BitConverter.ToInt32(local, 0) : 0;
            return;
        }
        catch (Exception)
        {
            Dispose();
        }

        throw Failure("cannot be reached. Check that it runs, and listens beyond its own machine.");
    }

    public int LocalAddress { get; }

    public bool CanWrite => socket.Poll(0, SelectMode.SelectWrite);

    public void Secure()
    {
        try
        {
            secured = handshake?.Invoke(socket);
            return;
        }
        catch (Exception)
        {
            Dispose();
        }

        throw Failure("failed the TLS handshake. Check its certificate and the authority.");
    }

    public int Read(byte[] buffer, int start, int count)
    {
        try
        {
            return secured != null ? secured.Read(buffer, start, count) : socket.Receive(buffer, start, count, SocketFlags.None);
        }
        catch (Exception)
        {
            Dispose();
        }

        throw Failure(Silent);
    }

    public void Write(byte[] buffer, int count)
    {
        try
        {
            if (secured != null)
                secured.Write(buffer, 0, count);
            else
                socket.Send(buffer, 0, count, SocketFlags.None);
            return;
        }
        catch (Exception)
        {
            Dispose();
        }

        throw Failure(Silent);
    }

    public void Dispose()
    {
        try
        {
            secured?.Close();
            socket.Close();
        }
        catch (Exception)
        {
            // Another thread is closing it too.
        }
    }

    // On nanoFramework a socket's exception has only its type's name for a message, and a throw within a catch is remembered for good.
    private InvalidOperationException Failure(string what) => new(peer + " " + what);
}
