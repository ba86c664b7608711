using System.Globalization;
using Fsw.Harness.Analysis.Reports;
using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Laws;
using Fsw.Harness.Laws.Halo;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Device.Nano;

namespace Fsw.Harness.Tests.Laws.Halo;

[TestClass]
public sealed class HaloCommandTests
{
    private const string Lone = """
        duration_days = 12
        [world]
        kind = "halo"
        [[vehicle]]
        start_km = [0, 1, 0]
        goal_km = [0, 2, 0]

        """;

    [TestMethod]
    public void PeopleReadDaysAndKilometresAndFilesKeepToSi()
    {
        using var scratch = new ScratchFolder();
        var run = Tool.Call("run", "halo-resize", "--law", "linear-quadratic", "--out", scratch.PathOf("out"));

        Assert.AreEqual((0, ""), (run.Status, run.Error));
        Assert.Contains("20 days, linear-quadratic", run.Output);
        Assert.Contains("1.722 km", run.Output);
        Assert.Contains("time (days)", File.ReadAllText(scratch.PathOf("out/report.html")));
        Assert.AreEqual("clearance error speed plan control gas events", string.Join(' ', Report.Read([scratch.PathOf("out")]).Figures.Select(figure => figure.Id)));
        Assert.AreEqual(Law.LinearQuadratic, ScenarioFile.Load(scratch.PathOf("out/as-flown/scenario.toml")).Law);

        var lines = File.ReadAllLines(scratch.PathOf("out/sat1.csv"));
        var row = lines[0].Split(',').Zip(lines[51].Split(',')).ToDictionary(cell => cell.First, cell => double.Parse(cell.Second, CultureInfo.InvariantCulture));
        Assert.AreEqual(43_200, row["t_s"]);
        Assert.AreEqual(1094, row["y_m"], 5);
        foreach (var (truth, told) in new[] { ("y_m", "est_y_m"), ("vy_m_s", "est_vy_m_s"), ("ay_m_s2", "command_y_m_s2") })
            Assert.AreEqual(1, row[told] / row[truth], 1e-3, told);
        Assert.IsTrue((bool)Tool.Call("replay", scratch.PathOf("out"), "--json").Json["identical"]);
    }

    [TestMethod]
    public void AFlightReplaysBitForBitOnNanoClr()
    {
        Interpreter.ToolsOrSkip();
        using var scratch = new ScratchFolder();
        Tool.Call("run", scratch.Write("s.toml", Lone), "--out", scratch.PathOf("out"));
        var replay = Tool.Call("replay", scratch.PathOf("out"), "--on", "nanoclr", "--json");

        Assert.AreEqual((0, true), (replay.Status, (bool)replay.Json["identical"]), replay.Output);
        Assert.IsGreaterThan(1200, (int)replay.Json["cycles"]);
    }

    [TestMethod]
    public void ACampaignsCaseFliesAgainAsItDid()
    {
        using var scratch = new ScratchFolder();
        var campaign = Tool.Call("campaign", scratch.Write("s.toml", Lone.Replace("= 12", "= 15")), "--runs", "3", "--out", scratch.PathOf("out"), "--json").Json;
        var worst = campaign["outcomes"]["delta_v_m_s"]["worst"][0];
        var again = Tool.Call("run", scratch.PathOf($"out/{worst["file"]}"), "--out", scratch.PathOf("again"), "--json").Json;

        Assert.AreEqual((true, "halo"), ((bool)campaign["passed"], (string)campaign["world"]));
        Assert.AreEqual((double)worst["value"], (double)again["vehicles"][0]["delta_v_m_s"], 1e-7);
        Assert.Contains("arrival (days)", File.ReadAllText(scratch.PathOf("out/report.html")));
    }

