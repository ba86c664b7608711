namespace Fsw.Board.Setup;

/// <summary>What carries poses, orders and reports in flight. Claims, configuration and status always go by MQTT.</summary>
internal enum LinkKind
{
    Mqtt,
    Udp,
}
