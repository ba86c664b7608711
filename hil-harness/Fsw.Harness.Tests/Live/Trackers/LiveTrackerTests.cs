using Fsw.Harness.Laws;
using Fsw.Harness.Live.Boards;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Poses;
using Fsw.Harness.Live.Trackers;
using Fsw.Harness.Live.Worlds;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Live.Trackers;

[TestClass]
public class LiveTrackerTests
{
    [TestMethod]
    [DataRow("vrpn")]
    [DataRow("natnet")]
    [DataRow("natnet multicast")]
    [DataRow("qualisys")]
    [DataRow("qualisys +Y")]
    public void PosesShowsABodyAndRecordsWhatConvertReads(string kind)
    {
        using var tracker = new FakeTracker(kind);
        using var folder = new ScratchFolder();
        var poses = Tool.Call("poses", tracker.Url, "--seconds", "0.3", "--json", "--out", folder.PathOf("take.csv"));
        Assert.AreEqual((0, 0), (poses.Status, (int?)poses.Json["dropped_packets"]), poses.Error);
        var body = poses.Json["bodies"].AsArray().Single(each => (string)each["name"] == Wire.Body);
        Assert.AreEqual((0.5, -0.25, 0.3), ((double)body["x_m"], (double)body["y_m"], Math.Round((double)body["heading_rad"], 6)));
        Assert.AreEqual(100, (double)body["rate_hz"], 1e-3, "from the stamps");

        var rows = Tool.Call("convert", folder.PathOf("take.csv"), "--body", Wire.Body).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.AreEqual(((int)body["poses"] + 1, "0.01,0.5,-0.25,0.3"), (rows.Length, rows[2]));
        Tool.Call("poses", tracker.Url, "--out", folder.PathOf("take.csv")).AssertRefused("--force");
    }

    [TestMethod]
    public void PosesReadsJsonFromABroker()
    {
        using var broker = new EmbeddedBroker();
        using var bridge = new BrokerClient(broker.Address, _ => { });
        bridge.Connect("bridge");
        var call = Session.OnOwnThread(() => Tool.Call("poses", $"{broker.Address}", "--seconds", "0.3", "--units", "mm"));
        while (!call.Wait(10))
        {
            bridge.Publish(new("fsw/a/pose", [.. """{"x":1500,"y":0,"heading_deg":90}"""u8]));
            bridge.Publish(new("fsw/b/pose", [.. "{}"u8]));
        }

        StringAssert.Matches(call.Result.Output, new(@"a .* 1\.5000 .* 90\.0"));
        Assert.Contains("'b' has no pose: it has no 'x'", call.Result.Error);
    }

    [TestMethod]
    [DataRow("vrpn")]
    [DataRow("natnet")]
    [DataRow("qualisys")]
    public void ATrackerThatRestartsIsFoundAgainAndARenamedBodyIsFollowed(string kind)
    {
        var (feed, first) = (new PoseFeed(new()), new FakeTracker(kind));
        using var connection = new TrackerConnection(KnownTrackers.Find(first.Url, ""), feed);
        using (first)
            AwaitPose(Wire.Body);
        Session.WaitUntil(() => feed.Trouble is not null, () => "The loss went unnoticed.");
        feed.Take();

        using var second = new FakeTracker(kind, first.Port);
        AwaitPose(Wire.Body);
        Assert.IsNull(feed.Trouble);
        if (kind == "vrpn")
            return;
        second.Rename();
        AwaitPose("renamed");
        Assert.IsNotNull(feed.Lacks(Wire.Body));

        void AwaitPose(string body) => Session.WaitUntil(() => feed.Take().Any(sighting => sighting.Body == body && sighting.Pose is not null), () => $"No pose of {body}: {feed.Trouble}");
    }

