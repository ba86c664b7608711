using System.Globalization;
using Fsw.Harness.Model.Recordings;
using Fsw.Harness.Model.Recordings.Bags.Containers;

namespace Fsw.Harness.Tests.Model.Recordings.Bags;

[TestClass]
public sealed class BagTests
{
    private const int Count = 40;
    private const string PoseStamped = "geometry_msgs/msg/PoseStamped";
    private const string Parts = "\n===\nMSG: std_msgs/Header\ntime stamp\nstring frame_id\n===\nMSG: geometry_msgs/Pose\nPoint position\nQuaternion orientation\n"
        + "===\nMSG: geometry_msgs/Point\nfloat64 x\nfloat64 y\nfloat64 z\n===\nMSG: geometry_msgs/Quaternion\nfloat64 x 0\nfloat64 y 0\nfloat64 z 0\nfloat64 w 1 # default";

    private static readonly string[] Kinds = ["mcap", "mcap zstd", "mcap lz4", "big-endian", "idl", "ros1 none", "ros1 lz4", "ros1 bz2", "crashed none", "crashed lz4", "sqlite", "sqlite zstd", "whole zstd", "ulog"];

    public static IEnumerable<object[]> EachKind => Kinds.Select(kind => new object[] { kind });

    [TestMethod]
    [DynamicData(nameof(EachKind))]
    public void EachContainerGivesTheMotion(string kind)
    {
        var result = Reading.Convert(Log(kind));

        AssertMotion(result.Poses(), Count);
        Assert.AreEqual(kind.StartsWith("crashed", StringComparison.Ordinal), result.Error.Contains("cut short"), result.Error);
    }

    [TestMethod]
    [DataRow("mcap")]
    [DataRow("mcap zstd")]
    [DataRow("mcap lz4")]
    [DataRow("ros1 none")]
    [DataRow("ros1 lz4")]
    [DataRow("ros1 bz2")]
    [DataRow("sqlite")]
    [DataRow("ulog")]
    public void ACutLogGivesOnlyTruePosesAndSaysSo(string kind)
    {
        using var scratch = new ScratchFolder();
        var (whole, path) = (Log(kind), scratch.PathOf("cut"));
        for (var length = whole.Length - 20; length > whole.Length * 2 / 3; length -= 29)
        {
            File.WriteAllBytes(path, whole[..length]);
            using var recording = Recording.Open(path, new());
            RecordedPose[] poses = [.. recording.Poses()];
            Assert.IsInRange(Count / 4, Count - (kind.EndsWith("zstd", StringComparison.Ordinal) || kind.EndsWith("lz4", StringComparison.Ordinal) ? 0 : 1), poses.Length);
            AssertMotion(poses, poses.Length);

            // A ULog has no end mark, so a cut between two records cannot be seen.
            Assert.IsTrue((kind == "ulog" && (whole.Length - length) % 30 == 0) || recording.Notes.Any(note => note.Contains("cut short")), $"{length} bytes");
        }
    }

    [TestMethod]
    [DynamicData(nameof(EachKind))]
    public void DamageIsReadOrRefusedAndNeverCrashes(string kind)
    {
        using var scratch = new ScratchFolder();
        var (whole, path, random, refused) = (Log(kind), scratch.PathOf("damaged"), new Random(19), 0);
        var rounds = int.Parse(Environment.GetEnvironmentVariable("FSW_FUZZ_ROUNDS") ?? "40", CultureInfo.InvariantCulture);
        for (var round = 0; round < rounds; round++)
        {
            var bytes = whole[..(round % 5 == 0 ? random.Next(16, whole.Length) : whole.Length)];
            for (var hits = random.Next(1, 5); hits > 0; hits--)
            {
                var at = random.Next(8, round % 2 == 0 ? bytes.Length : Math.Min(bytes.Length, 600));
                bytes.AsSpan(at, Math.Min(bytes.Length - at, random.Next(1, 5))).Fill((byte)random.GetItems([0, 0xFF, 0x7F, random.Next(256)], 1)[0]);
            }

            File.WriteAllBytes(path, bytes);
            try
            {
                using var recording = Recording.Open(path, new());
                Assert.IsTrue(recording.Poses().All(pose => double.IsFinite(pose.TimeS + pose.PositionM.Length + pose.HeadingRad)));
                Assert.IsNotEmpty(recording.Notes);
            }
            catch (InputException error)
            {
                Assert.StartsWith(path, error.Message);
                refused++;
            }
        }

        Assert.IsGreaterThan(0, refused);
    }

