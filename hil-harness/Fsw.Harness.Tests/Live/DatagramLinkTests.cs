using System.Security.Cryptography;
using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Tests.FlightCode.Boards;

namespace Fsw.Harness.Tests.Live;

[TestClass]
public class DatagramLinkTests
{
    private static readonly Mode[] FlyingThroughout = [Mode.Flying];

    [TestMethod]
    public void InFlightTheBrokerCarriesNothingUpAndItsWatchersStillSeeEveryReportOnce()
    {
        using var rig = new StationRig().Flying();
        rig.Watched.Clear();

        rig.Run(10);

        Assert.DoesNotContain(message => message.Topic == "fsw/sat1/up", rig.Watched);
        int[] cycles = [.. rig.Watched.Where(message => message.Topic == "fsw/sat1/down").Select(message => new Heard(message.Payload).Cycle)];
        CollectionAssert.AreEqual(Enumerable.Range(cycles[0], 100).ToArray(), cycles[..100]);
        Assert.IsInRange(17, 21, rig.Watched.Count(message => message.Topic == "fsw/sat1/health"));
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void WithLossAndReorderingItArrivesAndReplays(int seed)
    {
        using var rig = new StationRig(new(DelayUs: 20_000, JitterUs: 160_000, Loss: 0.2), seed: seed).Flying().Run(90);

        Assert.IsLessThan(0.02, rig.Result.FinalErrorM);
        Assert.AreEqual((1, 0), (rig.Record.Boots, rig.Record.Refused.Forged));
        rig.AssertReplays();
    }

    [TestMethod]
    [DataRow(false, false)]
    [DataRow(true, false)]
    [DataRow(false, true)]
    public void WhenDatagramsStopInMidFlightTheBrokerTakesOverBeforeAnyBrakingAndHandsBack(bool up, bool down)
    {
        using var rig = new StationRig().Flying();
        rig.Watched.Clear();

        (rig.DatagramsGoUp, rig.DatagramsComeDown) = (up, down);
        Assert.IsFalse(rig.Run(10).Station.Routes[0].DatagramsWorkAt(rig.NowUs));
        (rig.DatagramsGoUp, rig.DatagramsComeDown) = (true, true);
        Assert.IsTrue(rig.Run(1).Station.Routes[0].DatagramsWorkAt(rig.NowUs));

        CollectionAssert.AreEqual(FlyingThroughout, rig.Modes);
        CollectionAssert.AllItemsAreUnique(rig.Watched.Where(message => message.Topic == "fsw/sat1/down").Select(message => new Heard(message.Payload).Cycle).ToArray());
        rig.AssertReplays();
    }

    [TestMethod]
    public void BehindAFirewallTheBrokerCarriesItAll()
    {
        using var rig = new StationRig { DatagramsGoUp = false, DatagramsComeDown = false };

        rig.Flying().Run(5);

        Assert.AreEqual((0, 0), (rig.Record.DatagramReports, rig.Record.LostReports));
        CollectionAssert.AreEqual(FlyingThroughout, rig.Modes);
    }

    [TestMethod]
    public void ItFliesOnWithoutTheBrokerAndBrakesWhenDatagramsStopToo()
    {
        using var rig = new StationRig().Flying();

        rig.Board.Mqtt.BrokerIsUp = rig.Board.Mqtt.IsConnected = false;
        CollectionAssert.AreEqual(FlyingThroughout, rig.Run(10).Modes);

        rig.DatagramsGoUp = false;
        CollectionAssert.AreEqual(new[] { Mode.Flying, Mode.Braking, Mode.Disarmed }, rig.Run(20).Modes);
    }

    [TestMethod]
    public void AnAbortGoesBothWays()
    {
        using var rig = new StationRig().Flying();
        rig.DatagramsGoUp = false;

        rig.Session.Orders.Give(Order.Abort);

        Assert.AreEqual(Mode.Aborted, rig.Run(0.2).Modes[^1]);
    }

    [TestMethod]
    public void ADatagramThatIsMadeAsDocumentedIsObeyed()
    {
        using var rig = new StationRig().Flying();

        rig.InjectUp(Abort(rig, KeyOf(rig), rig.Board.NowUs));

        Assert.AreEqual(Mode.Aborted, rig.Run(0.3).Modes[^1]);
    }

    [TestMethod]
    public void ForgedReplayedAndStaleDatagramsChangeNothingAndAreCounted()
    {
        using var rig = new StationRig().Flying();
        var good = Abort(rig, KeyOf(rig), rig.Board.NowUs);
        byte[][] forged =
        [
            Abort(rig, new byte[32], rig.Board.NowUs), [], good[..^4], [.. good, 0], new byte[5000],
            .. Enumerable.Range(0, good.Length).Select(at => good.Select((value, index) => (byte)(index == at ? value ^ 1 : value)).ToArray()),
        ];

        Array.ForEach(forged, rig.InjectUp);
        rig.InjectUp(Abort(rig, KeyOf(rig), rig.Board.NowUs - 800_000));
        rig.InjectUp(rig.SentUp[0]);
        rig.InjectUp(rig.SentUp[^1]);
        rig.InjectUp(rig.SentUp[^5]);
        rig.InjectDown(rig.SentUp[^1]);

        CollectionAssert.AreEqual(FlyingThroughout, rig.Run(2).Modes);
        Assert.AreEqual((new(forged.Length, 2, 2), new(1, 0, 0)), (rig.Record.RefusedByBoard, rig.Record.RefusedByGround));
    }

    [TestMethod]
    public void EachClaimHasANewKeyAndTheOldOneOpensNothing()
    {
        using var rig = new StationRig().Flying();
        var (oldKey, oldKeyFrame) = (KeyOf(rig), rig.Watched.First(IsKey).Payload);

        rig.Board.Restart();
        rig.Board.RunUntil(() => rig.Record.Boots == 2, 5).Send(oldKeyFrame);
        rig.Run(4).InjectUp(Abort(rig, oldKey, rig.Board.NowUs));

        CollectionAssert.AreNotEqual(oldKey, KeyOf(rig));
        Assert.AreEqual((Mode.Disarmed, new RefusedDatagrams(1, 0, 0)), (rig.Run(2).Modes[^1], rig.Record.RefusedByBoard));
        Assert.IsTrue(rig.Station.Routes[0].DatagramsWorkAt(rig.NowUs));
    }

    [TestMethod]
    public void ABoardThatOffersNoDatagramsIsSentOnlyFramesOfTheFirstRelease()
    {
        using var rig = new StationRig(datagrams: false).Flying();

        Assert.DoesNotContain(IsKey, rig.Watched);
        Assert.IsEmpty(rig.SentUp);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void ArmingIsRefusedWhenTheProcessorOrTheLinkLeavesNoRoom(bool slowLink)
    {
        using var rig = new StationRig(new(DelayUs: slowLink ? 300_000 : 0), datagrams: false);
        var turn = rig.Board.Host.EachTick;
        rig.Board.Host.EachTick = () =>
        {
            turn();
            rig.Board.Firmware.Mailbox.BrokerBusyUs += slowLink ? 0 : 6000;
            if (slowLink && rig.Session.IsReady)
                rig.Session.Send(rig.Session.Link.LawFrame(rig.NowUs - 450_000, []));
        };

        rig.Run(25);

        Assert.IsFalse(rig.Session.HasFlown);
        Assert.Contains(slowLink ? "old when its board uses them" : "% busy", rig.Station.Objection(0, rig.NowUs));
    }

    private static bool IsKey(Message message) => message is { Topic: "fsw/sat1/up", Payload: [_, _, 7, ..] };

    private static byte[] KeyOf(StationRig rig) => rig.Watched.Last(IsKey).Payload[24..56];

    /// <summary>By the byte offsets of docs/link.md, and not by the firmware's code.</summary>
    private static byte[] Abort(StationRig rig, byte[] key, uint stampUs)
    {
        var frame = rig.Session.Link.Command(Order.Abort, rig.NowUs);
        byte[] datagram = [0xF5, 1, 8, BoardRig.Address, .. BitConverter.GetBytes(1_000_000), .. BitConverter.GetBytes(stampUs), (byte)(33 + frame.Length), 0, 0, 0, .. new byte[16], (byte)(frame.Length / 4), .. frame];
        HMACSHA256.HashData(key, (byte[])[.. datagram, .. new byte[116 - datagram.Length]])[..16].CopyTo(datagram, 16);
        return datagram;
    }
}
