using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Cycle;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Matching;
using Fsw.Harness.Laws;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.Ground;

[TestClass]
public sealed class PoseMatchingTests
{
    private const Status Disarming = Status.ThrustLost | Status.ThrustReversed;

    private static readonly string[] Models = ["reference", "atmos", "spot", "stanford", "kentucky"];

    /// <summary>Gives the pose that the tracker shows for a body, from every vehicle's true one.</summary>
    private delegate TrueState? Tracker(int body, double timeS, TrueState[] poses);

    public static IEnumerable<int> Seeds => Enumerable.Range(1, 5);

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AHeadingThatJumpsByAnyAngleIsTurnedBack(int seed)
    {
        var random = new SeededRandom(seed, 0);
        var turnDeg = Math.Round(random.Uniform(15, 180)) * (seed % 2 == 0 ? 1 : -1);
        var flight = Fly(Crossing(seed, $"{{ kind = 'jump', t_s = 8, duration_s = 20, turn_deg = {turnDeg} }}"), seed: seed).AssertPassed().AssertNever(Disarming | Status.NavigationLost);

        var repair = flight.Result.PoseRepairs.Single();
        Assert.AreEqual(RepairKind.Turn, repair.Kind);
        Assert.AreEqual(0, Math.IEEERemainder(turnDeg - double.RadiansToDegrees(repair.TurnRad), 360), 1.5);
        Assert.AreEqual(8, repair.FromS, 0.3);
        Assert.AreEqual(28, repair.ToS, 0.3);
    }

