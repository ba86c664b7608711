using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Campaigns.Storage;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Commands;

[TestClass]
public sealed class MissionCampaignTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void APathTravelsWithItsCasesAndItsShardsMerge()
    {
        var lab = Follower(seed: 1);
        Assert.AreEqual(0, Fly(lab, "whole", 2).Status);
        Fly(lab, "1", 2, "--shard", "1/2");
        Fly(lab, "2", 2, "--shard", "2/2");
        Tool.Call("campaign", lab, "--case", "1", "--out", _scratch.PathOf("one"));
        Directory.Delete(_scratch.PathOf("lab"), recursive: true);

        Assert.AreEqual(0, Tool.Call("merge", _scratch.PathOf("1"), _scratch.PathOf("2"), "--out", _scratch.PathOf("merged")).Status);
        foreach (var file in new[] { "campaign.json", "runs.csv", "as-flown/sat1-path.csv", "cases/case-00001.toml" })
            Assert.AreEqual(Text($"whole/{file}"), Text($"merged/{file}"));
        var row = RunsCsv.Read(_scratch.PathOf("whole/runs.csv")).Last();
        foreach (var folder in new[] { "merged/cases", "one" })
        {
            var run = Tool.Call("run", _scratch.PathOf($"{folder}/case-00001.toml"), "--out", _scratch.PathOf("run"), "--force", "--json");
            Assert.AreEqual(Value(row, "delta_v_m_s"), Math.Round((double)run.Json["vehicles"][0]["delta_v_m_s"], 7));
        }

        Assert.IsInRange(1e-4, 0.02, Value(row, "path_error_m").Value);
    }

    [TestMethod]
    public void APathsCopyReadsAsTheSameBitsAndItsFollowerStartsMovingWithIt()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var campaign = Campaign.Load(Follower(seed));
            foreach (var (name, text) in campaign.Files)
                _scratch.Write($"copy/{name}", text);
            var (drawn, copy) = (campaign.CaseAt(seed).Scenario.Vehicles[0], ScenarioFile.Load(_scratch.PathOf("copy/scenario.toml")).Vehicles[0]);

            CollectionAssert.AreEqual(drawn.Path.Points.ToArray(), copy.Path.Points.ToArray());
            Assert.IsLessThan(0.02 + 1e-6, (drawn.StartM - copy.StartM).Length);
            Assert.IsLessThan(0.006, (drawn.StartVelocityMPerS - new Vec3(0.02, 0)).Length);
        }
    }

    [TestMethod]
    public void CasesShareOneCopyOfAPathThatIsLargerThanAnyScenario()
    {
        var lab = Follower(seed: 1);
        _scratch.Write("lab/takes/arc.csv", "t_s,x_m,y_m\n" + string.Concat(Enumerable.Range(0, 20_000).Select(step => FormattableString.Invariant($"{step / 30.0},{Math.Sin(step / 3e3)},{Math.Cos(step / 3e3)}\n"))));
        foreach (var index in new[] { "0", "1" })
            Assert.AreEqual(0, Tool.Call("campaign", lab, "--case", index, "--out", _scratch.PathOf("cases")).Status);
        Assert.IsGreaterThan(ScenarioLimits.FileBytes, Text("cases/sat1-path.csv").Length);
    }

    [TestMethod]
    public void StartsThatNeedBrakingAreRefusedOnAPath() =>
        Fly(Follower(seed: 1, "[campaign]\nbraking = 0.5"), "all", 1).AssertRefused("would throw 'sat1' off its path");

    [TestMethod]
    public void ADockingGivesItsRatesItsOutcomesAndWhatWasKept()
    {
        var campaign = Fly("dock", "all", 2);
        var rows = RunsCsv.Read(_scratch.PathOf("all/runs.csv")).ToArray();

        Assert.AreEqual(0, campaign.Status);
        Assert.IsTrue(rows.All(row => row is { Captured: true, MetRequirements: true } && Value(row, "port_miss_m") <= 0.01 && Value(row, "touch_speed_m_s") is > 0 and <= 0.01));
        Assert.IsTrue(rows.All(row => Value(row, "capture_angle_rad") > 0 && Value(row, "retreats") is not null && Value(row, "path_error_m") is null));
        foreach (var text in new[] { campaign.Output, Text("all/campaign.json"), Text("all/report.html") })
        {
            Assert.Contains("chaser docks with target", text);
            Assert.Contains("start places within 50 mm", text);
        }

        Assert.Contains("2 of 2 were captured", Text("all/report.html"));
    }

    [TestMethod]
    public void ARunThatArrivesAndMissesARequirementFails()
    {
        var campaign = Fly(Follower(seed: 1, "", "path_tolerance_m = 1e-5"), "all", 1, "--json");

        Assert.AreEqual((1, 1, 0), (campaign.Status, (int)campaign.Json["rates"]["arrival"]["count"], (int)campaign.Json["rates"]["requirements_met"]["count"]));
        Assert.IsNull(campaign.Json["rates"]["capture"]);
        Assert.IsFalse(RunsCsv.Read(_scratch.PathOf("all/failures.csv")).Single().Passed);
        Assert.Contains("0 of 1 met their requirements", Text("all/report.html"));
    }

    private static double? Value(RunRow row, string name) => row.Values[RunMeasure.All.Index().Single(each => each.Item.Name == name).Index];

    private string Text(string file) => File.ReadAllText(_scratch.PathOf(file));

    private Tool Fly(string scenario, string folder, int runs, params string[] options) =>
        Tool.Call(["campaign", scenario, "--runs", $"{runs}", "--out", _scratch.PathOf(folder), .. options]);

    /// <summary>Its path has uneven times from a late clock, and turns through the half circle where headings wrap.</summary>
    private string Follower(int seed, string tables = "", string keys = "")
    {
        var random = new SeededRandom(seed, 0);
        var rows = Enumerable.Range(0, 400).Select(step => step * 0.05 + random.Uniform(0, 0.045))
            .Select(timeS => FormattableString.Invariant($"{100 + timeS},{0.02 * timeS},{1e-4 * timeS * timeS},{Math.IEEERemainder(170 + 1.3 * timeS, 360)}\n"));
        _scratch.Write("lab/takes/arc.csv", $"t_s,x_m,y_m,heading_deg\n{string.Concat(rows)}");
        return _scratch.Write("lab/lab.toml", $"tolerance_m = 0.02\n{keys}\n[world]\nkind = 'table'\n[[vehicle]]\npath = {{ file = 'takes/arc.csv', offset_m = [-0.3, 0.1] }}\n{tables}");
    }
}
