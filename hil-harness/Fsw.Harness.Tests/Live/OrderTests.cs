using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Ground;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Tests.FlightCode.Boards;

namespace Fsw.Harness.Tests.Live;

/// <summary>The ground's session against the firmware, on a fake clock and a link that loses what it is told to.</summary>
[TestClass]
public sealed class OrderTests : IDisposable
{
    private const long DelayUs = 200_000;

    private readonly BoardRig _rig = new() { Posing = true };
    private readonly FlightLogWriter _log = new(Stream.Null, LogHeader.Current);
    private readonly Queue<(byte[] Frame, long DueUs)> _onTheWay = new();
    private readonly List<byte[]> _lostGoals = [];
    private readonly BoardSession _board;
    private int _ordersToLose, _goalsToLose, _goalsSent, _reportsRead;
    private bool _deaf;

    public OrderTests() => _board = new(0, new VehicleLink(BoardRig.Address, BoardRig.Session, BoardRig.Plan), BoardRig.Session, mayEnable: true, _log, frame =>
    {
        if (frame[2] == (byte)FrameKind.Goal && ++_goalsSent <= _goalsToLose)
            _lostGoals.Add(frame);
        else if (frame[2] != (byte)FrameKind.Command || _ordersToLose-- <= 0)
            _onTheWay.Enqueue((frame, _rig.Host.NowUs + DelayUs));
    });

    private bool IsGuided => _rig.Last.Telemetry.Status.HasFlag(Status.Guided);

    [TestMethod]
    [DataRow("disarm", Mode.Disarmed)]
    [DataRow("hold", Mode.Holding)]
    [DataRow("abort", Mode.Aborted)]
    public void ALostOrderIsRepeatedThoughTheArmBeforeItIsStillOnItsWay(string word, Mode mode)
    {
        Run(5).Give(Order.Arm).Run(0.01);
        _ordersToLose = 3;

        Type(word).Run(3);

        Assert.Contains(report => report.Telemetry.Mode == Mode.Flying, _rig.Reports);
        Assert.AreEqual((mode, null), (_rig.Mode, _board.Orders.Pending));
    }

    [TestMethod]
    [DataRow("hold")]
    [DataRow("resume")]
    [DataRow("arm")]
    [DataRow("clear")]
    public void NoMilderOrderReplacesADisarm(string word)
    {
        Run(5).Give(Order.Arm).Run(1).Give(Order.Disarm).Type(word);
        Assert.AreEqual("it has not yet confirmed the order to disarm", Preflight.OfOrders(_board));

        Assert.AreEqual(Mode.Disarmed, Run(2)._rig.Mode);
    }

    [TestMethod]
    public void AnAbortBeforeTheClaimStandsThroughRestartsUntilItIsCleared()
    {
        Assert.AreEqual(Mode.Aborted, Give(Order.Abort).Run(5)._rig.Mode);

        _rig.Restart();
        Assert.AreEqual(Mode.Aborted, Run(5)._rig.Mode);

        Give(Order.ClearAbort).Run(1)._rig.Restart();
        Assert.AreEqual((Mode.Disarmed, 3), (Run(5)._rig.Mode, (int)_board.Record.Boots));
    }

    [TestMethod]
    [DataRow("resume", Mode.Flying)]
    [DataRow("disarm", Mode.Disarmed)]
    [DataRow("abort", Mode.Disarmed)]
    public void NothingIsArmedUnaskedOnceTheOperatorHasStoppedIt(string word, Mode mode)
    {
        Type(word).Run(5).Give(Order.ClearAbort).Run(1)._board.Orders.ArmUnasked();

        Assert.AreEqual(mode, Run(1)._rig.Mode);
    }

    [TestMethod]
    public void AnArmDoesNotOutliveARestart()
    {
        Run(5).Give(Order.Arm)._rig.Restart();

        Assert.IsEmpty(Run(6)._rig.Coils.Take());
        Assert.AreEqual(Mode.Disarmed, _rig.Mode);
    }

