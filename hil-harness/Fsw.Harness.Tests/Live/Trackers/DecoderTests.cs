using Fsw.Harness.Live.Poses;
using Fsw.Harness.Live.Trackers;

namespace Fsw.Harness.Tests.Live.Trackers;

[TestClass]
public class DecoderTests
{
    private static readonly QualisysSetup Setup = new(new(0.001), QualisysPackets.ReadBodies(Wire.QualisysBodies));

    [TestMethod]
    public void VrpnNamesASendersFurtherSensorsAndPassesOverOtherMessages()
    {
        var feed = ReadVrpn([.. Wire.VrpnNames, .. Wire.VrpnPose(7.25), .. Wire.VrpnPose(7.25, type: 10), .. Wire.VrpnPose(7.25, sensor: 2)]);
        var sightings = feed.Take();
        Assert.AreEqual(("sat 1|sat 1:2", 0), (string.Join('|', sightings.Select(each => each.Body)), feed.Dropped));
        AssertIsTheBody(sightings[0], 7.25);
    }

    [TestMethod]
    [DataRow(3, 0)]
    [DataRow(3, 1)]
    [DataRow(4, 0)]
    [DataRow(4, 1)]
    [DataRow(4, 2)]
    public void NatNetGivesNamesValidityAndTheTimeOfExposure(int major, int minor)
    {
        var feed = ReadNatNet(Wire.NatNetServer(major, minor), Wire.NatNetNames(major, minor), Wire.NatNetFrame(major, minor, 7.25));
        var sightings = feed.Take();
        Assert.AreEqual((2, 0, new Sighting("lost", null, PoseFeed.NotTracked, 0)), (sightings.Length, feed.Dropped, sightings[0]));
        AssertIsTheBody(sightings[1], 7.25);
    }

    [TestMethod]
    public void ANatNetFrameThatIsCutShortOrOfAnotherVersionGivesNoPose()
    {
        foreach (var (minor, other) in new[] { (0, 1), (1, 0) })
        {
            var frame = Wire.NatNetFrame(4, minor, 1);
            byte[][] bad = [Wire.NatNetFrame(4, other, 1), .. Enumerable.Range(0, frame.Length).Select(length => frame[..length])];
            var feed = ReadNatNet([Wire.NatNetServer(4, minor), Wire.NatNetNames(4, minor), .. bad]);
            Assert.AreEqual((0, bad.Length), (feed.Take().Length, feed.Dropped));
        }
    }

    [TestMethod]
    public void ANatNetSessionKeepsAliveFallsBackOnIdsAndEndsInSilence()
    {
        var feed = new PoseFeed(new());
        var decoder = new NatNetDecoder(feed, 0);
        Assert.AreEqual((NatNetMessage.Connect, null, NatNetMessage.Connect), (decoder.Due(0), decoder.Due(1000), decoder.Due(300_000)));
        decoder.Read(Wire.NatNetServer(3, 0), 300_000);
        decoder.Read(Wire.NatNetFrame(3, 0, 1), 400_000);
        Assert.IsEmpty(feed.Take());

        decoder.Read(Wire.NatNetFrame(3, 0, 2), 1_400_000);
        Assert.AreEqual("2|7", string.Join('|', feed.Bodies));
        Assert.AreEqual((NatNetMessage.RequestDescriptions, NatNetMessage.KeepAlive, null), (decoder.Due(1_400_000), decoder.Due(1_400_000), decoder.Due(1_400_000)));
        Assert.Contains("no frames come", Assert.Throws<IOException>(() => decoder.Due(3_500_000)).Message);
    }

    [TestMethod]
    public void QualisysBodiesAreKnownByTheirOrderSoAFrameWithAnotherCountIsRefused()
    {
        var feed = new PoseFeed(new());
        ReadQualisys(Wire.QualisysFrame(7.25), Setup with { Bodies = [("off", false), .. Setup.Bodies] }, feed);
        ReadQualisys(Wire.QualisysFrame(7.25), Setup with { Bodies = [("off", false), Setup.Bodies[1]] }, feed);
        Assert.Throws<FormatException>(() => ReadQualisys(Wire.QualisysFrame(7.25), Setup with { Bodies = [("new", true), .. Setup.Bodies] }, feed));

        var sightings = feed.Take();
        Assert.AreEqual((4, 0, PoseFeed.NotTracked), (sightings.Length, feed.Dropped, sightings[0].Fault));
        AssertIsTheBody(sightings[1], 7.25);
        AssertIsTheBody(sightings[3], 7.25);
    }

    [TestMethod]
    public void QualisysSettingsMayBeDeepButMayDefineNoEntities()
    {
        var deep = string.Concat(Enumerable.Repeat("<a>", 50_000).Concat(Enumerable.Repeat("</a>", 50_000)));
        Assert.AreEqual(("x", false), QualisysPackets.ReadBodies($"<Q><The_6D><Body><Name>x{deep}</Name><Enabled>false</Enabled></Body></The_6D></Q>").Single());
        Assert.Throws<FormatException>(() => QualisysPackets.ReadBodies("<!DOCTYPE Q [<!ENTITY a 'b'>]><Q>&a;</Q>"));
    }