    [TestMethod]
    public void MarkersThatTurnAtTheMomentOfArmingAreNamedInTheSummary()
    {
        var toml = Crossing(0, "{ kind = 'jump', t_s = 0, turn_deg = 45 }");
        var result = Fly(toml).AssertPassed().Result;

        var repair = Summary.Of(ScenarioFile.Parse(toml), result)["pose_repairs"].AsArray().Single();
        Assert.AreEqual(("sat1", "turn", 0), ((string)repair["vehicle"], (string)repair["kind"], (double)repair["from_s"]));
        Assert.AreEqual(result.FlownS, (double)repair["to_s"], 1e-6);
        Assert.AreEqual(45, (double)repair["turn_deg"], 0.5);
        Assert.Contains("turned by 45°", (string)repair["text"]);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AJumpIsNotFollowed(int seed)
    {
        var random = new SeededRandom(seed, 0);
        var offsetM = random.Uniform(0.08, 2) * random.Direction(planar: true);
        var fault = $"{{ kind = 'jump', t_s = 8, duration_s = 30, offset_m = [{offsetM.X}, {offsetM.Y}], turn_deg = {seed % 3 * random.Within(90)} }}";
        var result = Fly(Crossing(seed, fault), seed: seed).AssertPassed().AssertNever(Disarming | Status.NavigationLost).Result;

        Assert.AreEqual((RepairKind.Jump, RepairEnd.Returned), (result.PoseRepairs.Single().Kind, result.PoseRepairs[0].End));
        Assert.AreEqual(offsetM.Length, result.PoseRepairs[0].DistanceM, 0.01);
    }

    [TestMethod]
    public void TheSimulatedOperatorAcceptsOnlyARealMove()
    {
        var faults = "{ kind = 'moved', t_s = 5, offset_m = [0, 0.4] }, { kind = 'jump', t_s = 15, duration_s = 9, offset_m = [0, 0.5] }";

        CollectionAssert.AreEqual(new[] { RepairEnd.Accepted, RepairEnd.Returned }, Fly(Crossing(0, faults)).AssertPassed().Result.PoseRepairs.Select(repair => repair.End).ToArray());
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void TrueMotionAndPoorPosesLeaveNoRepairAndNoAlarm(int seed)
    {
        var random = new SeededRandom(seed, 0);
        var shoveMPerS = random.Uniform(0.01, 0.2) * random.Direction(planar: true);
        var shove = $"{{ kind = 'shove', t_s = 10, velocity_m_s = [{shoveMPerS.X}, {shoveMPerS.Y}], turn_rate_deg_s = {random.Within(90)} }}";
        foreach (var faults in new[]
        {
            shove,
            shove + ", { kind = 'dropout', t_s = 9.5, duration_s = 1.2 }",
            $"{{ kind = 'stuck-jet', t_s = {random.Uniform(0, 20):F1}, jet = {1 + random.Below(8)} }}",
            $"{{ kind = 'stuck-jet', t_s = 2, duration_s = {random.Uniform(5, 20):F1}, jet = {1 + random.Below(8)} }}",
            $"{{ kind = 'dead-jet', t_s = 0, jet = {1 + random.Below(8)} }}, {{ kind = 'pressure', t_s = 5, factor = 0.6 }}",
            "{ kind = 'freeze', t_s = 10, duration_s = 3 }, { kind = 'bursts', t_s = 0, max_poses = 3 }, { kind = 'gaps', t_s = 0, rate_per_s = 0.5 }",
        })
        {
            var flight = Fly(Crossing(seed, faults).Replace("duration_s = 400", "duration_s = 40"), seed: seed);

            Assert.IsEmpty(flight.Result.PoseRepairs, faults);
            Assert.IsFalse(flight.Seen.HasFlag(Status.ThrustReversed), faults);
        }
    }

    [TestMethod]
    [DataRow(4, 8.4)]
    [DataRow(23, 9.4)]
    [DataRow(29, 4.5)]
    public void AStuckJetThatAWeakVehicleAnswersSlowlyIsNotReversedThrust(int seed, double timeS) =>
        Fly(Crossing(seed, $"{{ kind = 'stuck-jet', t_s = {timeS}, jet = 6 }}").Replace("duration_s = 400", "duration_s = 20"), seed: seed).AssertNever(Status.ThrustReversed);

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void OutliersDoNotMoveAVehicleWithStrongJets(int seed)
    {
        var outliers = $"{{ kind = 'outliers', t_s = 0, rate_per_s = 0.5, size_m = {new SeededRandom(seed, 0).Uniform(0.02, 0.1)} }}";
        var flight = Fly("duration_s = 100\nworld.kind = 'table'\n" + Vehicle(Vec3.Zero, Vec3.Zero, $"model = 'atmos'\nfault = [{outliers}]"), seed: seed).AssertPassed();

        Assert.AreEqual(0, flight.Result.Vehicles[0].ArrivalS);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void BodiesThatOnlyLeapToEachOthersPlacesDoNotSteerByEachOther(int seed)
    {
        string Parked(double xM, int sign) => Vehicle(new(xM, 0), new(xM, 0), $"model = '{Models[seed % Models.Length]}'\nheading_deg = {45 - 45 * sign}\n"
            + $"fault = [{{ kind = 'jump', t_s = 20, duration_s = 40, offset_m = [{2 * sign}, 0], turn_deg = {90 * sign} }}]");
        var flight = Fly(OnTable(Parked(-1, 1), Parked(1, -1)), seed: seed).AssertPassed().AssertNever(Disarming);

        Assert.HasCount(2, flight.Result.PoseRepairs);
        Assert.IsGreaterThan(1.5, flight.Result.Vehicles[0].Closest.ClearanceM);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void BodiesThatChangeNamesKeepTheirVehicles(int seed)
    {
        // Each body changes in a frame of its own, to a new order and then to another, and back.
        var (random, count) = (new SeededRandom(seed, 0), 2 + seed % 3);
        double[] lateS = [.. Enumerable.Range(0, count).Select(_ => 0.2 * random.Below(3))];
        var table = new Table(seed, count, (body, timeS, poses) => poses[(body + ((timeS - lateS[body]) switch { < 5 => 0, < 15 => 1, < 30 => count - 1, _ => 0 })) % count]);

        var result = table.Fly(untilS: 35);

        Assert.IsLessThan(0.01, table.WorstEstimateM);
        Assert.IsEmpty(result.Problems);
        Assert.HasCount(count == 2 ? 2 : 2 * count, result.PoseRepairs);
        Assert.IsTrue(result.PoseRepairs.All(repair => repair is { Kind: RepairKind.Swap, End: RepairEnd.Returned, IsRefuted: false }));
    }

    [TestMethod]
    public void AJumpFailsARealFlightUntilItIsAccepted()
    {
        var table = new Table(0, 1, (_, timeS, poses) => timeS < 5 ? poses[0] : poses[0] with { PositionM = poses[0].PositionM + new Vec3(0, 0.5) });

        Assert.Contains("neither came back nor was accepted", table.Fly(untilS: 10).Problems.Single());
        Assert.IsLessThan(0.01, table.WorstEstimateM);
        Assert.Contains("type accept sat1", table.Ground.Matcher.Log.TakeNews().News);
        Assert.IsNull(table.Ground.Matcher.Log.TakeNews());

        Assert.IsTrue(OperatorCommand.Parse("accept sat1") is { Accepts: true, Vehicle: "sat1", Order: null });
        Assert.IsTrue(table.Ground.Matcher.Accept(0, 10_000_000));
        Assert.IsEmpty(table.Fly(untilS: 15).Problems);
        Assert.AreEqual(0.5, table.WorstEstimateM, 0.02);
        Assert.IsFalse(table.Ground.Matcher.Accept(0, 15_000_000));
    }

    [TestMethod]
    public void ARealFlightThatLosesItsPosesDoesNotPass() =>
        Assert.Contains("is not known from 4.9 s to 7.9 s", new Table(0, 1, (_, timeS, poses) => timeS is > 4.95 and < 7.95 ? null : poses[0]).Fly(untilS: 12).Problems.Single());

    [TestMethod]
    [DataRow(0.0)]
    [DataRow(3.0)]
    public void AVehicleThatIsCarriedWhileDisarmedLeavesNoRepair(double hiddenS)
    {
        var table = new Table(0, 2, (body, timeS, poses) => timeS < 2 ? poses[1 - body] with { HeadingRad = 1 } : timeS < 2 + hiddenS ? null : poses[body]) { ArmsAtS = 10 };

        Assert.IsEmpty(table.Fly(untilS: 20).PoseRepairs);
        Assert.IsLessThan(0.01, table.WorstEstimateM);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AMirroredFrameDisarmsEveryModelAndIsNamedOnce(int seed)
    {
        var table = new Table(seed, 1, (_, _, poses) => poses[0] with { HeadingRad = -poses[0].HeadingRad });
        table.Fly(untilS: 15);
        var telemetry = table.Ground.Links[0].Telemetry;
        Assert.AreEqual((Mode.Disarmed, Disarming), (telemetry.Mode, telemetry.Status & Disarming));
        Assert.IsLessThan(2, Math.Abs((double)telemetry.TurnRateRadPerS));

        List<string> said = [];
        var narrator = new Narrator(said.Add);
        foreach (var (turn, text) in new[] { Narrator.WhyDisarmed(telemetry.Status), "flying", Narrator.WhyDisarmed(telemetry.Status) }.Index())
            narrator.Update("a", text, turn * 1_000_000L);
        Assert.AreEqual((2, 1), (said.Count(line => line.Contains("thrust_reversed")), said.Count(line => line.Contains("mirrored"))));
    }

    private static string Crossing(int seed, string faults) => OnTable(Vehicle(new(-1, 0), new(1, 0.2), $"model = '{Models[seed % Models.Length]}'\nfault = [{faults}]"));

    /// <summary>A table whose truth the ground is not given, as in fly, with a tracker that may lie. Its vehicles are armed once.</summary>
    private sealed class Table
    {
        private readonly Scenario _scenario;
        private readonly Tracker _tracker;
        private readonly SimulatedVehicle[] _bodies;
        private readonly InProcessBoard[] _boards;
        private int _cycle;

        public Table(int seed, int count, Tracker tracker)
        {
            var lanes = Enumerable.Range(0, count).Select(lane => Vehicle(
                new(lane % 2 * 2 - 1, lane - 1.5), new(1 - lane % 2 * 2, lane - 1.5), $"model = '{Models[seed % Models.Length]}'\nstart_heading_deg = 0\nheading_deg = {30 + 40 * lane}"));
            (_scenario, _tracker) = (ScenarioFile.Parse(OnTable(lanes)) with { Seed = seed }, tracker);
            _bodies = [.. _scenario.Vehicles.Select((_, vehicle) => new SimulatedVehicle(_scenario, vehicle))];
            Ground = new(_scenario, session: 1);
            _boards = [.. Ground.Links.Select((link, vehicle) => new InProcessBoard(_scenario, vehicle, link, []))];
            foreach (var board in _boards)
            {
                for (var cycle = -board.UploadCycles; cycle < 0; cycle++)
                {
                    board.StepUpload();
                    board.Link.Hear(board.Code.Telemetry, (long)cycle * _scenario.PeriodUs);
                }
            }
        }

        public GroundStation Ground { get; }

        public double ArmsAtS { get; init; } = 2;

        /// <summary>How far any armed vehicle's estimate has been from the truth.</summary>
        public double WorstEstimateM { get; private set; }

        public FlightResult Fly(double untilS)
        {
            for (; _cycle * _scenario.PeriodS < untilS; _cycle++)
            {
                var nowUs = (long)_cycle * _scenario.PeriodUs;
                TrueState[] poses = [.. _bodies.Select(body => body.Sensor.Measure(nowUs / 1e6)[0])];
                for (var body = 0; body < poses.Length; body++)
                    Ground.AddPoses(body, _tracker(body, nowUs / 1e6, poses) is { } pose ? [pose] : []);
                Ground.MatchPoses(nowUs);
                foreach (var board in _boards)
                    Step(board, _bodies[board.Vehicle], nowUs);
            }

            return Ground.Conclude(new(untilS, Completed: true, []));
        }

        private void Step(InProcessBoard board, SimulatedVehicle body, long nowUs)
        {
            List<byte[]> frames = [];
            Ground.AddFrames(board.Vehicle, _cycle, nowUs, frames);
            if (nowUs >= ArmsAtS * 1e6 && board.Link.MissionS(nowUs) == 0)
                board.ArmIfReady(nowUs, frames);
            board.Step([.. frames]);
            board.Link.Hear(board.Code.Telemetry, nowUs);
            if (board.Link.IsArmed)
                WorstEstimateM = Math.Max(WorstEstimateM, (board.Link.Telemetry.PositionM.ToVec3() - body.Plant.State.PositionM).Length);
            body.Advance(new(board.Code.Enabled, board.Code.ValveOnTimeUs, Vec3.Zero));
        }
    }
}
