using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Tests.FlightCode.Safety;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.Flights.Runs;

[TestClass]
public sealed class DockingTests
{
    private static readonly string[] Models = ["spot", "reference", "atmos", "stanford", "kentucky"];

    /// <summary>Capture is worked out here from the true states, with none of the verdict's code.</summary>
    [TestMethod]
    [DataRow("goal_m = [0, 0]", DisplayName = "It stands")]
    [DataRow("goal_m = [0, 0]\nspin_deg_s = 3", DisplayName = "It turns")]
    [DataRow("goal_m = [0, 0]\nspin_deg_s = -3", DisplayName = "It turns the other way")]
    [DataRow("path = 'PATH'", DisplayName = "It moves")]
    public void ItCapturesFromAnySideAndThenDoesNotPush(string target)
    {
        using var folder = new ScratchFolder();
        target = target.Replace("PATH", folder.Write("drift.csv", "t_s,x_m,y_m\n0,0,0\n200,2,0.5\n"), StringComparison.Ordinal);
        foreach (var (seed, model) in Models.Index())
        {
            var random = new SeededRandom(seed, target.Length);
            var (portDeg, startM) = (Math.Round(random.Within(180)), 1.5 * random.Direction(planar: true));
            var scenario = ScenarioFile.Parse(Pair(startM, $"port_deg = {portDeg}", targetKeys: target, model: model).Replace("kind = 'table'", "kind = 'table', size_m = 8", StringComparison.Ordinal));
            var (chaser, other, touchM) = (new StateLog(0), new StateLog(1), 2 * scenario.Vehicles[0].Craft.RadiusM);
            var result = Simulation.Fly(scenario with { EndAfterHoldS = 25 }, [chaser, other]);
            Assert.IsTrue(result.Passed, $"{model}: {string.Join(' ', Failures.Of(scenario, result))}");

            double[] gapsM = [.. chaser.Zip(other, (a, b) => (a.PositionM - b.PositionM).Length - touchM)];
            var first = Array.FindIndex(gapsM, gapM => gapM <= 0);
            var portRad = other[first].HeadingRad + double.DegreesToRadians(portDeg);
            var portM = other[first].PositionM + new Vec3(touchM / 2, 0).RotatedAboutZ(portRad);
            Assert.IsLessThan(0.01, ((chaser[first].PositionM + other[first].PositionM) / 2 - portM).Length, model);
            Assert.IsLessThan(0.052, Math.Abs(Math.IEEERemainder(chaser[first].HeadingRad + Math.PI - portRad, Math.Tau)), model);
            Assert.IsLessThan(0.01, (gapsM[first - 2] - gapsM[first]) / (2 * scenario.PeriodS), model);
            Assert.IsGreaterThan(-0.002, gapsM.Min(), model);
            Assert.IsGreaterThan(0, gapsM.Skip(first + (int)(10 / scenario.PeriodS)).Take((int)(15 / scenario.PeriodS)).Min(), model);
            Assert.AreEqual(Corridor.RestGapM, gapsM[^1], 0.005, model);
        }
    }

    [TestMethod]
    [DataRow("port_deg = 90", 0, 1, 0)]
    [DataRow("port_deg = 180", -1, 0, 0)]
    [DataRow("port_elevation_deg = 90", 0, 0, 1)]
    public void InOrbitItComesInAlongAnAxis(string port, double x, double y, double z)
    {
        var flight = Fly("end_after_hold_s = 20\nrate_hz = 2\nworld.kind = 'orbit'\n[[vehicle]]\nname = 'target'\nradius_m = 2\nstart_m = [0, 0, 0]\ngoal_m = [0, 0, 0]\n"
            + $"[[vehicle]]\nradius_m = 1\nstart_m = [0, -30, 0]\ndock = {{ with = 'target', {port} }}").AssertPassed();

        Assert.IsLessThan(0.015, (flight.Last.State.PositionM - 3 * new Vec3(x, y, z)).Length);
    }

