using Fsw.Board.Link;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Flights.Cycle;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Laws;
using Fsw.Harness.Live.Boards;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Flights.Controllers;

namespace Fsw.Harness.Tests.Live;

[TestClass]
public class LinkTests
{
    [TestMethod]
    [DataRow(0u)]
    [DataRow(uint.MaxValue - 3_000_000)]
    [DataRow((uint)int.MaxValue)]
    public void TheBoardsClockIsFoundThroughDelayJitterAndDrift(uint offsetUs)
    {
        var (clock, random) = (new BoardClock(), new Random(1));
        uint BoardUs(long groundUs) => (uint)(groundUs + groundUs / 10_000) + offsetUs;
        for (var sentUs = 0L; sentUs < 120_000_000; sentUs += 250_000)
        {
            var arrivalUs = sentUs + 200_000 + random.Next(50_000);
            var heardUs = arrivalUs + 60_000 + 200_000 + random.Next(50_000);
            clock.Add(new(0, 0, 0, 0, 8, BoardUs(arrivalUs + 60_000), (uint)sentUs, BoardUs(arrivalUs), 0, 0, 0, [], []), heardUs, inUse: sentUs > 1_000_000);
            if (sentUs > 15_000_000)
                Assert.AreEqual(heardUs, clock.ToGround(BoardUs(heardUs), heardUs), 10_000);
        }

        Assert.AreEqual(410_000, clock.RoundTripUs.Value, 10_000);
    }

    [TestMethod]
    public void ReportsThatAreReadOutOfOrderLeaveTheBoardsClockSteady()
    {
        var (clock, random) = (new BoardClock(), new Random(2));
        for (var sentUs = 1_000_000L; sentUs < 20_000_000; sentUs += 1000)
        {
            var (boardUs, heardUs) = ((uint)sentUs + 777_000, sentUs + random.Next(8000));
            clock.Add(new(0, 0, 0, 0, 8, boardUs, (uint)sentUs, boardUs, 0, 0, 0, [], []), heardUs, inUse: true);
            Assert.AreEqual(777_000, clock.OffsetUs, 4000.0);
        }

        Assert.AreEqual(777_000, clock.OffsetUs, 10.0);
    }

    [TestMethod]
    public void ADelayLineKeepsOrderAndItsBound()
    {
        var line = new DelayLine(new(DelayUs: 1000, JitterUs: 5000, Loss: 0.1), new(1, 0));
        for (var i = 0; i < 3 * DelayLine.Capacity; i++)
            line.Add(new($"{i}", []), i);
        Assert.IsNull(line.Take(2 * DelayLine.Capacity - 1000));

        List<int> kept = [];
        while (line.Take(long.MaxValue) is var (message, _))
            kept.Add(int.Parse(message.Topic, provider: null));
        CollectionAssert.AreEqual(kept.Order().ToList(), kept);
        Assert.HasCount(DelayLine.Capacity, kept);
        Assert.AreEqual(0.9, (double)kept.Count / (kept[^1] - kept[0]), 0.02);
    }

    [TestMethod]
    [DataRow(-64)]
    [DataRow(64)]
    public void PacingRemovesTheGapsThatComeWhenTwoClocksDriftIntoStep(int driftPpm)
    {
        // At 20 Hz the PWM timer's period is 64 parts in a million short, so in 13 minutes it passes through every phase of the ground's.
        const int PeriodUs = 50_000, Cycles = 16_000;
        int Gaps(bool paced)
        {
            var (pacer, random, boardPeriodUs) = (new FramePacer(PeriodUs), new Random(1), PeriodUs * (1 + driftPpm / 1e6));
            var cyclesWithPoses = new HashSet<long>();
            for (long sentUs = PeriodUs / 2; sentUs < (long)Cycles * PeriodUs; sentUs += PeriodUs)
            {
                var reportedUs = (long)(Math.Floor(sentUs / boardPeriodUs) * boardPeriodUs) + random.Next(1000);
                var arrivalUs = sentUs + (paced ? pacer.HoldUs(sentUs + 1000, reportedUs) : 0) + random.Next(5000);
                cyclesWithPoses.Add((long)Math.Ceiling(arrivalUs / boardPeriodUs));
            }

            return (int)(cyclesWithPoses.Max() - cyclesWithPoses.Min() + 1 - cyclesWithPoses.Count);
        }

        Assert.IsGreaterThan(200, Gaps(paced: false));
        Assert.IsLessThanOrEqualTo(2, Gaps(paced: true));
    }

