using System;

namespace Fsw.Board.Network;

/// <summary>The way to the MQTT broker. Sockets need packages beyond mscorlib, so the rest of the firmware does not name them.</summary>
internal interface IBroker
{
    /// <summary>In UTF-8. Null for a broker that asks for none.</summary>
    byte[]? User { get; }

    byte[]? Password { get; }

    /// <summary>Connecting stops every thread for a while, as a TLS handshake does on an ESP32.</summary>
    bool ConnectingStalls { get; }

    /// <summary>Joins the network and opens a connection. It may block, and throws with the cause in words.</summary>
    IConnection Connect();
}

/// <summary>One thread may read while another writes, and both throw when they fail. Any may dispose of it, which says no goodbye, so that the broker sends the will.</summary>
internal interface IConnection : IDisposable
{
    /// <summary>This end's IPv4 address, first byte lowest. Zero if it has none.</summary>
    int LocalAddress { get; }

    /// <summary>Whether a report can be written now without waiting.</summary>
    bool CanWrite { get; }

    /// <summary>Does the TLS handshake, if there is one. Call it before the first read or write.</summary>
    void Secure();

    /// <summary>Waits for at least one byte, for <see cref="BrokerListener.PatienceMs"/> at most. Zero at the end.</summary>
    int Read(byte[] buffer, int start, int count);

    void Write(byte[] buffer, int count);
}
