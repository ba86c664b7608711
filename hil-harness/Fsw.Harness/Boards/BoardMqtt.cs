using System.Text;
using Fsw.Board.Link;
using Fsw.Harness.Mqtt;

namespace Fsw.Harness.Boards;

/// <summary>A virtual board's connection to the broker.</summary>
internal sealed class BoardMqtt(BrokerAddress broker) : IMqtt, IDisposable
{
    private BrokerClient? _client;

    public bool IsConnected => _client is { IsConnected: true };

    public void Connect(string clientId, string willTopic, string will, MessageHandler received)
    {
        _client = new(broker, message => received(message.Payload, message.Retained));
        _client.Connect(clientId, new(willTopic, Encoding.UTF8.GetBytes(will), Retained: true));
    }

    public void Subscribe(string topic) => _client!.Subscribe(topic);

    public void Publish(string topic, byte[] message, bool retain) => _client!.Publish(new(topic, message, retain));

    public void Close() => Dispose();

    public void Dispose()
    {
        _client?.Dispose();
        _client = null;
    }
}
