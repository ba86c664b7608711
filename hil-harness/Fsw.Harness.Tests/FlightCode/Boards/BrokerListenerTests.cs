using System.Text;
using Fsw.Board.Link;
using Fsw.Core;

namespace Fsw.Harness.Tests.FlightCode.Boards;

[TestClass]
public sealed class BrokerListenerTests : IDisposable
{
    private readonly BoardRig _rig = new();

    [TestMethod]
    public void EachConnectionSetsTheWillSubscribesAndSaysOnline()
    {
        var password = new string('ü', 200);
        (_rig.Mqtt.IsConnected, _rig.Mqtt.User, _rig.Mqtt.Password) = (false, "lab"u8.ToArray(), Encoding.UTF8.GetBytes(password));
        _rig.Listen();
        _rig.Host.NowUs += 250_000;

        _rig.Listen();

        var status = _rig.Mqtt.Sent.Single();
        Assert.AreEqual(("fsw/sat1/status", "online", true), (status.Topic, Encoding.UTF8.GetString(status.Payload), status.Retained));
        CollectionAssert.AreEqual(new[] { "fsw-sat1", "fsw/sat1/status", "offline", "lab", password }, _rig.Mqtt.Greeting);
        Assert.AreEqual("fsw/sat1/up", _rig.Mqtt.Subscription);
    }

    [TestMethod]
    [DataRow(4, 0, true, "Offline: The broker refused the user name or password.")]
    [DataRow(5, 0, true, "Offline: The broker refused the user name or password.")]
    [DataRow(5, 0, false, "Offline: The broker wants a user name and password.")]
    [DataRow(0, 0x80, true, "Offline: The broker does not let this user read fsw/sat1/up.")]
    public void ARefusalIsSaidInWordsAtEveryTry(int connectAnswer, int subscribeAnswer, bool login, string line)
    {
        (_rig.Mqtt.IsConnected, _rig.Mqtt.ConnectAnswer, _rig.Mqtt.SubscribeAnswer, _rig.Mqtt.User) = (false, (byte)connectAnswer, (byte)subscribeAnswer, login ? [65] : null);
        _rig.Listen();
        _rig.Host.Lines.Clear();

        _rig.Run(2.5);

        CollectionAssert.AreEqual(new[] { line, line, line }, _rig.Host.Lines);
    }

    [TestMethod]
    public void AMessageOfAnySizeIsPassedOverInFlightWithNoAllocation()
    {
        _rig.Flying().Mqtt.Delivered = () => { };
        int[] sizes = [0, 1, 12, 257, 31_000, 3_000_000];
        Array.ForEach(sizes, size => _rig.Mqtt.Deliver(new byte[size]));
        _rig.Send(_rig.Uplink.Hold(_rig.NowUs)).Mqtt.Delivered = _rig.Listen;

        var before = GC.GetAllocatedBytesForCurrentThread();
        _rig.Listen();

        Assert.AreEqual(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.AreEqual((Mode.Holding, sizes.Length, 1), (_rig.RunCycles(1).Mode, _rig.Last.Refused, _rig.Mqtt.AttemptsUs.Count));
    }

    [TestMethod]
    public void NoBytesFromTheBrokerStopTheBoardFromComingBack()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 300; trial++)
        {
            var bytes = new byte[random.Next(2, 300)];
            random.NextBytes(bytes);
            if (trial % 2 == 0)
                (bytes[0], bytes[1]) = (0x30, (byte)(bytes.Length - 2 & 0x7F));
            _rig.Mqtt.Queue(bytes);
            _rig.RunCycles(2);
        }