    [TestMethod]
    [DataRow(101)]
    [DataRow(283)]
    [DataRow(1507)]
    public void AChaserWithStrongJetsAndLatePosesDoesNotStrikeAgain(int index)
    {
        var source = ScenarioFile.Find("dock");
        var scenario = new Campaign(source, ScenarioFile.Load(source) with { Seed = 8003 }).CaseAt(index).Scenario;

        Assert.IsGreaterThan(1.4, scenario.Vehicles[0].Errors.Factor);
        new Watched(scenario).AssertPassed();
    }

    [TestMethod]
    public void ItGoesTheLongWayRoundIfAnObstacleShutsTheShortOne() =>
        Fly(Pair(new(1.2, 0.2), "port_deg = 180") + Obstacle(new(0, 0.8), 0.25)).AssertPassed();

    [TestMethod]
    public void ItGoesRoundAVehicleThatStandsInItsWay() =>
        Fly(Pair(new(1.2, 0.3), "port_deg = 180") + "[[vehicle]]\nmodel = 'spot'\nstart_m = [0, 0.75]\ngoal_m = [0, 0.75]\n").AssertPassed();

    [TestMethod]
    public void LaggingBehindATargetThatBrakesIsNotTakenForATouch() => Fly(Pair(new(-1.2, 0), "port_deg = 180", targetKeys: "goal_m = [-2, 0]")).AssertPassed();

    [TestMethod]
    public void InOrbitItDoesNotRushPastItsTargetToAPortOnTheFarSide()
    {
        var flight = Fly("end_after_hold_s = 20\nrate_hz = 2\nworld.kind = 'orbit'\n[[vehicle]]\nname = 'target'\nradius_m = 2\nstart_m = [0, 0, 0]\ngoal_m = [0, 0, 0]\n"
            + "[[vehicle]]\nradius_m = 1\nstart_m = [10, 200, 5]\ndock = { with = 'target', port_deg = 270 }").AssertPassed();

        Assert.IsGreaterThan(1, flight.Result.Vehicles[0].Closest.ClearanceM);
    }

    /// <summary>A hand moves the chaser between two cycles, and leaves it at rest in the corridor.</summary>
    [TestMethod]
    [DataRow(-0.6, 1.1, "into the keep-out zone", DisplayName = "Through the target")]
    [DataRow(0.6, -0.185, "touched target", DisplayName = "Hard against the port")]
    public void ATouchBetweenCyclesIsNotExcused(double startM, double offsetM, string words) =>
        Assert.Contains(words, MissionTests.FailuresOf(Pair(new(startM, 0), "", $"start_heading_deg = 180\nfault = [{{ kind = 'moved', t_s = 0, offset_m = [{offsetM}, 0] }}]")));

    [TestMethod]
    public void PointingThatWouldNeverBeFlownIsRefused() =>
        Assert.Contains("faces 'target' while it docks", Assert.ThrowsExactly<InputException>(() => ScenarioFile.Parse(Pair(new(1, 0), "", "point_at = [0, 2]"))).Message);

    [TestMethod]
    public void ItFliesItsWaypointsFirst()
    {
        var chaser = Fly(Pair(new(-1, 0), "", "point_at = 'target'\nwaypoint = [{ position_m = [0, 1] }]")).AssertPassed().Result.Vehicles[0];

        Assert.IsGreaterThan(chaser.Waypoints.Single().ReachedS.Value, chaser.Docking.Capture.TimeS);
    }

    [TestMethod]
    [DataRow("kind = 'shove', velocity_m_s = [0, 0.04]", true, "left the corridor")]
    [DataRow("kind = 'shove', turn_rate_deg_s = 15", false, "left the corridor")]
    [DataRow("kind = 'dropout', duration_s = 3", true, "the chaser stopped flying")]
    [DataRow("kind = 'dropout', duration_s = 3", false, "the target stopped flying")]
    public void TroubleOnTheWayInMakesItRetreatAndTryAgain(string fault, bool ofChaser, string cause)
    {
        var faults = $"fault = [{{ {fault}, t_s = {Math.Round(UndisturbedCaptureS() - 7)} }}]";
        var docking = Fly(Pair(new(1, 0), "", ofChaser ? faults : "", $"goal_m = [0, 0]\n{(ofChaser ? "" : faults)}")).AssertPassed().Result.Vehicles[0].Docking;

        Assert.Contains(cause, docking.Retreats[0].Cause);
        Assert.IsGreaterThan(UndisturbedCaptureS() + 10, docking.Capture.TimeS);
    }

