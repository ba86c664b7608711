using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Tests.FlightCode.Safety;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.Flights.Runs;

[TestClass]
public sealed class MissionTests
{
    private const string Square = "waypoint = [{ position_m = [1, 0], dwell_s = 20 }, { position_m = [1, 1], heading_deg = 90 }, { position_m = [0, 0] }]";

    [TestMethod]
    public void AWaypointIsNotReachedWhileAPointingVehicleFacesAway() => Assert.Contains("came to waypoint 1, but did not hold", FailuresOf(
        "duration_s = 10\nworld.kind = 'table'\n[[vehicle]]\nmodel = 'spot'\nstart_m = [-1, 0]\nstart_heading_deg = 180\npoint_at = [0, 0]\nwaypoint = [{ position_m = [-1, 0] }, { position_m = [0, 1] }]"));

    [TestMethod]
    public void ATimedWaypointThatIsOverBeforeItsTurnDrawsAWarning()
    {
        var result = Simulation.Fly(ScenarioFile.Parse(
            "world.kind = 'table'\n[[vehicle]]\nstart_m = [0, 0]\nwaypoint = [{ position_m = [0, 0], dwell_s = 20 }, { t_s = 5, position_m = [2, 2] }, { t_s = 10, position_m = [0.2, 0] }]"));

        Assert.Contains("missed waypoint 2", result.Warnings.Single());
    }

    [TestMethod]
    public void AFlightThatEndsBeforeItsLastGoalIsDueSaysSo() => Assert.Contains("had not yet set out", FailuresOf(
        "duration_s = 5\nworld.kind = 'table'\n[[vehicle]]\nstart_m = [0, 0]\nwaypoint = [{ position_m = [0, 0] }, { t_s = 50, position_m = [1, 0] }]"));

    [TestMethod]
    public void WaypointsWithoutTimesAreFlownInTurnWithTheirDwells()
    {
        var states = new StateLog();
        var result = Simulation.Fly(ScenarioFile.Parse(OnTable(Sat(Square))), [states]);
        double[] Near(Vec3 placeM) => [.. states.Where(state => (state.PositionM - placeM).Length <= 0.02).Select(state => state.TimeS)];

        Assert.IsTrue(result.Passed);
        Assert.IsInRange(20, 26, Near(new(1, 0))[^1] - Near(new(1, 0))[0]);
        Assert.IsGreaterThan(Near(new(1, 0))[^1], Near(new(1, 1))[0]);
        Assert.IsGreaterThan(Near(new(1, 1))[^1], result.Vehicles[0].ArrivalS.Value, "Its start is its last waypoint, and that is no arrival.");
        Assert.AreEqual(Math.PI / 2, states[^1].HeadingRad, 0.02);
    }

    [TestMethod]
    [DataRow("duration_s = 5", "", "did not reach waypoint 1")]
    [DataRow("duration_s = 45", "", "did not hold its place and heading there for its dwell")]
    [DataRow("duration_s = 200", "[[obstacle]]\nposition_m = [1, 1]", "did not reach waypoint 2")]
    public void EachIsARequirement(string duration, string more, string words) => Assert.Contains(words, FailuresOf($"{duration}\nworld.kind = 'table'\n{Sat(Square)}{more}"));

    /// <summary>The ground believes the poses, and goes on.</summary>
    [TestMethod]
    public void AWaypointIsJudgedByTheTruth() =>
        Assert.Contains("never came to the turn of waypoint 2", FailuresOf(OnTable(Sat($"marker_offset_error_m = [0, 0.05]\n{Square}"))));

    [TestMethod]
    public void TimedAndUntimedWaypointsMix()
    {
        var visits = Fly(OnTable(Sat("waypoint = [{ t_s = 10, position_m = [0.5, 0] }, { position_m = [0.5, 0.5] }, { t_s = 20, position_m = [0, 0.5] }]"))).AssertPassed().Result.Vehicles[0].Waypoints;

        CollectionAssert.AreEqual(Enumerable.Range(1, 3).ToArray(), visits.OrderBy(visit => visit.ReachedS.Value).Select(visit => visit.Number).ToArray());
    }

    [TestMethod]
    public void WaypointsAreFlownInTurnInOrbit() => Assert.HasCount(2, Fly(
        "end_after_hold_s = 10\nrate_hz = 2\nworld.kind = 'orbit'\n[[vehicle]]\nstart_m = [0, 0, 0]\nwaypoint = [{ position_m = [10, 0, 5] }, { position_m = [0, 10, 0] }]").AssertPassed().Result.Vehicles[0].Requirements);

    [TestMethod]
    public void ATimedWaypointThatIsMissedIsWarnedOfEverywhereAndStillPasses()
    {
        using var folder = new ScratchFolder();
        var file = folder.Write("rush.toml", OnTable(Sat("waypoint = [{ t_s = 0, position_m = [2, 0] }, { t_s = 2, position_m = [0, 0.5] }]")));
        var run = Tool.Call("run", file, "--out", folder.PathOf("out"), "--json");

        Assert.AreEqual(0, run.Status);
        Assert.AreEqual(1.96, (double)run.Json["vehicles"][0]["waypoints"][0]["closest_m"], 0.04);
        Assert.Contains("missed waypoint 1", run.Json["warnings"].ToJsonString());
        Assert.Contains("missed waypoint 1", File.ReadAllText(folder.PathOf("out/report.html")));
        Assert.Contains("missed waypoint 1", Tool.Call("check", file).Error);
    }

