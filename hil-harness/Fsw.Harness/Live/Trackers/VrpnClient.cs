using System.Text;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Poses;

namespace Fsw.Harness.Live.Trackers;

/// <summary>VRPN 7 over TCP alone. A client that names no UDP port is sent everything there, so the server never has to call back.</summary>
internal sealed class VrpnClient(TrackerAddress address) : ITrackerClient
{
    // The last digit asks for no logging.
    private static ReadOnlySpan<byte> Greeting => "vrpn: ver. 07.35  0\0\0\0\0\0"u8;

    public void Listen(PoseFeed feed, CancellationToken stop)
    {
        using var socket = new TrackerSocket(address, stop);
        socket.Send(Greeting);
        var greeting = socket.Receive(Greeting.Length);
        if (!greeting.AsSpan().StartsWith("vrpn: ver. 07."u8))
            throw new IOException("what answers there is not a VRPN 7 server");

        feed.List([]);
        feed.Connected($"VRPN {Encoding.ASCII.GetString(greeting, 12, 4)}");
        var decoder = new VrpnDecoder(feed);
        while (!stop.IsCancellationRequested)
        {
            var header = socket.Receive(VrpnDecoder.HeaderBytes, mayBeSilent: true);
            decoder.Read(header, socket.Receive(VrpnDecoder.PaddedBytesAfter(header)), WallClock.NowUs);
        }
    }

    public override string ToString() => $"{address}";
}
