using System;

namespace Fsw.Board.Network;

/// <summary>The few packets of MQTT 3.1.1 that a board sends, all at QoS 0. docs/firmware.md says why no library makes them.</summary>
internal static class MqttPackets
{
    // A packet's first byte.
    public const int ConnectAnswer = 0x20, Publish = 0x30, SubscribeAnswer = 0x90, Ping = 0xC0, PingAnswer = 0xD0;
    public const int TypeMask = 0xF0, Retained = 0x01;

    /// <summary>The broker sends the will when it has heard nothing for half as long again.</summary>
    public const int KeepAliveS = 5;

    private const int Connect = 0x10, Subscribe = 0x82, ProtocolLevel = 4;
    private const int CleanSession = 0x02, RetainedWill = 0x24, HasPassword = 0x40, HasUser = 0x80;

    public static byte[] ToConnect(string clientId, string willTopic, string will, byte[]? user, byte[]? password)
    {
        var none = new byte[0];
        int flags = CleanSession | RetainedWill | (user == null ? 0 : HasUser) | (password == null ? 0 : HasPassword);
        return Packet(
            Connect, Field("MQTT"), new byte[] { ProtocolLevel, (byte)flags, 0, KeepAliveS }, Field(clientId), Field(willTopic), Field(will),
            user == null ? none : Field(user), password == null ? none : Field(password));
    }

    public static byte[] ToSubscribe(string topic) => Packet(Subscribe, new byte[] { 0, 1 }, Field(topic), new byte[1]);

    public static byte[] ToRetain(string topic, string text) => Packet(Publish | Retained, Field(topic), Ascii(text));

    /// <summary>Text with its length before it. Names and topics are ASCII.</summary>
    public static byte[] Field(string text) => Field(Ascii(text));

    /// <summary>Writes the start of a packet with a body of this length, and returns where the body goes.</summary>
    public static int PutHeader(byte[] buffer, int firstByte, int length)
    {
        int at = 1;
        buffer[0] = (byte)firstByte;
        for (; length > 0x7F; length >>= 7)
            buffer[at++] = (byte)(length | 0x80);
        buffer[at] = (byte)length;
        return at + 1;
    }

    private static byte[] Packet(int firstByte, params byte[][] parts)
    {
        int length = 0;
        foreach (byte[] part in parts)
            length += part.Length;

        var header = new byte[5];
        int at = PutHeader(header, firstByte, length);
        var packet = new byte[at + length];
        Array.Copy(header, packet, at);
        foreach (byte[] part in parts)
        {
            if (part.Length > 0)
                Array.Copy(part, 0, packet, at, part.Length);
            at += part.Length;
        }

        return packet;
    }

    private static byte[] Field(byte[] bytes)
    {
        var field = new byte[2 + bytes.Length];
        field[0] = (byte)(bytes.Length >> 8);
        field[1] = (byte)bytes.Length;
        for (int i = 0; i < bytes.Length; i++)
            field[2 + i] = bytes[i];
        return field;
    }

    private static byte[] Ascii(string text)
    {
        var bytes = new byte[text.Length];
        for (int i = 0; i < bytes.Length; i++)
            bytes[i] = (byte)text[i];
        return bytes;
    }
}