    [TestMethod]
    public void AFlightGetsEveryPoseOfItsBodyInTheTablesFrame()
    {
        using var tracker = new FakeTracker("natnet");
        using var world = new RealWorld(ScenarioFile.Parse(Toml(tracker, Wire.Body)), new(), KnownTrackers.Find(tracker.Url, ""));
        List<TrueState> poses = [];
        world.Streams[0].Arrived += poses.Add;
        Session.WaitUntil(() => { world.Listen(); return poses.Count > 10; }, () => $"{world.TrackerState}");

        Assert.AreEqual((new Vec3(0.75, 0.5), 0.3), (poses[0].PositionM.Rounded(9), Math.Round(poses[0].HeadingRad + Math.PI / 2, 6)));
        Assert.AreEqual(poses[^1], world.Streams[0].Newest);
    }

    [TestMethod]
    public void FlyListsTheTrackersBodiesWhenItsOwnIsNotAmongThem()
    {
        using var tracker = new FakeTracker("qualisys");
        using var folder = new ScratchFolder();
        using var broker = new EmbeddedBroker();
        using var board = new VirtualBoard("a", ValveDrive.Pwm, 8, broker.Address);
        using var fly = new Session("fly", folder.Write("lab.toml", Toml(tracker, "sat1")), "--broker", $"{broker.Address}", "--no-console", "--out", folder.PathOf("out"));
        fly.Expect("has no body 'sat1'. It has 'lost', 'sat 1'. Set this vehicle's `body`");
    }

    [TestMethod]
    [DataRow("192.168.1.5", "must be vrpn://HOST[:PORT], natnet://")]
    [DataRow("vicon://localhost", "must be vrpn://")]
    [DataRow("vrpn://", "must be vrpn://")]
    [DataRow("vrpn://localhost:0", "must be vrpn://")]
    [DataRow("vrpn://localhost:99999", "must be vrpn://")]
    [DataRow("vrpn://Tracker0@localhost", "`body`")]
    [DataRow("vrpn://localhost --seconds 0", "--seconds")]
    [DataRow("vrpn://localhost --seconds NaN", "--seconds")]
    [DataRow("vrpn://localhost --up x", "--up")]
    public void BadInputIsRefused(string words, string cause) => Tool.Call(["poses", .. words.Split(' ')]).AssertRefused(cause);

    [TestMethod]
    public void CheckRefusesASourceThatFlyWould()
    {
        using var folder = new ScratchFolder();
        Tool.Call("check", folder.Write("lab.toml", $"{Tool.Hop}\nmocap.source = 'vicon://localhost'")).AssertRefused("[mocap] source of 'lab' must be vrpn://");
    }

    [TestMethod]
    public void AServerThatSeesNoBodyEndsTheSurveyWithAFailure()
    {
        using var tracker = new FakeTracker("vrpn silent");
        var poses = Tool.Call("poses", tracker.Url, "--seconds", "1", "--json");
        Assert.AreEqual((1, 0, "It sent no body."), (poses.Status, poses.Json["bodies"].AsArray().Count, (string)poses.Json["warnings"][0]));
    }

    [TestMethod]
    public void AnotherKindOfServerIsRefusedAndAnEarlierRecordingIsKept()
    {
        using var tracker = new FakeTracker("qualisys");
        using var folder = new ScratchFolder();
        Tool.Call("poses", $"vrpn://127.0.0.1:{tracker.Port}", "--seconds", "1", "--out", folder.Write("take.csv", "earlier"), "--force").AssertRefused("not a VRPN 7 server");
        Assert.AreEqual("earlier", File.ReadAllText(folder.PathOf("take.csv")));
    }

    [TestMethod]
    public void ABodysNameStaysTextInARecording()
    {
        using var folder = new ScratchFolder();
        using (var file = new PoseCsv(folder.PathOf("take.csv"), replace: false))
            file.Add("=a,\"b\"\n", 0, new(Vec3.Zero, 0, null));
        Assert.StartsWith("0.000000,\"'=a,\"\"b\"\"\",0.0", File.ReadAllLines(folder.PathOf("take.csv"))[1]);
    }

    private static string Toml(FakeTracker tracker, string body) => $$"""
        duration_s = 10
        world = { kind = "table" }
        mocap = { source = "{{tracker.Url}}", origin_m = [1, -1], turn_deg = 90 }
        vehicle = [{ name = "a", body = "{{body}}", start_m = [0.75, 0.5], goal_m = [0.75, 0.5] }]
        """;
}
