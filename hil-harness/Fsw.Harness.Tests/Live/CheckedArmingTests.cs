using System.Text.Json;
using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Live.Worlds;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Tests.Live;

[TestClass]
public sealed class CheckedArmingTests
{
    private static readonly FlightResult Nothing = new(0, false, []);

    [TestMethod]
    [DataRow(0, 0, 0.0)]
    [DataRow(20, 60, 0.15)]
    public void ASoundVehicleIsArmedOnlyAfterItsCheckAndOnlyOnceChecked(int delayMs, int jitterMs, double loss)
    {
        var table = new Table(new(delayMs * 1000, jitterMs * 1000, loss)).Arm();

        table.Rig.Board.RunUntil(() => table.Rig.Session.Link.IsArmed, 17);
        table.Give(Order.Disarm).Rig.Run(2);
        table.Give(Order.Arm).Rig.Run(1.5);

        CollectionAssert.AreEqual(new[] { Mode.JetCheck, Mode.Disarmed, Mode.Flying, Mode.Disarmed, Mode.Flying }, table.Rig.Modes.SkipWhile(mode => mode != Mode.JetCheck).ToArray());
        Assert.StartsWith("The frame and jets of sat1 are proved", table.Said.Single());
        Assert.IsEmpty(table.Arming.Conclude(Nothing).Problems);
        if (loss == 0)
            table.Rig.AssertReplays();
    }

    [TestMethod]
    public void AMirroredVehicleIsLeftDisarmedAndAtRestAndFailsTheFlightUntilItIsMended()
    {
        var table = new Table { Seen = pose => pose with { PositionM = pose.PositionM with { Y = -pose.PositionM.Y }, HeadingRad = -pose.HeadingRad } }.Arm();

        table.Rig.Run(15);

        Assert.AreEqual(Mode.Disarmed, table.Rig.Board.Mode);
        Assert.IsFalse(table.Rig.Session.HasFlown);
        Assert.IsLessThan(0.002, table.Plant.State.VelocityMPerS.Length);
        Assert.Contains("frame is mirrored", table.Arming.Conclude(Nothing).Problems.Single());
        Assert.AreEqual("disarmed, with its frame not proved", Narrator.Describe(table.Rig.Session, null, table.Rig.NowUs));

        table.Seen = pose => pose;
        table.Rig.Run(3);
        table.Give(Order.Arm).Rig.Board.RunUntil(() => table.Rig.Session.Link.IsArmed, 17);
        Assert.IsEmpty(table.Arming.Conclude(Nothing).Problems);
    }

    [TestMethod]
    [DataRow("abort", 1.0)]
    [DataRow("disarm", 5.0)]
    [DataRow("hold", 7.0)]
    public void AnOrderToStopEndsTheCheckAndNothingIsArmed(string word, double afterS)
    {
        var table = new Table().Arm();
        table.Rig.Run(afterS);
        Assert.AreEqual(Mode.JetCheck, table.Rig.Board.Mode);

        table.Give(OperatorCommand.Parse(word).Order.Value).Rig.Run(0.3);
        var reports = table.Rig.Board.Reports.Count;
        table.Rig.Run(15);

        Assert.AreEqual(word == "abort" ? Mode.Aborted : Mode.Disarmed, table.Rig.Board.Mode);
        Assert.IsFalse(table.Rig.Board.Reports.Skip(reports).Any(report => report.Enabled));
        Assert.IsFalse(table.Arming.Checks[0].IsProved);
    }

    [TestMethod]
    public void AMistakeThatWasFoundIsToldThoughTheOperatorAbortsTheBraking()
    {
        var table = new Table { Seen = pose => pose with { HeadingRad = -pose.HeadingRad - 0.03 * pose.TimeS } }.Arm();
        table.Rig.Board.RunUntil(() => table.Arming.Checks[0].Pattern?.Fault is not null, 15);
        Assert.IsEmpty(table.Said);

        table.Give(Order.Abort).Rig.Run(1);

        Assert.AreEqual(Mode.Aborted, table.Rig.Board.Mode);
        Assert.Contains("heading is mirrored", table.Said.Single());
        Assert.Contains("heading is mirrored", table.Arming.Conclude(Nothing).Problems.Single());
    }

