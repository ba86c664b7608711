using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Campaigns.Storage;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Commands;

[TestClass]
public sealed class CampaignCommandTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly string _lab;

    /// <summary>With all the braking needed and the law alone, some cases fail. The vehicle's name would be a formula in a spreadsheet.</summary>
    public CampaignCommandTests()
    {
        _scratch.Write("lab/parts/mine.toml", "name = '=SUM(1,\"2\")'\n" + BuiltIns.Find("atmos").Text);
        _lab = _scratch.Write("lab/lab.toml", $"safety = false\n{Samples.Table}model = 'parts/mine.toml'\n[[obstacle]]\nposition_m = [0, 1]\n[campaign]\nbraking = 1\n");
    }

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void RunRepeatsEveryFailingCaseFromTheFolderAlone()
    {
        var campaign = Fly("all", "--json");
        Directory.Delete(_scratch.PathOf("lab"), recursive: true);
        RunRow[] rows = [.. RunsCsv.Read(_scratch.PathOf("all/runs.csv"))], failures = [.. RunsCsv.Read(_scratch.PathOf("all/failures.csv"))];

        Assert.AreEqual((1, "", 12, failures.Length), (campaign.Status, campaign.Error, rows.Length, (int)campaign.Json["failed"]));
        Assert.IsInRange(1, 11, failures.Length);
        CollectionAssert.AreEqual(rows.Where(row => !row.Passed).Select(row => row.Index).ToArray(), failures.Select(row => row.Index).ToArray());
        Assert.AreEqual(rows.Count(row => row.OffTable), (int)campaign.Json["rates"]["off_table"]["count"]);
        Assert.AreEqual(rows.Count(row => row.Contact), (int)campaign.Json["rates"]["contact"]["count"]);
        foreach (var (row, listed) in failures.Zip(campaign.Json["first_failures"].AsArray()))
        {
            var run = Tool.Call("run", _scratch.PathOf($"all/{listed["file"]}"), "--out", _scratch.PathOf("run"), "--force", "--json");
            Assert.AreEqual((1, row.Failures), (run.Status, string.Join(' ', run.Json["failures"].AsArray())));
            Assert.AreEqual(row.Values[0], Math.Round((double)run.Json["vehicles"][0]["min_clearance_m"], 7));
            Assert.AreEqual(row.Values[4], Math.Round((double)run.Json["vehicles"][0]["delta_v_m_s"], 7));
        }

        Assert.Contains(",\"'=SUM(1,\"\"2\"\")\",", File.ReadAllText(_scratch.PathOf("all/runs.csv")));
    }

    [TestMethod]
    public void AQuietCampaignPasses()
    {
        var calm = _scratch.Write("calm.toml", Samples.Table + "[campaign]\nbraking = 0\nposition_m = 0.5");
        var campaign = Tool.Call("campaign", calm, "--runs", "3", "--out", _scratch.PathOf("calm"));
        Assert.AreEqual((0, ""), (campaign.Status, campaign.Error));
        Assert.Contains("29.24 to 100 %", campaign.Output);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(5)]
    [DataRow(14)]
    public void ShardsMergeToTheSameBytes(int shards)
    {
        var whole = Fly("whole", "--jobs", "3");
        for (var number = 1; number <= shards; number++)
            Fly($"{number}", "--shard", $"{number}/{shards}", "--jobs", "1");

        var merged = Merge([.. Enumerable.Range(1, shards).Reverse().Select(number => $"{number}")]);

        Assert.AreEqual(whole with { Output = whole.Output.Replace("whole", "merged") }, merged);
        CollectionAssert.AreEqual(Files("whole"), Files("merged"));
    }

    [TestMethod]
    public void AMergeNamesWhatDoesNotBelong()
    {
        Fly("a", "--shard", "1/3");
        Fly("b", "--shard", "2/3");
        Fly("c", "--shard", "3/3");
        Fly("seed", "--shard", "3/3", "--seed", "5");
        Fly("jet", "--shard", "3/3", "--dead-jet");
        Fly("quarter", "--shard", "3/4");
        Tool.Call(new CancellationToken(canceled: true), "campaign", _lab, "--runs", "12", "--shard", "3/3", "--out", _scratch.PathOf("stopped"));

        Merge("b").AssertRefused("Missing shards: 1/3, 3/3.");
        Merge("a", "b", "c", "b").AssertRefused("Shard 2/3 is given twice");
        Merge("a", "b", "seed").AssertRefused($"{_scratch.PathOf("seed")} is not of the same campaign as {_scratch.PathOf("a")}: its 'seed' is 5, not 1");
        Merge("a", "b", "jet").AssertRefused("dispersions or vehicle files differ");
        Merge("a", "b", "quarter").AssertRefused("one of 4 shards");
        Merge("a", "b", "stopped").AssertRefused("shard 3/3 was stopped after 0 of its 4 runs");
        Merge("a", "b", "lab").AssertRefused("has no campaign.json");
        Tool.Call(["merge", .. "abc".Select(name => _scratch.PathOf($"{name}")), "--out", _scratch.PathOf("b"), "--force"]).AssertRefused("holds one of the shards");

        File.AppendAllText(_scratch.PathOf("a/as-flown/mine.toml"), "# edited");
        Merge("a", "b", "c").AssertRefused("has changed");
        File.AppendAllText(_scratch.PathOf("c/runs.csv"), "12");
        Merge("c").AssertRefused("runs.csv is missing, or has changed");
        foreach (var (text, cause) in new[] { ("{", "damaged"), ("[]", "damaged"), ("{ \"format\": 1 }", "'shard' is missing"), ("{ \"format\": 2 }", "format 2") })
        {
            _scratch.Write("b/campaign.json", text);
            Merge("b").AssertRefused(cause);
        }

        Assert.IsFalse(Path.Exists(_scratch.PathOf("merged")));
    }

    [TestMethod]
    public void StoppingKeepsAnUnbrokenRunOfCases()
    {
        using var stop = new CancellationTokenSource();
        var campaign = Campaign.Load(_lab);
        var rows = CampaignRunner.Fly(campaign, 0, 1000, threads: 2, stop.Token);
        var (tally, summary) = CampaignFolder.At(_scratch.PathOf("part"), replace: false).Record(campaign, 1000, Shard.Whole, rows, report: _ => stop.Cancel());

        Assert.IsInRange(1, 100, tally.Runs);
        Assert.AreEqual((false, false), ((bool)summary["completed"], (bool)summary["passed"]));
        CollectionAssert.AreEqual(Enumerable.Range(0, tally.Runs).ToArray(), RunsCsv.Read(_scratch.PathOf("part/runs.csv")).Select(row => row.Index).ToArray());
    }

    [TestMethod]
    public void EveryFailureIsListedButFewAreWritten()
    {
        var rows = Enumerable.Range(0, 500).Select(index => new RunRow(index, true, false, true, new double?[RunMeasure.All.Count], "", "", "hit"));
        CampaignFolder.At(_scratch.PathOf("bad"), replace: false).Record(Campaign.Load("table"), 500, Shard.Whole, rows, report: _ => { });

        Assert.HasCount(500, RunsCsv.Read(_scratch.PathOf("bad/failures.csv")));
        Assert.HasCount(CampaignTally.FailuresKept, Directory.GetFiles(_scratch.PathOf("bad/cases")));
    }

    [TestMethod]
    public void OneCaseIsWrittenByItsIndex()
    {
        var model = _scratch.PathOf("lab/parts/mine.toml");
        var index = (int)Tool.Call("campaign", "table", "--runs", "2", "--seed", "4", "--model", model, "--out", _scratch.PathOf("all"), "--json")
            .Json["outcomes"]["final_error_m"]["worst"][0]["index"];
        string[] args = ["campaign", _scratch.PathOf("all/as-flown/scenario.toml"), "--case", $"{index}", "--out", _scratch.PathOf("one"), "--json"];

        var file = (string)Tool.Call(args).Json["file"];

        Assert.AreEqual(File.ReadAllText(_scratch.PathOf($"all/cases/{Campaign.FileNameOf(index)}")), File.ReadAllText(file));
        Assert.StartsWith("=SUM", ((VehicleModel)ScenarioFile.Load(file).Vehicles[2].Craft).Name);
        Assert.AreEqual(0, Tool.Call(args).Status);
        File.WriteAllText(file, "edited");
        Tool.Call(args).AssertRefused("--force");
    }

    [TestMethod]
    public void EarlierResultsAreReplacedOnlyWhenForced()
    {
        Fly("out");
        var (before, notes) = (Files("out"), _scratch.Write("notes/cases/notes.txt", "mine"));
        Fly("out", "--seed", "2").AssertRefused("--force");
        CollectionAssert.AreEqual(before, Files("out"));

        Fly("notes", "--seed", "2");
        Fly("notes", "--force");
        Assert.AreEqual("mine", File.ReadAllText(notes));
        File.Delete(notes);
        CollectionAssert.AreEqual(before, Files("notes"));
    }

    [TestMethod]
    [DataRow("table", "--runs 1000")]
    [DataRow("table --runs 0", "from 1 to 10000000")]
    [DataRow("table --runs 1e3", "whole number")]
    [DataRow("table --runs 5 --shard 0/2", "I from 1 to N")]
    [DataRow("table --runs 5 --shard 3/2", "I from 1 to N")]
    [DataRow("table --runs 5 --model spit", "Did you mean 'spot'?")]
    [DataRow("orbit --runs 5 --dead-jet", "no jets")]
    public void BadUsageCreatesNothing(string line, string cause)
    {
        Tool.Call(["campaign", .. line.Split(' '), "--out", _scratch.PathOf("out")]).AssertRefused(cause);
        Assert.IsFalse(Path.Exists(_scratch.PathOf("out")));
    }

    private Tool Fly(string folder, params string[] options) => Tool.Call(["campaign", _lab, "--runs", "12", "--out", _scratch.PathOf(folder), .. options]);

    private Tool Merge(params string[] folders) => Tool.Call(["merge", .. folders.Select(_scratch.PathOf), "--out", _scratch.PathOf("merged")]);

    private string[] Files(string folder) =>
    [
        .. Directory.GetFiles(_scratch.PathOf(folder), "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            .Select(path => $"{Path.GetRelativePath(_scratch.PathOf(folder), path)} {CampaignFolder.DigestOf(path)}"),
    ];
}