    /// <summary>FSW_FUZZ_ROUNDS asks for a longer run.</summary>
    [TestMethod]
    [DataRow("vrpn")]
    [DataRow("natnet 3.0")]
    [DataRow("natnet 4.0")]
    [DataRow("natnet 4.1")]
    [DataRow("qualisys")]
    [DataRow("json")]
    public void DamagedPacketsAreCountedAndDroppedAndEveryPoseIsFinite(string kind)
    {
        var (major, minor) = kind.StartsWith("natnet", StringComparison.Ordinal) ? (kind[^3] - '0', kind[^1] - '0') : default;
        byte[][] sound = kind switch
        {
            "vrpn" => [Wire.VrpnNames, Wire.VrpnPose(1), Wire.VrpnPose(2)],
            "qualisys" => [Wire.Qualisys(2, Wire.QualisysBodies), Wire.QualisysFrame(1)],
            "json" => [[.. """{"t_s":1,"valid":true,"x":0.5,"y":1e0,"qx":0,"qy":0,"qz":0,"qw":1}"""u8]],
            _ => [Wire.NatNetServer(major, minor), Wire.NatNetNames(major, minor), Wire.NatNetFrame(major, minor, 1)],
        };
        var (random, dropped, poses) = (new Random(15), 0L, 0);
        var rounds = int.TryParse(Environment.GetEnvironmentVariable("FSW_FUZZ_ROUNDS"), out var asked) ? asked : 3000;
        for (var round = 0; round < rounds; round++)
        {
            var feed = ReadAny(kind, [.. sound.Select((packet, index) => index == round % sound.Length ? Damaged(packet, random) : packet)]);
            dropped += feed.Dropped;
            foreach (var pose in feed.Take().Select(sighting => sighting.Pose).OfType<MeasuredPose>())
            {
                Assert.IsTrue(pose.PositionM.Length <= Core.Limits.PositionM && double.IsFinite(pose.HeadingRad + (pose.TiltRad ?? 0) + (pose.TimeS ?? 0)), $"Round {round}: {pose}");
                poses++;
            }
        }

        Assert.IsGreaterThan(rounds / 10, dropped);
        Assert.IsGreaterThan(0, poses);
    }

    internal static PoseFeed ReadNatNet(params byte[][] datagrams)
    {
        var feed = new PoseFeed(new());
        var decoder = new NatNetDecoder(feed, 0);
        foreach (var datagram in datagrams)
            decoder.Read(datagram, 0);
        return feed;
    }

    private static void AssertIsTheBody(Sighting sighting, double timeS)
    {
        var pose = sighting.Pose.Value;
        Assert.AreEqual((Wire.Body, new Vec3(0.5, -0.25), 0.3, 0, timeS), (sighting.Body, pose.PositionM, Math.Round(pose.HeadingRad, 6), pose.TiltRad, pose.TimeS));
    }

    private static byte[] Damaged(byte[] packet, Random random)
    {
        int[] awkward = [-1, 0, 1, int.MaxValue, int.MinValue, 0x7FC00000, 0x7F800000, 0xF07F, 0xF87F, 0x15555556];
        byte[] damaged = [.. packet];
        for (var count = random.Next(1, 4); count > 0 && damaged.Length > 4; count--)
        {
            var at = random.Next(damaged.Length - 3);
            damaged = random.Next(6) switch
            {
                0 => damaged[..at],
                1 => [.. damaged[..at], .. damaged[random.Next(damaged.Length)..]],
                2 or 3 => [.. damaged[..at], .. BitConverter.GetBytes(awkward[random.Next(awkward.Length)]), .. damaged[(at + 4)..]],
                _ => [.. damaged[..at], (byte)random.Next(256), .. damaged[(at + 1)..]],
            };
        }

        return damaged;
    }

    /// <summary>Lets through any exception that a connection would not survive.</summary>
    private static PoseFeed ReadAny(string kind, byte[][] packets)
    {
        var feed = new PoseFeed(new());
        try
        {
            if (kind == "json")
                MqttPoseClient.Read(new("fsw/a/pose", packets[0]), feed, 0);
            else if (kind == "qualisys")
                ReadQualisys(packets[1], Setup with { Bodies = QualisysPackets.ReadBodies(QualisysPayload(packets[0]).ReadText()) }, feed);
            else
                return kind == "vrpn" ? ReadVrpn([.. packets.SelectMany(packet => packet)]) : ReadNatNet(packets);
        }
        catch (Exception error) when (error is FormatException or IOException)
        {
            feed.Drop(error.Message);
        }

        return feed;
    }

    private static PoseFeed ReadVrpn(byte[] bytes)
    {
        var (feed, stream) = (new PoseFeed(new()), new PacketReader(bytes));
        for (var decoder = new VrpnDecoder(feed); stream.Left > 0;)
        {
            var header = stream.Take(VrpnDecoder.HeaderBytes).ToArray();
            decoder.Read(header, stream.Take(VrpnDecoder.PaddedBytesAfter(header)).ToArray(), 0);
        }

        return feed;
    }

    private static void ReadQualisys(byte[] packet, QualisysSetup setup, PoseFeed feed) => QualisysPackets.ReadFrame(QualisysPayload(packet), setup, feed, 0);

    private static PacketReader QualisysPayload(byte[] packet)
    {
        var reader = new PacketReader(packet);
        return reader.Part(QualisysPackets.ReadHeader(reader.Take(QualisysPackets.HeaderBytes).ToArray()).PayloadBytes);
    }
}