    [TestMethod]
    public void NoBytesMakeTheReportReaderThrow()
    {
        var random = new Random(2);
        for (var i = 0; i < 20_000; i++)
        {
            var bytes = new byte[random.Next(4, 400)];
            random.NextBytes(bytes);
            new byte[] { 0xF5, 1, 65, 7 }.CopyTo(bytes, 0);
            Assert.IsNull(BoardReport.Parse(bytes, 7));
        }
    }

    [TestMethod]
    [DataRow("hil table --broker localhost:1883", "--broker must be mqtt://HOST:PORT")]
    [DataRow("hil table --listen mqtt://0.0.0.0:0", "Give --user and a password")]
    [DataRow("hil table --listen mqtts://127.0.0.1:0", "--certificate")]
    [DataRow("hil table --listen mqtt://127.0.0.1:0 --broker mqtt://127.0.0.1:1", "cannot go with --broker")]
    [DataRow("hil table --link tcp", "There is no link 'tcp'")]
    [DataRow("hil table --external sat4", "no vehicle 'sat4'")]
    [DataRow("hil table --loss-percent 100", "from 0 to 90")]
    [DataRow("fly table", "needs --broker")]
    [DataRow("fly orbit --listen mqtt://127.0.0.1:0", "on the table")]
    [DataRow("fly table --listen mqtt://127.0.0.1:0 --units feet", "m, cm or mm")]
    [DataRow("fly table --listen mqtt://127.0.0.1:0 --up x", "z or y")]
    [DataRow("board --name a/# --broker mqtt://127.0.0.1:1", "letters")]
    public void BadOptionsAreRefused(string line, string cause) => Tool.Call(line.Split(' ')).AssertRefused(cause);

    [TestMethod]
    public void ABrokerThatIsNotThereIsNamedWithoutItsPasswordAndNothingIsCreated()
    {
        using var folder = new ScratchFolder();
        var port = Mosquitto.FreePort();
        var call = Tool.Call("hil", "table", "--broker", $"mqtt://lab:secret@127.0.0.1:{port}", "--out", folder.PathOf("out"));
        call.AssertRefused($"mqtt://127.0.0.1:{port}");
        Assert.DoesNotContain("secret", call.Error);
        Assert.IsFalse(Directory.Exists(folder.PathOf("out")));
    }

    /// <summary>About one drop in a hundred meets MQTTnet's own clean-up.</summary>
    [TestMethod]
    public async Task AConnectionThatDropsInMidPublishThrowsOnlyIOException()
    {
        using var broker = new EmbeddedBroker();
        for (var drop = 0; drop < 200; drop++)
        {
            using BrokerClient first = new(broker.Address, _ => { }), usurper = new(broker.Address, _ => { });
            first.Connect("same");
            var publishing = Session.OnOwnThread(() => Assert.Throws<IOException>(() =>
            {
                while (true)
                    first.Publish(new("topic", [1]));
            }));
            usurper.Connect("same");
            await publishing;
        }
    }

    [TestMethod]
    public void ARateThatABoardWouldTurnAwayIsRefusedAtOnce()
    {
        using var folder = new ScratchFolder();
        Tool.Call("hil", folder.Write("hop.toml", $"rate_hz = 10.0005\n{Tool.Hop}"), "--out", folder.PathOf("out")).AssertRefused("whole number of hertz, and rate_hz is 10.0005");
    }

