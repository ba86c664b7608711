using Fsw.Harness.Live.Station;

namespace Fsw.Harness.Tests.Live;

[TestClass]
public class CommandQueueTests
{
    private static readonly OperatorCommand Arm = OperatorCommand.Parse("arm");

    [TestMethod]
    public async Task AnAbortOvertakesAFullQueue()
    {
        var queue = new CommandQueue();
        Task<OrderAnswer>[] answers = [.. Enumerable.Range(0, CommandQueue.Capacity + 1).Select(_ => queue.TryAdd(Arm))];

        Assert.IsNull(answers[^1]);
        Assert.IsNotNull(queue.TryAdd(OperatorCommand.Abort));
        Assert.AreEqual(OperatorCommand.Abort, Obeyed(queue).Single());
        Assert.DoesNotContain(answer => answer.Accepted, await Task.WhenAll(answers[..^1]));
    }

    [TestMethod]
    public void OnlyAnAbortIsObeyedAfterItsSenderGaveUp()
    {
        var queue = new CommandQueue();
        queue.TryAdd(OperatorCommand.Abort, new(canceled: true));
        queue.TryAdd(Arm, new(canceled: true));

        Assert.AreEqual(OperatorCommand.Abort, Obeyed(queue).Single());
    }

    private static List<OperatorCommand> Obeyed(CommandQueue queue)
    {
        List<OperatorCommand> obeyed = [];
        queue.Drain(command =>
        {
            obeyed.Add(command);
            return new(Accepted: true, "");
        });
        return obeyed;
    }
}