    [TestMethod]
    public void OtherOrdersDoNotSpoilACheck()
    {
        var table = new Table().Arm();

        Assert.Contains("proving its frame", Assert.ThrowsExactly<InputException>(() => table.Give(Order.JetCheck)).Message);
        for (var count = 0; count < 20; count++)
            table.Give(count % 2 == 0 ? Order.Resume : Order.ClearAbort).Rig.Run(0.33);

        table.Rig.Board.RunUntil(() => table.Rig.Session.Link.IsArmed, 9);
    }

    [TestMethod]
    public void NoCheckBeginsWhileAJetCheckIsOnItsWay()
    {
        var table = new Table();
        table.Rig.Board.RunUntil(() => table.Rig.Session.IsReady && table.Rig.Session.Link.HasFix, 20);

        Assert.Contains("checking its jets", Assert.ThrowsExactly<InputException>(() => table.Give(Order.JetCheck).Give(Order.Arm)).Message);
    }

    [TestMethod]
    [DataRow(0.1, true)]
    [DataRow(0.5, false)]
    public void AVehicleThatWouldCoastOutOfItsRoomIsNotChecked(double roomM, bool isRefused)
    {
        var table = new Table { Seen = pose => pose with { PositionM = pose.PositionM + new Vec3(0.03 * pose.TimeS, 0) } };
        table.Rig.Run(6);

        Assert.AreEqual(isRefused, Preflight.OfSpace(table.Rig.Session, roomM)?.Contains("drifts too fast", StringComparison.Ordinal) == true);
    }

    [TestMethod]
    public void ABurstThatAStalledStationNeverSentDoesNotFailTheCheck()
    {
        var table = new Table().Arm();
        var bursts = table.Rig.Run(1).Session.Bursts;
        table.Rig.Board.RunUntil(() => !bursts.IsBusy, 1);

        bursts.Give([.. Enumerable.Repeat(50_000, 8)], table.Rig.NowUs - Limits.FrameAgeUs);

        table.Rig.Board.RunUntil(() => table.Rig.Session.Link.IsArmed, 17);
        Assert.IsEmpty(table.Arming.Conclude(Nothing).Problems);
    }

    [TestMethod]
    public void ALostLinkFailsTheCheck()
    {
        var table = new Table().Arm();
        table.Rig.Run(5);

        table.Rig.Board.Mqtt.BrokerIsUp = false;
        table.Rig.Run(4);

        Assert.Contains("failed its frame check: its ", table.Said.Single());
        Assert.IsLessThan(0.01, table.Plant.State.VelocityMPerS.Length);
        Assert.IsFalse(table.Rig.Session.HasFlown);
    }

    [TestMethod]
    [DataRow(40, 0, "it faces about 40° from its start heading")]
    [DataRow(0, 90, "its body is tilted by about 90°. If it stands level, its attitude has x up")]
    public void AWrongAttitudeIsRefusedBeforeAnyThrust(double headingDeg, double rollDeg, string words)
    {
        var table = new Table { Seen = pose => pose with { HeadingRad = pose.HeadingRad + double.DegreesToRadians(headingDeg) }, RollRad = double.DegreesToRadians(rollDeg) };

        Assert.Contains(words, Assert.ThrowsExactly<InputException>(table.Arm).Message);
        Assert.IsFalse(table.Rig.Run(1).Board.Reports.Any(report => report.Enabled));
    }