    [TestMethod]
    public void WithAStuckJetItStaysOutAndFails()
    {
        var flight = Fly(Pair(new(1, 0), "", $"fault = [{{ kind = 'stuck-jet', jet = 3, t_s = {Math.Round(UndisturbedCaptureS() - 14)} }}]"));

        Assert.AreEqual((false, false), (flight.Touched, flight.Result.Passed));
        Assert.IsNull(flight.Result.Vehicles[0].Docking.Capture);
    }

    /// <summary>The vehicles believe that they have docked.</summary>
    [TestMethod]
    [DataRow("marker_offset_error_m = [0, 0.03]", "touched target")]
    [DataRow("marker_turn_error_deg = 4", "touched target")]
    [DataRow("marker_offset_error_m = [0.02, 0]", "did not dock")]
    public void ATouchOutsideTheLimitsOrNoneAtAllFails(string error, string words) => Assert.Contains(words, MissionTests.FailuresOf(Pair(new(1, 0), "", error)));

    [TestMethod]
    public void ARamIsContactAndTheTwoDoNotPassThroughEachOther()
    {
        var (chaser, target) = (new StateLog(0), new StateLog(1));
        var result = Simulation.Fly(ScenarioFile.Parse(Pair(new(0.5, 0), "", "start_velocity_m_s = [-0.15, 0]")), [chaser, target]);

        Assert.IsTrue(result.Vehicles.All(vehicle => vehicle.Touched));
        Assert.IsGreaterThan(0.42 - 0.15 * 0.2, chaser.Zip(target, (a, b) => (a.PositionM - b.PositionM).Length).Min());
        Assert.IsGreaterThan(0.03, target.Max(state => -state.VelocityMPerS.X), "Equal masses share the speed.");
    }

    [TestMethod]
    [DataRow(0.0199, 0, 0.0099, true)]
    [DataRow(0.0201, 0, 0.005, false)]
    [DataRow(0, 2.99, 0.005, true)]
    [DataRow(0, -3.01, 0.005, false)]
    [DataRow(0, 0, 0.0101, false)]
    public void CaptureHasItsThreeLimits(double aroundM, double offDeg, double speedMPerS, bool captures)
    {
        // The target faces +y and turns, so its port at 90° is on its -x side, and moves.
        var corridor = Corridor.In(ScenarioFile.Parse(Pair(new(1, 0), "port_deg = 90"))).Single();
        var (target, offsetM) = (new TrueState(0, new(1, 2), new(0.1, 0), Math.PI / 2, 0.05), new Vec3(-0.42, 0).RotatedAboutZ(aroundM / 0.42));
        var chaser = new TrueState(0, target.PositionM + offsetM, new(0.1 + speedMPerS - 0.05 * offsetM.Y, 0.05 * offsetM.X), double.DegreesToRadians(offDeg), 0);

        Assert.AreEqual(captures, corridor.Captures(corridor.View(chaser, target)));
    }

    [TestMethod]
    public void TheBuiltInReplaysBitForBit()
    {
        using var folder = new ScratchFolder();
        Assert.AreEqual(0, Tool.Call("run", "dock", "--out", folder.PathOf("out")).Status);

        Assert.IsTrue(Tool.Call("replay", folder.PathOf("out"), "--json") is { Status: 0 } replay && (bool)replay.Json["identical"]);
    }

    private static double UndisturbedCaptureS() => Fly(Pair(new(1, 0), "")).AssertPassed().Result.Vehicles[0].Docking.Capture.TimeS;

    private static string Pair(Vec3 startM, string dockKeys, string chaserKeys = "", string targetKeys = "goal_m = [0, 0]", string model = "spot") => OnTable(
        $"[[vehicle]]\nmodel = '{model}'\nstart_m = [{startM.X}, {startM.Y}]\ndock = {{ {(dockKeys == "" ? "" : $"{dockKeys}, ")}with = 'target' }}\n{chaserKeys}\n",
        $"[[vehicle]]\nname = 'target'\nmodel = '{model}'\nstart_m = [0, 0]\n{targetKeys}\n");
}
