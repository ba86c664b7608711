using System.Buffers;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;

namespace Fsw.Harness.Live.Network;

/// <param name="Retained">On receipt: it was published before this client subscribed.</param>
internal readonly record struct Message(string Topic, byte[] Payload, bool Retained = false);

/// <summary>One MQTT 3.1.1 connection at QoS 0. Its calls block, and every failure is an <see cref="IOException"/> in words for the user.</summary>
internal sealed class BrokerClient : IDisposable
{
    /// <summary>Several times the largest report. A longer message is ignored.</summary>
    public const int MaxPayloadBytes = 4096;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly BrokerAddress _broker;
    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();

    /// <param name="received">Called on the client's own thread.</param>
    public BrokerClient(BrokerAddress broker, Action<Message> received)
    {
        _broker = broker;
        _client.ApplicationMessageReceivedAsync += arrival =>
        {
            var message = arrival.ApplicationMessage;
            if (message.Payload.Length <= MaxPayloadBytes)
                received(new(message.Topic, message.Payload.ToArray(), message.Retain));
            return Task.CompletedTask;
        };
    }

    public bool IsConnected => _client.IsConnected;

    public void Connect(string clientId)
    {
        var options = new MqttClientOptionsBuilder().WithTcpServer(_broker.Host, _broker.Port).WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId(clientId).WithCleanSession().WithKeepAlivePeriod(TimeSpan.FromSeconds(5)).WithTimeout(Patience).WithoutPacketFragmentation();
        if (_broker.Credentials is var (user, password))
            options.WithCredentials(user, password);
        if (_broker.Tls)
            options.WithTlsOptions(Secure);

        var answer = Await(timeout => _client.ConnectAsync(options.Build(), timeout)).ResultCode;
        if (answer is MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized)
            throw new IOException($"{_broker} refused {(_broker.Credentials is null ? "a client with no user name. Give --user and a password" : "the user name or password")}.");
        if (answer != MqttClientConnectResultCode.Success)
            throw new IOException($"{_broker} refused the connection: {answer}.");
    }

    public void Subscribe(params IEnumerable<string> topics)
    {
        if (TrySubscribe(topics) is { } refused)
            throw new IOException($"{_broker} does not let this user read {refused}.");
    }

    /// <summary>Returns the first topic that the broker refuses, or null.</summary>
    public string? TrySubscribe(IEnumerable<string> topics)
    {
        var options = new MqttClientSubscribeOptionsBuilder();
        foreach (var topic in topics)
            options.WithTopicFilter(topic);
        return Await(timeout => _client.SubscribeAsync(options.Build(), timeout)).Items.FirstOrDefault(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2)?.TopicFilter.Topic;
    }

    public void Publish(Message message) =>
        Await(timeout => _client.PublishAsync(new() { Topic = message.Topic, PayloadSegment = message.Payload, Retain = message.Retained }, timeout));

    /// <summary>Drops the connection without a word.</summary>
    public void Dispose()
    {
        try
        {
            _client.Dispose();
        }
        catch (Exception error) when (IsCleanUpRace(error))
        {
            // The other clean-up finishes the job.
        }
    }

    /// <summary>When a connection drops, MQTTnet disposes of its parts on a thread of its own, and takes no lock.</summary>
    private static bool IsCleanUpRace(Exception error) => error.GetBaseException() is ObjectDisposedException or NullReferenceException;

    private void Secure(MqttClientTlsOptionsBuilder tls)
    {
        tls.UseTls().WithTargetHost(_broker.Host).WithRevocationMode(X509RevocationMode.NoCheck).WithCertificateValidationHandler(check => _broker.Trusts(check.Certificate, check.SslPolicyErrors));
        if (_broker.Authorities is { } authorities)
            tls.WithTrustChain(authorities);
    }

    private T Await<T>(Func<CancellationToken, Task<T>> call)
    {
        using var timeout = new CancellationTokenSource(Patience);
        try
        {
            return call(timeout.Token).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is MqttCommunicationException or MqttProtocolViolationException or OperationCanceledException or InvalidOperationException or SocketException or AuthenticationException
            || IsCleanUpRace(error))
        {
            var cause = error.GetBaseException() switch
            {
                OperationCanceledException or MqttCommunicationTimedOutException => "it does not answer",
                AuthenticationException tls => $"TLS failed. If its certificate is your own, give --ca. {tls.Message.TrimEnd('.')}",
                var other when IsCleanUpRace(other) => "the connection dropped",
                var other => other.Message.TrimEnd('.'),
            };
            throw new IOException($"Cannot talk to the broker at {_broker}: {cause}.", error);
        }
    }
}
