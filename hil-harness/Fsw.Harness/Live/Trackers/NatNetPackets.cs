using System.Net;

namespace Fsw.Harness.Live.Trackers;

internal enum NatNetMessage
{
    Connect = 0,
    ServerInfo = 1,
    RequestDescriptions = 4,
    Descriptions = 5,
    Frame = 7,
    Disconnect = 9,
    KeepAlive = 10,
}

/// <param name="Group">Null for unicast.</param>
internal sealed record NatNetServer(string Name, Version Protocol, long TicksPerS, int DataPort, IPAddress? Group)
{
    /// <summary>From 4.1 on, each part of a packet says how long it is.</summary>
    public bool GivesSizes => Protocol >= new Version(4, 1);

    public override string ToString() => $"{Name}, NatNet {Protocol} by {(Group is null ? "unicast" : $"multicast to {Group}:{DataPort}")}";
}

internal readonly record struct NatNetBody(int Id, Vec3 Position, Vec3 Q, double W, bool IsTracked);

internal sealed record NatNetFrame(List<NatNetBody> Bodies, double? TimeS, bool BodiesChanged);

/// <summary>The layouts of NatNet 3 and 4. A packet that does not fit them is a <see cref="FormatException"/>.</summary>
internal static class NatNetPackets
{
    private const int NameBytes = 256, PointBytes = 12, BodyBytes = 38, LabelledMarkerBytes = 26;
    private const int MarkerSet = 0, RigidBody = 1, Skeleton = 2, Camera = 5;

    // A frame ends with its times, its flags and an end mark. 4.1 adds one more time.
    private const int EndingBytes = 46, LongEndingBytes = 54, FlagsAndMarkBytes = 6;

    /// <summary>A greeting has a blank name and asks for no particular version, so frames come in the one that the server announces.</summary>
    public static byte[] Request(NatNetMessage kind)
    {
        var payload = new byte[kind == NatNetMessage.Connect ? NameBytes + 8 : 0];
        return [(byte)kind, 0, (byte)payload.Length, (byte)(payload.Length >> 8), .. payload];
    }

    public static (NatNetMessage Kind, PacketReader Payload) Open(ReadOnlyMemory<byte> datagram)
    {
        var packet = new PacketReader(datagram);
        return ((NatNetMessage)packet.ReadUInt16(), packet.Part(packet.ReadUInt16()));
    }

    /// <exception cref="IOException">Its version is not one that is read here.</exception>
    public static NatNetServer ReadServer(PacketReader payload)
    {
        var (name, own, protocol) = (payload.Part(NameBytes).ReadText(), ReadVersion(payload), ReadVersion(payload));
        if (protocol.Major is not (3 or 4))
            throw new IOException($"it speaks NatNet {protocol}, and fsw reads 3 and 4. Switch on its VRPN stream, and use vrpn://");

        var (ticksPerS, dataPort, isMulticast, group) = (payload.ReadInt64(), payload.ReadUInt16(), payload.Take(1).Span[0] != 0, payload.Take(4));
        return isMulticast && (group.Span[0] is < 224 or > 239 || dataPort == 0)
            ? throw new FormatException("its multicast address is not one")
            : new($"{name} {own}", protocol, ticksPerS, dataPort, isMulticast ? new(group.Span) : null);
    }

    /// <summary>The rigid bodies' names, by their streaming ID.</summary>
    public static Dictionary<int, string> ReadNames(PacketReader payload, NatNetServer server)
    {
        var rest = payload.Take(payload.Left);
        try
        {
            return ReadNames(new(rest), server, bonesHaveMarkers: true);
        }
        catch (FormatException) when (!server.GivesSizes)
        {
            // The open clients disagree on whether a skeleton's bones list markers.
            return ReadNames(new(rest), server, bonesHaveMarkers: false);
        }
    }

