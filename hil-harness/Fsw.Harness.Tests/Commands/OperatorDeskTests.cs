using Fsw.Harness.Commands;
using Fsw.Harness.Live.Station;

namespace Fsw.Harness.Tests.Commands;

[TestClass]
public class OperatorDeskTests
{
    [TestMethod]
    [DataRow('\e', ConsoleKey.Escape, false, false, true)]
    [DataRow('a', ConsoleKey.A, true, false, true)]
    [DataRow('@', ConsoleKey.Q, true, true, false)]
    [DataRow(' ', ConsoleKey.Spacebar, false, false, false)]
    public void EscAbortsInMidWordWhileTheScreenIsStuck(char letter, ConsoleKey key, bool alt, bool control, bool aborts)
    {
        using var screen = new StuckScreen();
        using var desk = new OperatorDesk(new(TextWriter.Null, screen), () => null);
        List<OperatorCommand> given = [];

        desk.Press(new('h', ConsoleKey.H, false, false, false), given.Add);
        desk.Press(new(letter, key, false, alt, control), given.Add);
        var heldUp = screen.TimedOut;
        screen.Free.SetResult();

        Assert.IsFalse(heldUp);
        CollectionAssert.AreEqual(aborts ? new[] { OperatorCommand.Abort } : [], given);
    }

    private sealed class StuckScreen : TextWriter
    {
        public TaskCompletionSource Free { get; } = new();

        public bool TimedOut { get; private set; }

        public override System.Text.Encoding Encoding => System.Text.Encoding.UTF8;

        public override void Write(char value) => TimedOut |= !Free.Task.Wait(TimeSpan.FromSeconds(30));
    }
}
