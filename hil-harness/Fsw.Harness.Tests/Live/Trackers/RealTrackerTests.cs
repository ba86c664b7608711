using System.Diagnostics;
using Fsw.Harness.Live.Poses;
using Fsw.Harness.Live.Trackers;

namespace Fsw.Harness.Tests.Live.Trackers;

/// <summary>What others wrote or captured, from the folder that FSW_TRACKERS names.</summary>
[TestClass]
public class RealTrackerTests
{
    [TestMethod]
    public void VrpnsOwnServerSpinsABodyAtTheRateThatItWasTold()
    {
        var program = Outside("vrpn_server");
        using var folder = new ScratchFolder();
        var (port, feed, poses) = (Mosquitto.FreePort(), new PoseFeed(new()), new List<MeasuredPose>());
        string[] arguments = ["-f", folder.Write("vrpn.cfg", "vrpn_Tracker_Spin Spinner 2 100 0 0 1 0.25\n"), "-NIC", "127.0.0.1", $"{port}"];
        using var server = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        try
        {
            using var connection = new TrackerConnection(KnownTrackers.Find($"vrpn://127.0.0.1:{port}", ""), feed);
            Session.WaitUntil(() => { poses.AddRange(feed.Take().Where(each => each.Body == "Spinner").Select(each => each.Pose.Value)); return poses.Count > 30; }, () => $"{feed.Trouble}");
        }
        finally
        {
            server.Kill();
        }

        Assert.AreEqual(("Spinner|Spinner:1", 0), (string.Join('|', feed.Bodies), feed.Dropped));
        Assert.AreEqual(0, Math.IEEERemainder(poses[^1].HeadingRad - poses[0].HeadingRad - Math.PI / 2 * (poses[^1].TimeS - poses[0].TimeS).Value, Math.Tau), 1e-4);
    }

    /// <summary>The expected values are those in python_natnet's own tests.</summary>
    [TestMethod]
    public void MotivesOwnPacketsAreRead()
    {
        var feed = DecoderTests.ReadNatNet(Captured("serverinfo_packet"), Captured("modeldef_packet"), Captured("mocapframe_packet"));
        var (body, pose, _, _) = feed.Take().Single();
        Assert.AreEqual(("Motive 2.1, NatNet 3.0 by multicast to 239.255.42.99:1511", "RaceQuad", 0), (feed.Server, body, feed.Dropped));
        Assert.AreEqual(new Vec3(0.1744, 0.7343), pose.Value.PositionM.Rounded(4));
        Assert.AreEqual(1416497730518 / 3312787.0, pose.Value.TimeS.Value, 1e-6);
    }

    [TestMethod]
    public void NatNet2IsRefusedAndItsFramesAreNotTakenForNatNet3()
    {
        var packets = Directory.GetFiles(Outside("natnet-decode/tests/data"), "*.bin").Select(File.ReadAllBytes).ToLookup(packet => (NatNetMessage)packet[0]);
        Assert.AreEqual((3, 6), (packets[NatNetMessage.ServerInfo].Count(), packets[NatNetMessage.Frame].Count()));
        foreach (var greeting in packets[NatNetMessage.ServerInfo])
            Assert.Contains("it speaks NatNet 2.", Assert.Throws<IOException>(() => DecoderTests.ReadNatNet(greeting)).Message);

        var feed = DecoderTests.ReadNatNet([Wire.NatNetServer(3, 0), Wire.NatNetNames(3, 0), .. packets[NatNetMessage.Frame]]);
        Assert.AreEqual((0, 6), (feed.Take().Length, feed.Dropped));
    }

    private static byte[] Captured(string name) => File.ReadAllBytes(Outside($"python_natnet/test_data/{name}_v3.bin"));

    private static string Outside(string name)
    {
        var path = Environment.GetEnvironmentVariable("FSW_TRACKERS") is { Length: > 0 } folder ? Path.Combine(folder, name) : null;
        if (!Path.Exists(path))
            Assert.Inconclusive($"FSW_TRACKERS names no folder with {name}.");
        return path;
    }
}
