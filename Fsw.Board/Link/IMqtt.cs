namespace Fsw.Board.Link;

/// <param name="retained">It was published before this client subscribed.</param>
internal delegate void MessageHandler(byte[] message, bool retained);

/// <summary>One MQTT connection at a time, at QoS 0. Any call may block, and any but <see cref="Close"/> throws when it fails.</summary>
internal interface IMqtt
{
    bool IsConnected { get; }

    /// <summary>Joins the network and connects with a clean session. The will is retained.</summary>
    void Connect(string clientId, string willTopic, string will, MessageHandler received);

    void Subscribe(string topic);

    /// <summary>May keep the array.</summary>
    void Publish(string topic, byte[] message, bool retain);

    /// <summary>Drops the connection, if there is one, so that the broker sends the will.</summary>
    void Close();
}
