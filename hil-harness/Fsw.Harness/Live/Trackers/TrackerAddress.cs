using System.Net;
using System.Net.Sockets;

namespace Fsw.Harness.Live.Trackers;

internal sealed record TrackerAddress(string Scheme, string Host, int Port)
{
    /// <summary>IPv4 if the host has it, as trackers seldom listen on anything else.</summary>
    public IPEndPoint Resolve(CancellationToken stop)
    {
        try
        {
            var addresses = Dns.GetHostAddressesAsync(Host, stop).WaitAsync(stop).GetAwaiter().GetResult();
            return new(addresses.MinBy(address => address.AddressFamily != AddressFamily.InterNetwork) ?? throw new IOException("its name has no address"), Port);
        }
        catch (ArgumentException)
        {
            throw new IOException("that is not the address of a computer");
        }
    }

    public override string ToString() => $"{Scheme}://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}";
}
