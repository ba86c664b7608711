using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Fsw.Harness.Tests.Live.Trackers;

/// <summary>A tracker on loopback that sends <see cref="Wire"/>'s frames, stamped 10 ms apart.</summary>
internal sealed class FakeTracker : IDisposable
{
    private static readonly IPAddress Group = IPAddress.Parse("239.255.42.99");

    private readonly Socket _socket;
    private readonly Task<bool> _serving;
    private volatile bool _closed, _renamed;

    /// <param name="kind">A scheme, and after it "silent" for VRPN, "multicast" for NatNet or "+Y" for Qualisys.</param>
    public FakeTracker(string kind, int port = 0)
    {
        var scheme = kind.Split(' ')[0];
        _socket = scheme == "natnet" ? Udp() : new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        _socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
        Port = ((IPEndPoint)_socket.LocalEndPoint).Port;
        Url = $"{scheme}://127.0.0.1:{Port}";
        if (scheme != "natnet")
            _socket.Listen();
        _serving = Session.OnOwnThread(() => scheme == "natnet" ? ServeNatNet(kind.EndsWith("multicast", StringComparison.Ordinal)) : ServeTcp(kind));
    }

    public int Port { get; }

    public string Url { get; }

    private string Name => _renamed ? "renamed" : Wire.Body;

    /// <summary>Gives the body another name, and tells the client as that tracker does.</summary>
    public void Rename() => _renamed = true;

    public void Dispose()
    {
        _closed = true;
        _serving.Wait();
        _socket.Dispose();
    }

    private static Socket Udp() => new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);

    private static string Command(NetworkStream stream)
    {
        var header = new byte[8];
        stream.ReadExactly(header);
        var text = BitConverter.ToInt32(header) is > 8 and < 100 and var length ? new byte[length - 8] : throw new IOException("That is no command.");
        stream.ReadExactly(text);
        return Encoding.ASCII.GetString(text).TrimEnd('\0').ToLowerInvariant();
    }

    private bool ServeTcp(string kind)
    {
        while (!_closed)
        {
            if (!_socket.Poll(10_000, SelectMode.SelectRead))
                continue;
            using var stream = new NetworkStream(_socket.Accept(), ownsSocket: true);
            try
            {
                if (kind.StartsWith("vrpn", StringComparison.Ordinal))
                    ServeVrpn(stream, silent: kind != "vrpn");
                else
                    ServeQualisys(stream, yUp: kind.EndsWith("+Y", StringComparison.Ordinal));
            }
            catch (IOException)
            {
                // The client has gone.
            }
        }

        return true;
    }

    private void ServeVrpn(NetworkStream stream, bool silent)
    {
        stream.ReadExactly(new byte[24]);
        stream.Write([.. "vrpn: ver. 07.38  0\0\0\0\0\0"u8, .. Wire.VrpnNames]);
        for (var frame = 0; !_closed; frame++, Thread.Sleep(10))
        {
            if (silent)
                continue;

            // A message may arrive in pieces.
            var pose = Wire.VrpnPose(100 + frame / 100.0);
            stream.Write(pose.AsSpan(..(frame % pose.Length)));
            stream.Write(pose.AsSpan((frame % pose.Length)..));
        }
    }

    private void ServeQualisys(NetworkStream stream, bool yUp)
    {
        stream.Write(Wire.Qualisys(1, "QTM RT Interface connected"));
        var (streams, told) = (false, Name);
        for (var frame = 0; !_closed; frame++, Thread.Sleep(10))
        {
            if (told != Name)
                stream.Write(Wire.Qualisys(6, new byte[] { 11 }));
            told = Name;
            var command = stream.Socket.Poll(0, SelectMode.SelectRead) ? Command(stream) : "";
            streams |= command == "streamframes allframes 6d";
            stream.Write(command switch
            {
                ['v', .., '1', '.', _, _] => Wire.Qualisys(1, $"Version set to {command[^4..]}"),
                "getparameters 3d" => yUp ? Wire.Qualisys(2, "<Q><The_3D><AxisUpwards>+Y</AxisUpwards></The_3D></Q>") : Wire.Qualisys(0, "Parameters not available"),
                "getparameters 6d" => Wire.Qualisys(2, Wire.QualisysBodies.Replace(Wire.Body, told)),
                _ => streams ? Wire.QualisysFrame(100 + frame / 100.0, yUp) : [],
            });
        }
    }

    private bool ServeNatNet(bool multicast)
    {
        using var data = Udp();
        data.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
        data.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        data.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastInterface, IPAddress.Loopback.GetAddressBytes());
        data.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastTimeToLive, 0);
        var (dataPort, request, told, client) = (((IPEndPoint)data.LocalEndPoint).Port, new byte[512], Name, (EndPoint)null);
        for (var frame = 0; !_closed; frame++, Thread.Sleep(10))
        {
            for (EndPoint from = new IPEndPoint(0, 0); _socket.Available > 0 && _socket.ReceiveFrom(request, ref from) > 0;)
            {
                client = request[0] == 0 ? from : client;
                if (request[0] is 0 or 4)
                    _socket.SendTo(request[0] == 0 ? Wire.NatNetServer(4, 1, multicast ? dataPort : 0, multicast ? Group.GetAddressBytes() : null) : Wire.NatNetNames(4, 1, told = Name), from);
            }

            if (client is not null)
                data.SendTo(Wire.NatNetFrame(4, 1, 100 + frame / 100.0, changed: told != Name), multicast ? new IPEndPoint(Group, dataPort) : client);
        }

        return true;
    }
}
