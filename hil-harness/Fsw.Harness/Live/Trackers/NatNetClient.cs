using System.Net;
using System.Net.Sockets;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Poses;

namespace Fsw.Harness.Live.Trackers;

/// <summary>NatNet's sockets. They are open only on the interface that leads to the server, and nobody else's datagrams are read.</summary>
internal sealed class NatNetClient(TrackerAddress address) : ITrackerClient
{
    private const int WaitUs = 50_000;

    public void Listen(PoseFeed feed, CancellationToken stop)
    {
        var server = address.Resolve(stop);
        var local = LocalAddressTowards(server);
        using var commands = NewSocket();
        using var data = NewSocket();
        commands.Bind(new IPEndPoint(local, 0));

        var (decoder, buffer) = (new NatNetDecoder(feed, WallClock.NowUs), new byte[ushort.MaxValue]);
        while (!stop.IsCancellationRequested)
        {
            if (decoder.Due(WallClock.NowUs) is { } request)
                commands.SendTo(NatNetPackets.Request(request), server);

            List<Socket> ready = data.IsBound ? [commands, data] : [commands];
            Socket.Select(ready, null, null, WaitUs);
            foreach (var socket in ready)
            {
                var wasMet = decoder.Server is not null;
                EndPoint sender = new IPEndPoint(IPAddress.Any, 0);
                var length = socket.ReceiveFrom(buffer, ref sender);
                if (((IPEndPoint)sender).Address.Equals(server.Address))
                    decoder.Read(buffer.AsMemory(0, length), WallClock.NowUs);
                if (!wasMet && decoder.Server is { } met)
                    OpenDataPort(data, met, local, server);
            }
        }

        commands.SendTo(NatNetPackets.Request(NatNetMessage.Disconnect), server);
    }

    public override string ToString() => $"{address}";

    private static Socket NewSocket() => new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { ReceiveTimeout = WaitUs / 1000, ReceiveBufferSize = 1 << 20 };

    private static IPAddress LocalAddressTowards(IPEndPoint server)
    {
        if (server.AddressFamily != AddressFamily.InterNetwork)
            throw new IOException("NatNet needs an IPv4 address");

        // This only looks up the route, and sends nothing.
        using var probe = NewSocket();
        probe.Connect(server);
        return ((IPEndPoint)probe.LocalEndPoint!).Address;
    }

    private static void OpenDataPort(Socket data, NatNetServer met, IPAddress local, IPEndPoint server)
    {
        if (met.Group is { } group)
        {
            // Other programs here may listen too. Windows cannot bind to a group, and elsewhere only that hears one.
            data.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            data.Bind(new IPEndPoint(OperatingSystem.IsWindows() ? local : group, met.DataPort));
            data.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.AddMembership, new MulticastOption(group, local));
        }
        else if (met.DataPort != 0 && met.DataPort != server.Port)
        {
            try
            {
                data.Bind(new IPEndPoint(local, met.DataPort));
            }
            catch (SocketException)
            {
                // Unicast frames come to the port that asked for them, or else to this one, so it is worth a try and no more.
            }
        }
    }
}