    [TestMethod]
    public void ValvesAreNotCalledClosedOnAReportFromBeforeTheArm()
    {
        Assert.IsTrue(Run(5)._board.Record.ValvesClosed);
        _deaf = true;
        Give(Order.Arm).Run(0.5)._ordersToLose = int.MaxValue;

        Give(Order.Abort).Run(1);
        Assert.AreEqual((Mode.Flying, false), (_rig.Mode, _board.Record.ValvesClosed));

        (_deaf, _ordersToLose) = (false, 0);
        Assert.AreEqual((Mode.Aborted, true), (Run(1)._rig.Mode, _board.Record.ValvesClosed));
    }

    [TestMethod]
    public void TheOperatorIsToldOfAnOrderThatIsGivenUp()
    {
        List<string> said = [];
        var narrator = new Narrator(said.Add);
        narrator.Follow(Run(5).Give(Order.Arm).Run(4)._board);
        _ordersToLose = 4;

        narrator.Follow(Give(Order.Hold).Run(4)._board);
        narrator.Follow(_board);

        Assert.AreEqual("sat1: 'hold' was not confirmed, and is no longer being sent.", said.Single());
    }

    [TestMethod]
    public void ALeavingLeaseInTheSameMicrosecondAsTheLastFreesTheBoard()
    {
        Run(5);
        var nowUs = _rig.Host.NowUs + 250_000;
        _board.Serve(nowUs);
        _board.Leave(nowUs);

        Assert.IsFalse(_rig.Send([.. _onTheWay.Select(each => each.Frame)]).RunCycles(2).Last.Held);
    }

    [TestMethod]
    public void AGoalIsRepeatedUntilItArrivesAndNoLonger()
    {
        _goalsToLose = 3;

        Run(5).Give(Order.Arm).Run(1).GiveGoal().Run(15);

        Assert.AreEqual((true, false, 4), (IsGuided, _board.Goals.IsUnconfirmed, _goalsSent));
    }

    [TestMethod]
    public void AGoalThatArrivesTooLateToBeTakenIsNotConfirmed()
    {
        _goalsToLose = int.MaxValue;
        Run(5).GiveGoal().Run(1)._rig.Send(_lostGoals[0]);
        Assert.AreEqual((false, true), (Run(1).IsGuided, _board.Goals.IsUnconfirmed));

        _goalsToLose = 0;
        Assert.AreEqual((true, false), (Run(2).IsGuided, _board.Goals.IsUnconfirmed));
    }

    [TestMethod]
    public void TheOperatorIsToldOnceOfAGoalThatIsGivenUp()
    {
        List<string> said = [];
        var narrator = new Narrator(said.Add);
        _goalsToLose = int.MaxValue;

        narrator.Follow(Run(5).GiveGoal().Run(15)._board);
        narrator.Follow(Run(5)._board);

        Assert.StartsWith("sat1: its goal was not confirmed", said.Single());
        Assert.AreEqual((12, true), (_goalsSent, _board.Goals.IsUnconfirmed));
    }

    [TestMethod]
    public void AGoalOutlivesARestartUntilItIsTakenBack()
    {
        Run(5).GiveGoal().Run(1)._rig.Restart();
        Assert.AreEqual((true, 2), (Run(6).IsGuided, _board.Record.Boots));

        _board.Goals.Give(null);
        Assert.AreEqual((false, false), (Run(1).IsGuided, _board.Goals.IsUnconfirmed));
    }

    public void Dispose()
    {
        _rig.Dispose();
        _log.Dispose();
    }

    private OrderTests Type(string word) => Give(OperatorCommand.Parse(word).Order.Value);

    private OrderTests GiveGoal()
    {
        _board.Goals.Give(new(0, new(2, -2), 0));
        return this;
    }

    private OrderTests Give(Order order)
    {
        _board.Orders.Give(order);
        return this;
    }

    private OrderTests Run(double seconds)
    {
        var endUs = _rig.Host.NowUs + seconds * 1e6;
        _rig.RunUntil(() =>
        {
            var nowUs = _rig.Host.NowUs;
            for (; _reportsRead < _rig.Reports.Count; _reportsRead++)
            {
                if (!_deaf)
                    _board.Hear(_rig.Reports[_reportsRead].Bytes, nowUs);
            }

            _board.Serve(nowUs);
            while (_onTheWay.TryPeek(out var next) && next.DueUs <= nowUs)
                _rig.Send(_onTheWay.Dequeue().Frame);
            return nowUs >= endUs;
        }, seconds + 1);
        return this;
    }
}