    public static NatNetFrame ReadFrame(PacketReader payload, NatNetServer server)
    {
        // The frame's number, its marker sets and its loose markers.
        payload.Take(4);
        SkipPart(payload, server, SkipMarkerSet);
        SkipPart(payload, server, marker => marker.Take(PointBytes));

        var count = payload.ReadCount();
        if (server.GivesSizes && payload.ReadInt32() != count * BodyBytes)
            throw new FormatException("its rigid bodies are not of the size that it gives");
        List<NatNetBody> bodies = [.. Enumerable.Range(0, count).Select(_ => ReadBody(payload))];

        // Skeletons, assets from 4.1 on, labelled markers, force plates and devices.
        SkipPart(payload, server, SkipSkeleton);
        if (server.GivesSizes)
            SkipSizedPart(payload);
        SkipPart(payload, server, marker => marker.Take(LabelledMarkerBytes));
        SkipPart(payload, server, SkipDevice);
        SkipPart(payload, server, SkipDevice);

        // A later version may add parts here.
        while (server.GivesSizes && payload.Left > LongEndingBytes)
            SkipSizedPart(payload);
        if (payload.Left != EndingBytes && !(server.GivesSizes && payload.Left == LongEndingBytes))
            throw new FormatException($"a frame is not laid out as in NatNet {server.Protocol}");

        var (_, stampS, exposureTicks) = (payload.Take(8), payload.ReadDouble(), payload.ReadInt64());
        payload.Take(payload.Left - FlagsAndMarkBytes);
        double? timeS = exposureTicks > 0 && server.TicksPerS > 0 ? (double)exposureTicks / server.TicksPerS : stampS is > 0 and < 1e12 ? stampS : null;
        return new(bodies, timeS, BodiesChanged: (payload.ReadUInt16() & 2) != 0);
    }

    private static Version ReadVersion(PacketReader payload)
    {
        var parts = payload.Take(4).Span;
        return new(parts[0], parts[1]);
    }

    private static Dictionary<int, string> ReadNames(PacketReader payload, NatNetServer server, bool bonesHaveMarkers)
    {
        Dictionary<int, string> names = [];
        for (var count = payload.ReadCount(); count > 0; count--)
        {
            var kind = payload.ReadInt32();
            var description = server.GivesSizes ? payload.Part(payload.ReadInt32()) : payload;
            var name = description.ReadText();
            if (kind == RigidBody)
                names[description.ReadInt32()] = name;
            if (server.GivesSizes)
                continue;

            // Force plates, devices and cameras come after the bodies, and cannot be stepped over.
            if (kind is > Skeleton and <= Camera)
                return names;
            SkipDescription(payload, kind, server, bonesHaveMarkers);
        }

        return payload.Left == 0 ? names : throw new FormatException($"the list of bodies is not laid out as in NatNet {server.Protocol}");
    }

    /// <summary>What follows its name, and a rigid body's ID.</summary>
    private static void SkipDescription(PacketReader payload, int kind, NatNetServer server, bool bonesHaveMarkers)
    {
        switch (kind)
        {
            case MarkerSet:
                payload.ReadEach(marker => marker.ReadText());
                break;
            case RigidBody:
                SkipBodyDescription(payload, server, hasMarkers: true);
                break;
            case Skeleton:
                payload.Take(4);
                payload.ReadEach(bone =>
                {
                    _ = (bone.ReadText(), bone.ReadInt32());
                    SkipBodyDescription(bone, server, bonesHaveMarkers);
                });
                break;
            default:
                throw new FormatException("the list of bodies holds something of no known kind");
        }
    }

    private static void SkipBodyDescription(PacketReader payload, NatNetServer server, bool hasMarkers)
    {
        // Its parent and its offset; then each marker's place and label, and from 4.0 on its name.
        payload.Take(4 + PointBytes);
        var markers = hasMarkers ? payload.ReadCount() : 0;
        payload.Take(markers * (PointBytes + 4));
        for (; markers > 0 && server.Protocol.Major >= 4; markers--)
            payload.ReadText();
    }

    private static NatNetBody ReadBody(PacketReader payload)
    {
        var (id, position, q, w, _, flags) = (payload.ReadInt32(), payload.ReadSingles(), payload.ReadSingles(), payload.ReadSingle(), payload.Take(4), payload.ReadUInt16());
        return new(id, position, q, w, IsTracked: (flags & 1) != 0);
    }

    private static void SkipPart(PacketReader payload, NatNetServer server, Action<PacketReader> skipItem)
    {
        if (server.GivesSizes)
            SkipSizedPart(payload);
        else
            payload.ReadEach(skipItem);
    }

    private static void SkipSizedPart(PacketReader payload) => _ = (payload.ReadCount(), payload.Take(payload.ReadInt32()));

    private static void SkipMarkerSet(PacketReader set) => _ = (set.ReadText(), set.Take(PointBytes * set.ReadCount()));

    private static void SkipSkeleton(PacketReader skeleton) => _ = (skeleton.ReadInt32(), skeleton.Take(BodyBytes * skeleton.ReadCount()));

    private static void SkipDevice(PacketReader device)
    {
        device.Take(4);
        device.ReadEach(channel => channel.Take(4 * channel.ReadCount()));
    }
}