    [TestMethod]
    public void AChunkMayNotExpandWithoutLimit()
    {
        var frame = LogWriter.Compressed("zstd", new byte[1 << 20]);
        var result = Reading.Convert(LogWriter.McapOf([LogWriter.McapChunk("zstd", 100, [.. Enumerable.Repeat(frame, (BlockBuffer.MaxBytes >> 20) + 1).SelectMany(bytes => bytes)])]));

        Assert.AreEqual(2, result.Status);
        Assert.Contains("limit of 256 MiB", result.Error);
    }

    [TestMethod]
    [DataRow(0, 0, "stamps are zero")]
    [DataRow(5000, -10, "run backwards")]
    [DataRow(5000, 0, "stale")]
    public void BadStampsGiveWayToReceiveTimes(int firstMs, int stepMs, string note)
    {
        var result = Reading.Convert(LogWriter.Mcap(Motion(stampMs: i => firstMs + i * stepMs)));

        AssertMotion(result.Poses(), Count);
        Assert.Contains(note, result.Error);
    }

    [TestMethod]
    public void SoundStampsArePreferred()
    {
        var log = LogWriter.Mcap(Motion(stampMs: i => 20 * i));

        Assert.AreEqual(0.02, Reading.Convert(log).Poses()[1].TimeS);
        AssertMotion(Reading.Convert(log, "--time-column received").Poses(), Count);
    }

    [TestMethod]
    public void SeveralBodiesAreListedAndANamePicksItsPose()
    {
        var log = LogWriter.Mcap([.. Motion("/sat1/goal").Take(3), .. Motion("/sat1/pose"), .. Motion("/sat10/pose").Take(5)]);

        Assert.Contains("3 bodies: '/sat1/goal' (3 poses), '/sat1/pose' (40 poses), '/sat10/pose' (5 poses)", Reading.Convert(log).Error);
        AssertMotion(Reading.Convert(log, "--body sat1").Poses(), Count);
        AssertMotion(Reading.Convert(log, "--body sat1/goal").Poses(), 3);
        Assert.AreEqual(2, Reading.Convert(log, "--body sat").Status);
    }

    [TestMethod]
    public void ATfFrameIsPlacedThroughItsChain()
    {
        static Published Link(string topic, int timeMs, string parent, string child, double x, double headingRad) =>
            new(topic, "tf2_msgs/msg/TFMessage", "", timeMs, [1, .. Header(timeMs, parent), child, .. Pose(x, 0, headingRad)]);
        var log = LogWriter.Sqlite([Link("/tf", 1000, "map", "odom", 10, Math.PI / 2), Link("/tf", 1000, "odom", "base", 1, 0), Link("/tf", 1010, "odom", "base", 2, -Math.PI / 2), Link("/tf_static", 1020, "base", "nose", 0.5, 0)]);

        Reading.Convert(log, "--body nose").AssertRows("0,10,1.5,1.570796327\n0.01,10.5,2,0\n", "in the frame 'map'");
        Reading.Convert(log, "--body /tf:odom.base").AssertRows("0,1,0,0\n0.01,2,0,-1.570796327\n", "in the frame 'odom'");
    }