        Assert.DoesNotContain(line => !line.StartsWith("Online", StringComparison.Ordinal) && !line.Contains("broker", StringComparison.Ordinal), _rig.Host.Lines);
        _rig.Claimed();
    }

    [TestMethod]
    public void AHandshakeThatStallsEveryThreadWaitsUntilTheBrakingIsOver()
    {
        (_rig.Flying().Mqtt.ConnectingStalls, _rig.Mqtt.IsConnected) = (true, false);

        _rig.RunUntil(() => _rig.Mqtt.AttemptsUs.Count > 1, 30);

        Assert.IsNotEmpty(_rig.Coils.Take());
        Assert.AreEqual(Mode.Disarmed, _rig.RunCycles(1).Mode);
    }

    [TestMethod]
    public void AVehicleThatIsArmedWhileItConnectsIsSparedTheHandshake()
    {
        (_rig.Mqtt.ConnectingStalls, _rig.Mqtt.IsConnected, _rig.Mqtt.Connecting) = (true, false, () => _rig.Firmware.Mailbox.Live = true);
        _rig.Listen();
        _rig.Host.NowUs += 250_000;

        _rig.Listen();

        Assert.AreEqual((2, 1, false), (_rig.Mqtt.AttemptsUs.Count, _rig.Mqtt.Handshakes, _rig.Mqtt.IsConnected));
        _rig.Mqtt.Connecting = null;
        _rig.RunCycles(1).Claimed();
    }

    [TestMethod]
    public void RetriesBackOffAndStartAfreshAfterASteadyConnection()
    {
        for (var outage = 0; outage < 2; outage++)
        {
            _rig.Mqtt.BrokerIsUp = _rig.Mqtt.IsConnected = false;
            _rig.Mqtt.AttemptsUs.Clear();
            long[] timesUs = [_rig.Host.NowUs, .. _rig.Run(14).Mqtt.AttemptsUs];

            double[] waitsS = [0.25, 0.5, 1, 2, 4, 4];
            CollectionAssert.AreEqual(waitsS, timesUs.Skip(1).Zip(timesUs, (later, earlier) => Math.Floor((later - earlier) / 250e3) / 4).ToArray());
            _rig.Mqtt.BrokerIsUp = true;
            _rig.Run(10);
        }

        Assert.AreEqual(0, _rig.Last.Overruns);
    }

    [TestMethod]
    public void ABrokerThatKeepsDroppingTheBoardIsBackedOffFromToo()
    {
        for (var drop = 0; drop < 6; drop++)
            _rig.RunCycles(1).Mqtt.IsConnected = false;

        Assert.IsGreaterThanOrEqualTo(4_000_000, _rig.Mqtt.AttemptsUs[^1] - _rig.Mqtt.AttemptsUs[^2]);
    }

    [TestMethod]
    public void ReportsThatCannotBeWrittenAreDroppedAndCounted()
    {
        _rig.Mqtt.IsBlocked = true;
        _rig.Run(1.05).Mqtt.IsBlocked = false;

        Assert.AreEqual((10, 11, 1), (_rig.RunCycles(1).Last.Dropped, _rig.Last.Cycle, _rig.Mqtt.AttemptsUs.Count));
    }

    [TestMethod]
    public void ItPingsWhileItReportsSoThatSilenceMeansADeadConnection() => Assert.IsInRange(5, 6, _rig.Run(10).Mqtt.Pings);

    [TestMethod]
    public void TheLoopRunsOnWhileTheLinkIsBlockedAndOverwritesNothingThatWasHandedOver()
    {
        var kept = _rig.Last.Bytes.ToArray();
        for (var endUs = _rig.Host.NowUs + 30_040_000; _rig.Host.NowUs < endUs;)
            _rig.Firmware.Loop.Turn();

        _rig.RunCycles(ReportQueue.Capacity + 1);

        int[] cycles = [.. Enumerable.Range(0, ReportQueue.Capacity + 1), 301];
        CollectionAssert.AreEqual(cycles, _rig.Reports.Select(report => report.Cycle).ToArray());
        Assert.AreEqual((300 - ReportQueue.Capacity, 0), (_rig.Last.Dropped, _rig.Last.Overruns));
        CollectionAssert.AreEqual(kept, _rig.Reports[0].Bytes);
    }

    public void Dispose() => _rig.Dispose();
}
