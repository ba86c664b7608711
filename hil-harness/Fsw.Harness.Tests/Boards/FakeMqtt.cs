using Fsw.Board.Link;
using Fsw.Harness.Mqtt;

namespace Fsw.Harness.Tests.Boards;

/// <summary>As M2Mqtt does, it keeps the arrays that it is given, never reconnects, and throws when its queue is full.</summary>
internal sealed class FakeMqtt(FakeHost host) : IMqtt
{
    private MessageHandler _received;

    public bool BrokerIsUp { get; set; } = true;

    public bool QueueIsFull { get; set; }

    public bool IsConnected { get; set; }

    public List<long> AttemptsUs { get; } = [];

    public (string Topic, string Text) Will { get; private set; }

    public string Subscription { get; private set; }

    public Queue<Message> Sent { get; } = [];

    public void Connect(string clientId, string willTopic, string will, MessageHandler received)
    {
        AttemptsUs.Add(host.NowUs);
        if (!BrokerIsUp)
            throw new IOException("No broker.");
        (IsConnected, QueueIsFull, Will, _received) = (true, false, (willTopic, will), received);
    }

    public void Subscribe(string topic) => Subscription = topic;

    public void Publish(string topic, byte[] message, bool retain) => Sent.Enqueue(QueueIsFull ? throw new IOException("The queue is full.") : new(topic, message, retain));

    public void Close() => (IsConnected, Subscription) = (false, null);

    public void Deliver(byte[] message, bool retained = false)
    {
        if (IsConnected && Subscription is not null)
            _received(message, retained);
    }
}