    [TestMethod]
    public void ALabsOwnTypeIsReadByItsDefinition()
    {
        const string Definition = "uint8 LOST = 1\nHeader header\nuint8 mode\nfloat64[] spare\nstring<=9 label \"a=b\"\nbool occluded\ngeometry_msgs/Pose pose" + Parts;
        Published[] messages = [.. Enumerable.Range(0, 3).Select(i => new Published("/mine", "lab/msg/Mine", Definition, i, [.. Header(1000 + 10 * i, "w"), (byte)3, 0, new string('a', 3 * i), (byte)(i % 2), .. Pose(1 + i, 2, 0.5)]))];

        Reading.Convert(LogWriter.Mcap(messages)).AssertRows("0,1,2,0.5\n0.02,3,2,0.5\n", "Message 2: a gap");
        Assert.Contains("'/mine' (lab/msg/Mine, not decoded)", Reading.Convert(LogWriter.Mcap(messages, form: "ros2idl")).Error);
    }

    [TestMethod]
    public void ATopicThatChangesItsFrameIsNoted()
    {
        var log = LogWriter.Mcap(Motion().Select((message, i) => message with { Values = [.. Header(1000 + 10 * i, i < 30 ? "map" : "odom"), .. message.Values[3..]] }));

        Assert.Contains("may mix several bodies", Reading.Convert(log).Error);
        Assert.DoesNotContain("may mix", Reading.Convert(Log("mcap")).Error);
    }

    [TestMethod]
    public void ARos1MessageThatOutrunsItsDefinitionIsRefused()
    {
        var log = LogWriter.Ros1(Motion().Select(message => message with { Values = [.. message.Values[..3], 0.5, .. message.Values[3..]] }), "none");

        Assert.Contains("longer than its type", Reading.Convert(log).Error);
    }

    [TestMethod]
    [DataRow(0.0, 0.02, "may have y up")]
    [DataRow(1.2, 0.001, "its shadow")]
    public void OnlyATiltThatSwingsSuggestsAnotherUpAxis(double firstRad, double stepRad, string note)
    {
        var log = LogWriter.Mcap(Motion().Select((message, i) => message with { Values = [.. message.Values[..6], 0.0, Math.Sin((firstRad + i * stepRad) / 2), 0.0, Math.Cos((firstRad + i * stepRad) / 2)] }));

        Assert.Contains(note, Reading.Convert(log).Error);
    }

    [TestMethod]
    public void ThePartThatRos1WasStillWritingIsRead()
    {
        using var scratch = new ScratchFolder();
        var folder = Directory.CreateDirectory(scratch.PathOf("run")).FullName;
        File.WriteAllBytes(Path.Combine(folder, "run_0.bag"), LogWriter.Ros1(Motion().Take(20), "none"));
        File.WriteAllBytes(Path.Combine(folder, "run_1.bag.active"), LogWriter.Ros1(Motion().Skip(20), "none", crashed: true));

        AssertMotion(Tool.Call(["convert", folder]).Poses(), Count);
    }

    [TestMethod]
    public void ASplitBagIsReadFromItsFolderInOrder()
    {
        using var scratch = new ScratchFolder();
        var folder = Directory.CreateDirectory(scratch.PathOf("run")).FullName;
        foreach (var (index, part) in Motion().Chunk(3).Index())
            File.WriteAllBytes(Path.Combine(folder, $"run_{index}.mcap"), LogWriter.Mcap(part));

        AssertMotion(Tool.Call(["convert", folder]).Poses(), Count);
        File.WriteAllBytes(Path.Combine(folder, "other.mcap"), Log("mcap"));
        Assert.Contains("several logs", Tool.Call(["convert", folder]).Error);
    }

