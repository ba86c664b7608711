using System.Collections.Concurrent;
using System.Text;
using Fsw.Board.Link;
using Fsw.Core.Link;
using Fsw.Harness.Live.Boards;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.FlightCode.Boards;

namespace Fsw.Harness.Tests.Live;

[TestClass]
public class VirtualBoardTests
{
    [TestMethod]
    public void ItComesOnlineCanBeClaimedAndLeavesItsWillEvenWhenHung()
    {
        using var broker = new EmbeddedBroker();
        using var heard = new BlockingCollection<Message>();
        using var ground = new BrokerClient(broker.Address, heard.Add);
        ground.Connect("ground");
        ground.Subscribe(Topics.Status("a"), Topics.Down("a"));
        byte[] Next(string topic)
        {
            Message message;
            do
                Assert.IsTrue(heard.TryTake(out message, TimeSpan.FromSeconds(60)), $"Nothing came on {topic}.");
            while (message.Topic != topic);
            return message.Payload;
        }

        using (var board = new VirtualBoard("a", ValveDrive.Pwm, 12, broker.Address))
        {
            Assert.AreEqual("online", Encoding.UTF8.GetString(Next(Topics.Status("a"))));
            var bootId = new Heard(Next(Topics.Down("a"))).BootId;
            Assert.IsTrue(board.Connected);

            ground.Publish(new(Topics.Up("a"), new Uplink(Topics.Address("a"), 9).Lease(1, bootId, 50_000, false, false)));
            Assert.AreEqual(9, Enumerable.Range(0, 600).Select(_ => new Heard(Next(Topics.Down("a")))).First(report => report.Held).Session);
            board.Hang();
        }

        Assert.AreEqual("offline", Encoding.UTF8.GetString(Next(Topics.Status("a"))));
    }
}
