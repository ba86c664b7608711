using Fsw.Board.Link;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Poses;

namespace Fsw.Harness.Live.Trackers;

/// <summary>JSON poses from a broker, on a topic for each vehicle.</summary>
internal sealed class MqttPoseClient(BrokerAddress broker) : ITrackerClient
{
    private const int WatchMs = 100;

    public bool NamesVehicles => true;

    /// <summary>Also for the flight's own broker, whose messages come through the station's connection.</summary>
    public static void Read(Message message, PoseFeed feed, long arrivalUs)
    {
        if (!message.Retained && message.Topic.Split('/') is [_, var name, _] && message.Topic == Topics.Pose(name))
            feed.Add(name, arrivalUs, () => feed.Format.Over(new()).Read(message.Payload));
    }

    public void Listen(PoseFeed feed, CancellationToken stop)
    {
        using var client = new BrokerClient(broker, message => Read(message, feed, WallClock.NowUs));
        client.Connect($"fsw-poses-{Random.Shared.Next():x8}");
        client.Subscribe(Topics.Pose("+"));
        feed.Connected("JSON over MQTT");
        while (!stop.WaitHandle.WaitOne(WatchMs))
        {
            if (!client.IsConnected)
                throw new IOException("it closed the connection");
        }
    }

    public override string ToString() => $"{broker}";
}