    [TestMethod]
    public void CasesFillTheDispersionsAndKeepWithinThem()
    {
        var campaign = Campaign.Load("halo-combined");
        Scenario[] cases = [.. Enumerable.Range(0, 100).Select(index => campaign.CaseAt(index).Scenario)];
        void AssertReaches(double limit, IEnumerable<double> drawn) => Assert.IsInRange(0.9 * limit, 1.001 * limit, drawn.Max());
        var vehicles = cases.SelectMany(each => each.Vehicles).ToArray();

        AssertReaches(0.1, vehicles.Select(vehicle => -vehicle.Errors.Thrust));
        AssertReaches(0.05, vehicles.Select(vehicle => vehicle.Errors.Mass));
        AssertReaches(5, vehicles.Select(vehicle => double.RadiansToDegrees(vehicle.Errors.PointingRad.Length)));
        AssertReaches(100, cases.Select(each => (each.Vehicles[0].StartM - new Vec3(0, 1000)).Length));
        AssertReaches(0.1, cases.Select(each => each.Sensing.PositionNoiseM));
        AssertReaches(1e-5, cases.Select(each => each.Sensing.VelocityNoiseMPerS));
        AssertReaches(Math.PI, cases.Select(each => ((HaloWorld)each.World).PhaseRad));
    }

    [TestMethod]
    [DataRow("duration_days", "duration_s", "line 1", "this is duration_days")]
    [DataRow("start_km", "start_m", "line 5", "this is start_km")]
    [DataRow("goal_km = [0, 2, 0]", "", "line 4", "'goal_km' is missing")]
    [DataRow("[0, 2, 0]", "[0, 2e6, 0]", "line 6", "The unit is kilometres")]
    [DataRow("[0, 2, 0]", "[0, 2e5, 0]", "max_acceleration_m_s2", "too little for a formation of this size")]
    [DataRow("\"halo\"", "\"hallo\"", "line 3", "Did you mean 'halo'?")]
    [DataRow("\"halo\"", "\"halo\"\namplitude_km = 0", "line 4", "a halo leaves the ecliptic")]
    [DataRow("[world]", "law = \"terminal-smc\"\n[world]", "line 2", "receding-horizon")]
    [DataRow("[world]", "guidance = { update_days = 3 }\n[world]", "horizon_days", "less than twice update_days")]
    [DataRow("[world]", "[[obstacle]]\n[world]", "line 2", "does not apply")]
    [DataRow("[[vehicle]]", "[[vehicle]]\nstart_km = [0, 1, 0.001]\ngoal_km = [1, 0, 0]\n[[vehicle]]", "start_km", "starts overlapping 'sat1'")]
    public void BadInputIsRefusedByPlaceAndCause(string good, string bad, string place, string cause)
    {
        using var scratch = new ScratchFolder();
        var check = Tool.Call("check", scratch.Write("s.toml", Lone.Replace(good, bad)));

        check.AssertRefused(cause);
        Assert.Contains(place, check.Error);
    }

    [TestMethod]
    public void ItsLawsAndItsWorldGoOnlyWithEachOtherAndOnlyInSimulation()
    {
        using var scratch = new ScratchFolder();
        Tool.Call("hil", "halo-resize").AssertRefused("can only be simulated");
        Tool.Call("run", "halo-resize", "--law", "terminal-smc").AssertRefused("Choose from: receding-horizon, linear-quadratic.");
        Tool.Call("run", scratch.Write("s.toml", $"law = \"receding-horizon\"\n{Tool.Hop}")).AssertRefused("flies only in a world of kind = \"halo\"");
    }

    [TestMethod]
    public void CheckWarnsOfAPlanBeyondTheThrust()
    {
        using var scratch = new ScratchFolder();
        var check = Tool.Call("check", scratch.Write("s.toml", $"{Lone}max_acceleration_m_s2 = 1e-7"), "--json").Json;

        Assert.AreEqual(1000 / Math.Pow(86_400, 2), (double)check["vehicles"][0]["formation"]["first_plan_peak_m_s2"], 2e-9);
        Assert.Contains("asks for 1.3E-07 m/s², and it has 1E-07", (string)check["warnings"].AsArray().Single());
    }