    [TestMethod]
    [DataRow(0.002, 1)]
    [DataRow(0.05, 0)]
    public void AClearanceWithinTheMarkersDoubtDoesNotPass(double clearanceM, int problems)
    {
        var table = new Table().Arm();
        table.Rig.Board.RunUntil(() => table.Rig.Session.Link.IsArmed, 17);
        var flown = table.Rig.Run(1).Result with { Closest = new(clearanceM, 1, "obstacle 1") };

        Assert.HasCount(problems, table.Arming.Conclude(Nothing with { Vehicles = [flown] }).Problems);
    }

    [TestMethod]
    [DataRow("obstacle 1", 0)]
    [DataRow("sat1", 1)]
    public void TheDoubtsOfTwoVehiclesAddUp(string to, int problems)
    {
        // The rig has one vehicle, which stands for both.
        var table = new Table().Arm();
        table.Rig.Board.RunUntil(() => table.Rig.Session.Link.IsArmed, 17);
        var flown = table.Rig.Run(1).Result with { Closest = new(1.5 * table.Arming.Checks[0].Pattern.OffsetBoundM, 1, to) };

        Assert.HasCount(problems, table.Arming.Conclude(Nothing with { Vehicles = [flown] }).Problems);
    }

    /// <summary>The station's rig with a real world, whose tracker sees a plant that the board's valve times move.</summary>
    private sealed class Table
    {
        private const long PosePeriodUs = 20_000;

        private readonly Sensor _sensor;
        private readonly OrderDispatcher _dispatcher;
        private long _poseDueUs, _cycleDueUs;

        public Table(Impairment impairment = null)
        {
            var scenario = StationRig.Scenario;
            World = new(scenario, new());
            Arming = World.Arming = new(scenario, World.Streams, calibrates: false);
            Rig = new(impairment, datagrams: false, world: World) { EachTurn = Turn };
            _dispatcher = new(scenario, Rig.Station, new(scenario, [Rig.Session.Link]), Arming);
            Plant = Plants.For(scenario, scenario.Vehicles[0]);
            _sensor = new(scenario.Sensing, Plant, new SeededRandom(1, 0));
        }

        public StationRig Rig { get; }

        public RealWorld World { get; }

        public CheckedArming Arming { get; }

        public IPlant Plant { get; }

        public List<string> Said { get; } = [];

        public Func<TrueState, TrueState> Seen { get; set; } = pose => pose;

        public double RollRad { get; init; }

        public Table Arm()
        {
            Rig.Board.RunUntil(() => Rig.Session.IsReady && Rig.Session.Link.HasFix, 20);
            return Give(Order.Arm);
        }

        public Table Give(Order order)
        {
            _dispatcher.Give(order, null, Rig.NowUs);
            return this;
        }

        private void Turn()
        {
            // Half a period after each of the board's cycles, its report is there.
            for (; Rig.NowUs >= _cycleDueUs + StationRig.Scenario.PeriodUs / 2; _cycleDueUs += StationRig.Scenario.PeriodUs)
                Plant.Advance(new(Rig.Board.Last.Enabled && Rig.IsConnected, Rig.Board.Last.Telemetry.ValveOnTimeUs, default));
            for (; _poseDueUs <= Math.Min(Rig.NowUs, _cycleDueUs); _poseDueUs += PosePeriodUs)
            {
                var pose = Seen(_sensor.Measure(_poseDueUs / 1e6));
                var ((sin, cos), (rollSin, rollCos)) = (Math.SinCos(pose.HeadingRad / 2), Math.SinCos(RollRad / 2));
                var json = new { t_s = pose.TimeS, x = pose.PositionM.X, y = pose.PositionM.Y, z = 0, qx = cos * rollSin, qy = sin * rollSin, qz = sin * rollCos, qw = cos * rollCos };
                World.Hear(new("fsw/sat1/pose", JsonSerializer.SerializeToUtf8Bytes(json)), Rig.NowUs);
            }

            _dispatcher.Serve(Rig.NowUs, Said.Add);
        }
    }
}
