using System;

namespace Fsw.Board.Network;

/// <param name="localAddress">As in <see cref="IConnection.LocalAddress"/>.</param>
internal delegate IDatagramPort DatagramPortOpener(int localAddress);

/// <summary>A UDP socket. One thread may receive while others aim it, send or dispose of it. All but disposing throw when they fail.</summary>
internal interface IDatagramPort : IDisposable
{
    int Number { get; }

    /// <summary>From now on it sends only to this address and port, and hears only that.</summary>
    void Aim(int address, int port);

    /// <summary>Waits for a datagram, and returns its length.</summary>
    int Receive(byte[] buffer);

    void Send(byte[] buffer, int count);
}
