namespace Fsw.Board.Link;

/// <summary>A board's MQTT topics and its address in frames, all made from its name. See docs/link.md.</summary>
internal static class Topics
{
    /// <summary>The status topic's two messages.</summary>
    public const string Online = "online", Offline = "offline";

    public static string Up(string name) => "fsw/" + name + "/up";

    public static string Down(string name) => "fsw/" + name + "/down";

    public static string Health(string name) => "fsw/" + name + "/health";

    public static string Status(string name) => "fsw/" + name + "/status";

    public static string Pose(string name) => "fsw/" + name + "/pose";

    public static byte Address(string name)
    {
        int address = 0;
        for (int i = 0; i < name.Length; i++)
            address = 31 * address + name[i] & 0xFF;
        return (byte)address;
    }
}
