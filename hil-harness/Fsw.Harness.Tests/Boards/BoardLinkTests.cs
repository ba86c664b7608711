using System.Text;
using Fsw.Board.Link;

namespace Fsw.Harness.Tests.Boards;

[TestClass]
public sealed class BoardLinkTests : IDisposable
{
    private readonly BoardRig _rig = new();

    [TestMethod]
    public void EachConnectionSetsTheWillSubscribesAndSaysOnline()
    {
        _rig.Mqtt.IsConnected = false;
        _rig.Link.Turn();
        _rig.Host.NowUs += 250_000;

        _rig.Link.Turn();

        var status = _rig.Mqtt.Sent.Single();
        Assert.AreEqual(("fsw/sat1/status", "online", true), (status.Topic, Encoding.UTF8.GetString(status.Payload), status.Retained));
        Assert.AreEqual((("fsw/sat1/status", "offline"), "fsw/sat1/up"), (_rig.Mqtt.Will, _rig.Mqtt.Subscription));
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
    public void AQueueThatStaysFullIsTakenForADeadConnection()
    {
        _rig.Mqtt.QueueIsFull = true;
        _rig.Run(1.05).Mqtt.QueueIsFull = false;
        Assert.AreEqual((10, 1), (_rig.RunCycles(1).Last.Dropped, _rig.Mqtt.AttemptsUs.Count));

        _rig.Mqtt.QueueIsFull = true;
        Assert.HasCount(2, _rig.Run(2.5).Mqtt.AttemptsUs);
    }

    [TestMethod]
    public void TheLoopRunsOnWhileTheLinkIsBlockedAndOverwritesNothingThatWasHandedOver()
    {
        var kept = _rig.Last.Bytes.ToArray();
        for (var endUs = _rig.Host.NowUs + 30_040_000; _rig.Host.NowUs < endUs;)
            _rig.Loop.Turn();

        _rig.RunCycles(ReportQueue.Capacity + 1);

        int[] cycles = [.. Enumerable.Range(0, ReportQueue.Capacity + 1), 301];
        CollectionAssert.AreEqual(cycles, _rig.Reports.Select(report => report.Cycle).ToArray());
        Assert.AreEqual((300 - ReportQueue.Capacity, 0), (_rig.Last.Dropped, _rig.Last.Overruns));
        CollectionAssert.AreEqual(kept, _rig.Reports[0].Bytes);
    }

    [TestMethod]
    public async Task FramesCrossBetweenRealThreadsInOrder()
    {
        const int Total = 50_000;
        var queue = new FrameQueue();
        var sender = Task.Run(() =>
        {
            for (var i = 0; i < Total; i++)
                queue.Offer([.. BitConverter.GetBytes(i), .. new byte[12]], retained: false, i);
        });

        var (taken, last) = (0, -1);
        while (!sender.IsCompleted || queue.Count > 0)
        {
            for (var waiting = queue.Count; waiting > 0; waiting--, taken++)
            {
                Assert.IsGreaterThan(last, last = BitConverter.ToInt32(queue.Take()));
                Assert.AreEqual(last, queue.ArrivalUs);
            }

            await Task.Yield();
        }

        Assert.AreEqual(Total, taken + queue.Dropped);
    }

    public void Dispose() => _rig.Dispose();
}