    [TestMethod]
    [DataRow(0, "their stamps.")]
    [DataRow(9, "the receive times, because the stamps seem stale")]
    public void IdentifyTakesValvesFromTheSameBag(int ageingMs, string clock)
    {
        using var scratch = new ScratchFolder();
        var valves = Enumerable.Range(0, Count).Select(i => new Published("/thrust", "ff_msgs/msg/ThrusterCommand", "", 1000 + 10 * i,
            [.. Header(1000 + 10 * i - ageingMs * (i % 8), ""), .. Enumerable.Range(0, 8).Select(jet => (object)(byte)(jet == i % 8 ? 1 : 0))])).Where((_, i) => i % 8 < 6);
        File.WriteAllBytes(scratch.PathOf("run.db3"), LogWriter.Sqlite([.. Motion(), .. valves]));

        Assert.Contains($"Valve states are from '/thrust:switches'. Their time is from {clock}", Tool.Call(["identify", scratch.PathOf("run.db3"), "--vehicle", "stanford", "--out", scratch.PathOf("fit")]).Error);
    }

    [TestMethod]
    [DataRow("stanford_freeflyer_ros2.db3", 7232, 0.501368, 0.504451, -1.569635)]
    [DataRow("px4_sample_events.ulg", 215, -0.000601, -0.001981, -0.020502)]
    public void ARealLogStartsWhereASeparateReadingDoes(string file, int count, double xM, double yM, double headingRad)
    {
        var folder = Environment.GetEnvironmentVariable("FSW_RECORDINGS");
        if (string.IsNullOrEmpty(folder))
            Assert.Inconclusive("FSW_RECORDINGS does not name a folder of real recordings.");
        var poses = Tool.Call(["convert", Path.Combine(folder, file)]).Poses();

        Assert.HasCount(count, poses);
        Reading.AssertNear(new(0, new(xM, yM), headingRad), poses[0], 1e-6);
    }

    private static object[] Header(int stampMs, string frame) => [stampMs / 1000, stampMs % 1000 * 1_000_000, frame];

    private static object[] Pose(double x, double y, double headingRad) => [x, y, 0.0, 0.0, 0.0, Math.Sin(headingRad / 2), Math.Cos(headingRad / 2)];

    private static IEnumerable<Published> Motion(string topic = "/pose", Func<int, int> stampMs = null) => Enumerable.Range(0, Count).Select(i =>
        new Published(topic, PoseStamped, "Header header\nPose pose" + Parts, 1000 + 10 * i, [.. Header(stampMs?.Invoke(i) ?? 1000 + 10 * i, "world"), .. Pose(1 + 0.001 * i, 2 - 0.002 * i, 0.1 * i)]));

    private static void AssertMotion(RecordedPose[] poses, int count)
    {
        Assert.HasCount(count, poses);
        for (var i = 0; i < count; i++)
            Reading.AssertNear(new(0.01 * i, new(1 + 0.001 * i, 2 - 0.002 * i), 0.1 * i), poses[i], 1e-6);
    }

    private static byte[] Log(string kind) => $"{kind} ".Split(' ') switch
    {
        ["mcap", var compression, ..] => LogWriter.Mcap(Motion(), compression),
        ["big-endian", ..] => LogWriter.Mcap(Motion(), bigEndian: true),
        ["idl", ..] => LogWriter.Mcap(Motion().Select(message => message with { Definition = "module geometry_msgs { };" }), form: "ros2idl"),
        [("ros1" or "crashed") and var state, var compression, ..] => LogWriter.Ros1(Motion(), compression, state == "crashed"),
        ["sqlite", var compression, ..] => LogWriter.Sqlite(Motion(), compression),
        ["whole", ..] => LogWriter.Compressed("zstd", LogWriter.Sqlite(Motion())),
        _ => LogWriter.Ulog(
            "vehicle_local_position:uint64_t timestamp;float x;float y;float z;float heading;bool xy_valid;uint8_t[7] _padding0;",
            Enumerable.Range(0, Count).Select(i => new object[] { 5_000_000L + 10_000 * i, 1 + 0.001f * i, 0.002f * i - 2, 0f, -0.1f * i, (byte)1 })),
    };
}