    [TestMethod]
    public void CheckWarnsOfAFirstPlanThatDoesNotConverge()
    {
        using var scratch = new ScratchFolder();
        var check = Tool.Call("check", scratch.Write("s.toml", $"guidance = {{ max_iterations = 1 }}\n{Lone}"));

        Assert.Contains("The first plan of 'sat1' does not converge with max_iterations = 1.", check.Error);
    }

    [TestMethod]
    public void GoalsInsideTheSafetyFiltersMarginAreWarnedOfWithTheGapThatItKeeps()
    {
        var scenario = ScenarioFile.Parse("""
            duration_days = 8
            world = { kind = "halo" }
            vehicle = [
              { start_km = [0, 15000, 20], goal_km = [0, 15000, 2], max_acceleration_m_s2 = 2e-3 },
              { start_km = [0, 15000, -20], goal_km = [0, 15000, -2], max_acceleration_m_s2 = 2e-3 }]
            """) with
        { ToleranceM = 100 };

        Assert.Contains("are 4 km apart, and the safety filter keeps them 14.6", ScenarioWarnings.For(scenario).Single());
        Assert.AreEqual((14_650 - 4000) / 2, Simulation.Fly(scenario).Vehicles[0].FinalErrorM, 100);
        Assert.IsEmpty(ScenarioWarnings.For(scenario with { Safety = false }));
        Assert.IsEmpty(ScenarioWarnings.For(scenario with { ToleranceM = 6000 }));
    }

    [TestMethod]
    [DataRow("[0, 1, 0]", "[0, 2, 0]\n[sensing]\nposition_noise_m = 500", "noise_factor: 10 takes the noise beyond the limit of 1000 m")]
    [DataRow("[0, 1, 0]", "[0, 2, 0]\n[sensing]\nvelocity_noise_m_s = 0.002", "noise_factor: 10 takes the noise beyond")]
    [DataRow("[0, 490000, 0]", "[0, 1, 0]\nmax_acceleration_m_s2 = 1", "position_km: 24500 can start 'sat1' beyond 500000 km")]
    [DataRow("[0, 99, 0]", "[0, 98, 0]\nmax_acceleration_m_s2 = 1e-8", "until 'sat1' needs a max_acceleration_m_s2 of 1.34E-08")]
    [DataRow("[0, 10.1, 0]", "[0, 1, 0]\nstart_velocity_m_s = [0.5, 0, 0]", "until 'sat1' may start at only 0.116 m/s")]
    public void ACampaignThatCouldDrawBeyondTheLimitsIsRefusedBeforeItFlies(string start, string goal, string cause)
    {
        using var scratch = new ScratchFolder();
        var file = scratch.Write("s.toml", $"[world]\nkind = \"halo\"\n[[vehicle]]\nstart_km = {start}\ngoal_km = {goal}");

        Assert.AreEqual(0, Tool.Call("check", file).Status);
        Tool.Call("campaign", file, "--runs", "1", "--out", scratch.PathOf("out")).AssertRefused(cause);
        Assert.IsFalse(Directory.Exists(scratch.PathOf("out")));
    }

    [TestMethod]
    public void EveryCaseHasTheCampaignsTolerance()
    {
        using var scratch = new ScratchFolder();
        var campaign = Campaign.Load(scratch.Write("s.toml", $"{Lone.Replace("[0, 1, 0]", "[0, 2000, 0]")}max_acceleration_m_s2 = 0.01"));

        Assert.AreEqual(1000, Enumerable.Range(0, 5).Select(index => campaign.CaseAt(index).Scenario.ToleranceM).Distinct().Single());
    }

    [TestMethod]
    public void TheBenchTimesTheScenariosIntervalsAndTenTimesAsMany()
    {
        static GuidanceTimes[] Time(Scenario scenario) => ((FormationLaw)scenario.Formation).TimeGuidance(scenario, TimeSpan.Zero, default);

        var times = Time(ScenarioFile.Parse($"guidance = {{ intervals = 1 }}\n{Lone}"));

        Assert.AreEqual((1, 10), (times[0].Intervals, times[1].Intervals));
        Assert.IsEmpty(Time(ScenarioFile.Load("pursuit-table")));
    }
}