    [TestMethod]
    public void ABoardThatNeverComesIsNamed()
    {
        using var folder = new ScratchFolder();
        using var broker = new EmbeddedBroker();
        var call = Tool.Call("hil", folder.Write("hop.toml", Tool.Hop), "--broker", $"{broker.Address}", "--external", "a", "--external", "b", "--wait-s", "1", "--out", folder.PathOf("out"));
        Assert.AreEqual(1, call.Status);
        Assert.Contains("b was not ready after 1 s: no report from its board on fsw/b/down", call.Output);
    }

    [TestMethod]
    [DataRow(ValveDrive.Pwm, 4, "a cannot fly: its board has 4 valve pins")]
    [DataRow(ValveDrive.OnOff, 8, "a cannot fly: its board's drive is on-off")]
    public void AnExternalBoardWithOtherPinsIsNotFlown(object drive, int valves, string message)
    {
        using var folder = new ScratchFolder();
        using var broker = new EmbeddedBroker();
        using var board = new VirtualBoard("a", (ValveDrive)drive, valves, broker.Address);
        var call = Tool.Call("hil", folder.Write("hop.toml", Tool.Hop), "--broker", $"{broker.Address}", "--external", "a", "--out", folder.PathOf("out"));
        Assert.AreEqual(1, call.Status);
        Assert.Contains(message, call.Output);
    }

    [TestMethod]
    [DataRow(Law.TerminalSmc, true)]
    [DataRow(Law.Tracking, false)]
    [DataRow(Law.Controller, false)]
    [DataRow(Law.Controller, true, true)]
    [DataRow(Law.TerminalSmc, true, true)]
    public void ABoardThatLacksTheFlightsLawIsToldApart(object missing, bool objects, bool hasController = false)
    {
        using var mock = new MockController(_ => MockController.Nobody);
        using var controller = hasController ? new ControllerSource(mock.Address, 60).Open() : null;
        var rig = new StationRig(controller: controller).Flying();
        var (words, health) = (new int[HealthLayout.End + 1], new byte[4 * (HealthLayout.End + 1)]);
        (words[0], words[2]) = (Frame.FirstWord(FrameKind.Health, Topics.Address(rig.Session.Name)), rig.Session.Health.SentUs + 1);
        (words[HealthLayout.BootId], words[HealthLayout.Flags]) = (rig.Session.Health.BootId, 1 << (HealthLayout.MissingLawsShift + (int)(Law)missing));
        Frame.Seal(words, health);

        Assert.IsTrue(rig.Session.HearHealth(health));
        Assert.AreEqual(
            objects ? $"its board was flashed without the law \"{(missing is Law.Controller ? "controller" : "terminal-smc")}\". Add that to laws in its board file, and run `fsw flash` again" : null,
            Preflight.OfBoard(rig.Session, rig.NowUs));
        if (hasController)
            Assert.IsFalse(rig.Session.IsReady);
    }

    [TestMethod]
    public void ABoardWithANewerFormatIsNotCalledSilent()
    {
        using var log = new FlightLogWriter(Stream.Null, LogHeader.Current);
        var link = new GroundStation(ScenarioFile.Load("table"), session: 1).Links[0];
        var board = new BoardSession(0, link, 1, mayEnable: false, log, _ => { });

        Assert.IsFalse(board.Hear([0xF5, 2, 65, 0], 0));
        Assert.Contains("newer format", Preflight.OfBoard(board, 0));
    }

    [TestMethod]
    public void AnAbortIsTakenHoweverItIsWordedAndAnArmIsNot()
    {
        Assert.AreEqual(OperatorCommand.Abort, OperatorCommand.Parse("  ABORT sat1 now"));
        Assert.Contains("'arm'", Assert.Throws<InputException>(() => OperatorCommand.Parse("armm")).Message);
        Assert.Throws<InputException>(() => OperatorCommand.Parse("arm sat1 later"));
    }
}
