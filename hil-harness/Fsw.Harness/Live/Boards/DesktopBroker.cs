using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Fsw.Board.Network;
using Fsw.Board.Sockets;

namespace Fsw.Harness.Live.Boards;

/// <summary>A virtual board's way to the broker: what the ESP32 does by Wi-Fi.</summary>
internal sealed class DesktopBroker(BrokerAddress broker) : IBroker
{
    public byte[]? User => broker.Credentials is { } login ? Encoding.UTF8.GetBytes(login.User) : null;

    public byte[]? Password => broker.Credentials is { Password.Length: > 0 } login ? Encoding.UTF8.GetBytes(login.Password) : null;

    public bool ConnectingStalls => false;

    public IConnection Connect()
    {
        // IPv4 first, as datagrams need it.
        IPAddress[] addresses = [.. Dns.GetHostAddresses(broker.Host).OrderBy(address => address.AddressFamily != AddressFamily.InterNetwork)];
        for (var i = 0; ; i++)
        {
            try
            {
                return new SocketConnection(addresses[i], broker.Port, broker.Tls ? Secure : null);
            }
            catch (InvalidOperationException) when (i + 1 < addresses.Length)
            {
                // The broker may listen on another of its name's addresses.
            }
        }
    }

    private SslStream Secure(Socket socket)
    {
        var options = new SslClientAuthenticationOptions { TargetHost = broker.Host, RemoteCertificateValidationCallback = (_, certificate, _, errors) => broker.Trusts(certificate, errors) };
        if (broker.Authorities is { } authorities)
        {
            options.CertificateChainPolicy = new() { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
            options.CertificateChainPolicy.CustomTrustStore.AddRange(authorities);
        }

        var stream = new SslStream(new NetworkStream(socket));
        stream.AuthenticateAsClient(options);
        return stream;
    }
}
