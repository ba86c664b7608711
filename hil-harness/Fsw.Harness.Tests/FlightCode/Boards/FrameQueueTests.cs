using Fsw.Board.Link;

namespace Fsw.Harness.Tests.FlightCode.Boards;

[TestClass]
public class FrameQueueTests
{
    [TestMethod]
    public async Task FramesOfEveryLengthCrossBetweenRealThreadsWholeAndInOrder()
    {
        const int Total = 200_000;
        static byte[] FrameOf(int number) => [.. Enumerable.Repeat((byte)number, 16 + 4 * (number * 7 % 61))];
        var queue = new FrameQueue();
        var sender = Task.Run(() =>
        {
            for (var i = 0; i < Total; i++)
                queue.Offer(FrameOf(i), 0, FrameOf(i).Length, Mailbox.Nobody, nowUs: i);
        });

        var (taken, last) = (0, -1);
        while (!sender.IsCompleted || queue.Waiting > 0)
        {
            List<(int Number, int Start, int Length)> batch = [];
            for (var waiting = queue.Waiting; waiting > 0; waiting--, taken++)
            {
                queue.Take();
                Assert.IsGreaterThan(last, last = queue.ArrivalUs);
                batch.Add((last, queue.Start, queue.Length));
            }

            Assert.IsTrue(batch.All(frame => queue.Bytes.AsSpan(frame.Start, frame.Length).SequenceEqual(FrameOf(frame.Number))));
            queue.Release();
            await Task.Yield();
        }

        Assert.AreEqual(Total, taken + queue.Dropped);
    }

    [TestMethod]
    public void WhateverElseHasFilledItAnOrderStillFits()
    {
        var (random, queue) = (new Random(4), new FrameQueue());
        var order = new Fsw.Core.Link.Uplink(1, 1).Abort(0);
        for (var round = 0; round < 3000; round++)
        {
            for (var frames = random.Next(40); frames > 0; frames--)
                queue.Offer(new byte[256], 0, 16 + 4 * random.Next(random.Next(62)), Mailbox.Nobody, 0);

            var dropped = queue.Dropped;
            queue.Offer(order, 0, order.Length, Mailbox.Nobody, 0);
            Assert.AreEqual(dropped, queue.Dropped);

            // The loop takes at least the order, but more may come before it gives the room back.
            for (var waiting = queue.Waiting; waiting > 0; waiting--)
                queue.Take();
            for (var frames = random.Next(4); frames > 0; frames--)
                queue.Offer(new byte[256], 0, 16 + 4 * random.Next(61), Mailbox.Nobody, 0);
            queue.Release();
        }
    }
}
