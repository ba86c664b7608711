using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Fsw.Harness.Live.Network;

/// <summary>An MQTT broker inside this process.</summary>
internal sealed class EmbeddedBroker : IDisposable
{
    private readonly MqttServer _server;

    /// <param name="listen">Null for any free port on loopback. Port 0 is any free port.</param>
    /// <param name="certificate">With its key. It is needed for TLS.</param>
    public EmbeddedBroker(BrokerAddress? listen = null, X509Certificate2? certificate = null)
    {
        listen ??= new(IPAddress.Loopback.ToString(), 0);
        if (!IPAddress.TryParse(listen.Host == "localhost" ? "127.0.0.1" : listen.Host, out var address) || address.AddressFamily != AddressFamily.InterNetwork)
            throw new InputException($"--listen needs one of this machine's IPv4 addresses, or 0.0.0.0 for all, not '{listen.Host}'.");
        if (!listen.IsLoopback && listen.Credentials is not { Password.Length: > 0 })
            throw new InputException($"Listening on {listen.Host} would let anyone on the network fire the valves. Give --user and a password.");
        if (listen.Tls != certificate is not null)
            throw new InputException("For TLS, give both --listen mqtts://ADDRESS:PORT and --certificate.");

        var options = Options(address, listen.Port, certificate);
        _server = new MqttServerFactory().CreateMqttServer(options);
        _server.ValidatingConnectionAsync += client =>
        {
            if (listen.Credentials is var (user, password) && !(client.UserName == user & CryptographicOperations.FixedTimeEquals(client.RawPassword, Encoding.UTF8.GetBytes(password))))
                client.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
            return Task.CompletedTask;
        };

        try
        {
            _server.StartAsync().GetAwaiter().GetResult();
        }
        catch (SocketException error)
        {
            _server.Dispose();
            throw new InputException($"Cannot listen on {listen}: {error.Message}. Choose another port with --listen, or use the broker that is there with --broker.");
        }

        Address = listen with
        {
            Host = address.Equals(IPAddress.Any) ? IPAddress.Loopback.ToString() : address.ToString(),
            Port = listen.Tls ? options.TlsEndpointOptions.Port : options.DefaultEndpointOptions.Port,
            Pinned = certificate,
        };
    }

    /// <summary>As clients in this process reach it.</summary>
    public BrokerAddress Address { get; }

    public void Dispose()
    {
        _server.StopAsync().GetAwaiter().GetResult();
        _server.Dispose();
    }

    private static MqttServerOptions Options(IPAddress address, int port, X509Certificate2? certificate)
    {
        var options = new MqttServerOptionsBuilder();
        return (certificate is null
            ? options.WithDefaultEndpoint().WithDefaultEndpointPort(port).WithDefaultEndpointBoundIPAddress(address).WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            : options.WithEncryptedEndpoint().WithEncryptedEndpointPort(port).WithEncryptedEndpointBoundIPAddress(address).WithEncryptedEndpointBoundIPV6Address(IPAddress.None)
                .WithEncryptionCertificate(certificate).WithEncryptionSslProtocol(System.Security.Authentication.SslProtocols.None)).Build();
    }
}