    [TestMethod]
    public void TheFinalHeadingIsARequirement()
    {
        var toml = "duration_s = 2\nworld.kind = 'table'\n" + Sat("goal_m = [0, 0]\nheading_deg = 170\nstart_heading_deg = 0");

        Assert.Contains("off its heading; the tolerance is 5.0°", FailuresOf(toml));
        Fly($"heading_tolerance_deg = 175\n{toml}").AssertPassed();
        Fly(toml.Replace("duration_s = 2", "end_after_hold_s = 1", StringComparison.Ordinal)).AssertPassed();
    }

    [TestMethod]
    public void ArrivalOnAPathMeansItsEnd()
    {
        using var folder = new ScratchFolder();
        var follower = Sat($"path = '{folder.Write("line.csv", "t_s,x_m,y_m\n0,0,0\n60,0.6,0\n")}'");

        Assert.IsInRange(60, 60.4, Fly(OnTable(follower)).AssertPassed().Result.Vehicles[0].ArrivalS.Value);
        Assert.Contains("still on its path", FailuresOf($"duration_s = 30\nworld.kind = 'table'\n{follower}"));
    }

    [TestMethod]
    [DataRow("spot")]
    [DataRow("atmos")]
    [DataRow("kentucky")]
    [DataRow("stanford")]
    public void ItFacesAPlaceAsItPassesBy(string model)
    {
        var states = new StateLog();
        var result = Simulation.Fly(ScenarioFile.Parse(OnTable(Sat($"model = '{model}'\ngoal_m = [2, 0]\npoint_at = [1, 0.7]"))), [states]);
        var worstRad = states.Max(state => Math.Abs(Math.IEEERemainder(state.HeadingRad - Math.Atan2(0.7 - state.PositionM.Y, 1 - state.PositionM.X), Math.Tau)));

        Assert.IsTrue(result.Passed);
        Assert.AreEqual(worstRad, result.Vehicles[0].PointingErrorRad.Value, 1e-9);
        Assert.IsLessThan(double.DegreesToRadians(3), worstRad);
    }

    [TestMethod]
    public void TheInspectionKeepsWithinThreeDegrees() =>
        Assert.IsLessThan(double.DegreesToRadians(3), new Watched(ScenarioFile.Load("inspect")).AssertPassed().Result.Vehicles[0].PointingErrorRad.Value);

    [TestMethod]
    public void PointingIsARequirementThroughout() =>
        Assert.Contains("sat1 pointed", FailuresOf(OnTable(Sat("goal_m = [0, 0]\npoint_at = [1, 0]\nfault = [{ kind = 'shove', t_s = 5, turn_rate_deg_s = 20 }]"))));

    [TestMethod]
    public void ASpinIsSteady()
    {
        var last = Fly("duration_s = 200\nworld.kind = 'table'\n" + Sat("goal_m = [0, 0]\nheading_deg = 10\nspin_deg_s = -3")).AssertPassed().Last.State;

        Assert.AreEqual(-590, double.RadiansToDegrees(last.HeadingRad), 1);
    }

    [TestMethod]
    [DataRow("goal_m = [0, 0]\npoint_at = 'sat1'", "is this vehicle itself")]
    [DataRow("goal_m = [0, 0]\npoint_at = 'sat3'", "there is no vehicle 'sat3'")]
    [DataRow("goal_m = [0, 0]\npoint_at = 3", "a vehicle's name in quotes, or a position")]
    [DataRow("goal_m = [1, 0]\npoint_at = [1, 0]", "no direction from there")]
    [DataRow("goal_m = [0, 0]\npoint_at = 'sat2'\nheading_deg = 3", "cannot go with point_at")]
    [DataRow("goal_m = [0, 0]\nspin_deg_s = 100", "spin_deg_s")]
    [DataRow("waypoint = [{ t_s = 1, position_m = [1, 0], dwell_s = 2 }]", "goes with a waypoint that has no t_s")]
    [DataRow("waypoint = [{ position_m = [1, 0], dwell_s = -1 }]", "dwell_s")]
    [DataRow("dock = { port_deg = 0 }", "'with' is missing")]
    [DataRow("dock = { with = 'sat2', speed_m_s = 10 }", "speed_m_s")]
    [DataRow("dock = { with = 'sat2', port_elevation_deg = 10 }", "applies to kind = \"orbit\"")]
    [DataRow("dock = 'sat2'", "dock")]
    [DataRow("dock = { with = 'sat3' }\n[[vehicle]]\nstart_m = [-1, 0]\ndock = { with = 'sat3' }", "already in a docking")]
    public void ABadMissionIsRefusedAtItsKey(string keys, string words)
    {
        var message = Assert.ThrowsExactly<InputException>(() => ScenarioFile.Parse(OnTable(Sat(keys), Vehicle(new(0, 2), new(0, 2))))).Message;

        Assert.Contains(words, message);
        Assert.Contains("line", message);
    }

    internal static string FailuresOf(string toml)
    {
        var (scenario, result) = (ScenarioFile.Parse(toml), Fly(toml).Result);
        Assert.IsFalse(result.Passed);
        return string.Join(' ', Failures.Of(scenario, result));
    }

    private static string Sat(string keys) => $"[[vehicle]]\nstart_m = [0, 0]\n{keys}\n";
}
