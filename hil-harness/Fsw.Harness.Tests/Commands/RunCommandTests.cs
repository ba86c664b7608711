using System.Text.Json.Nodes;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Commands;

[TestClass]
public sealed class RunCommandTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    private string Out => _scratch.PathOf("out");

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void ALoneVehicleWithinToleranceHasNoClearanceAndPasses()
    {
        var run = Run("duration_s = 1\ntolerance_m = 1\nworld.kind = \"table\"\nvehicle = [{ start_m = [0, 0], goal_m = [0, 0] }]", "--json");
        Assert.AreEqual((0, ""), (run.Status, run.Error));
        Assert.IsNull(run.Json["vehicles"][0]["min_clearance_m"]);
        Assert.DoesNotContain("Infinity", File.ReadAllText(Path.Combine(Out, "sat1.csv")));

        var printed = run.Json.AsObject();
        Assert.AreEqual(Out, (string)printed["folder"]);
        printed.Remove("folder");
        Assert.IsTrue(JsonNode.DeepEquals(printed, JsonNode.Parse(File.ReadAllText(Path.Combine(Out, "summary.json")))));
    }

    [TestMethod]
    public void AFailureGivesEachReason()
    {
        var run = Run("""
            duration_s = 3
            world.kind = "table"
            vehicle = [{ start_m = [1, 0], start_velocity_m_s = [1, 0], goal_m = [0, 0] }]
            obstacle = [{ position_m = [2, 0], radius_m = 0.3 }]
            """);
        Assert.AreEqual(1, run.Status);
        Assert.Contains("into the keep-out zone of obstacle 1", run.Output);
        Assert.Contains("over the table's edge", run.Output);
        Assert.Contains("from its goal; the tolerance is 20.0 mm", run.Output);
    }

    [TestMethod]
    public void TheCopyOfTheScenarioFliesToTheSameBytesWithoutTheOriginals()
    {
        _scratch.Write("in/one/scenario.toml", BuiltIns.Find("stanford").Text);
        _scratch.Write("in/two/scenario.toml", BuiltIns.Find("atmos").Text);
        var path = _scratch.Write("in/lab.toml", """
            name = "Caf\u00E9 \"1\" \\ \t."
            duration_s = 2
            rate_hz = 10
            world = { kind = "table", tilt_rad = [1e-5, 0] }
            vehicle = [
              { model = "one/scenario.toml", start_m = [-1, 0], waypoint = [{ t_s = 1, position_m = [-1, 1] }] },
              { model = "two/scenario.toml", start_m = [1, 0], goal_m = [1, 1] },
              { start_m = [0, 2], goal_m = [0, 1] },
            ]
            """);
        Assert.AreEqual(1, Tool.Call("run", path, "--out", Out, "--seed", "9", "--law", "first-order-smc").Status);
        Directory.Delete(_scratch.PathOf("in"), recursive: true);

        Tool.Call("run", ResultFolder.ScenarioPath(Out), "--out", _scratch.PathOf("again"));
        CollectionAssert.AreEqual(Contents(Out), Contents(_scratch.PathOf("again")));
        Assert.AreEqual((9, Law.FirstOrderSmc), ScenarioFile.Load(ResultFolder.ScenarioPath(Out)) is var flown ? (flown.Seed, flown.Law) : default);

        Tool.Call("run", ResultFolder.ScenarioPath(Out), "--out", _scratch.PathOf("other"), "--seed", "10");
        Assert.AreNotEqual(File.ReadAllText(Path.Combine(Out, "sat1.csv")), File.ReadAllText(_scratch.PathOf("other/sat1.csv")));
    }

    [TestMethod]
    public void EarlierResultsAreReplacedOnlyWhenForcedAndOtherFilesStay()
    {
        var notes = _scratch.Write("out/notes.csv", "mine");
        Run(Tool.Hop);
        var before = Contents(Out);
        Run(Tool.Hop, "--seed", "2").AssertRefused("--force");
        CollectionAssert.AreEqual(before, Contents(Out));

        Run(Tool.Hop.Replace("\"b\"", "\"c\""), "--force");
        Assert.AreEqual("a.csv c.csv notes.csv", string.Join(' ', Directory.GetFiles(Out, "*.csv").Select(Path.GetFileName).Order()));
        Assert.AreEqual("mine", File.ReadAllText(notes));
    }

    [TestMethod]
    public void RunsStartedTogetherGetAFolderEach()
    {
        var folders = Enumerable.Range(0, 12).AsParallel().Select(_ => ResultFolder.NewUnder(Out, "table").Location).Order().ToArray();
        CollectionAssert.AreEqual(Enumerable.Range(1, 12).Select(number => Path.Combine(Out, $"table-{number:D3}")).ToArray(), folders);
    }

    [TestMethod]
    [DataRow("speed = 1", "unknown key")]
    [DataRow("gains.beta = 1e8", "beta")]
    public void ARefusedScenarioCreatesNothing(string line, string cause)
    {
        Run($"{line}\n{Tool.Hop}").AssertRefused(cause);
        Assert.IsFalse(Path.Exists(Out));
    }

    [TestMethod]
    public void AFolderThatCannotBeMadeIsStatusTwo()
    {
        var file = _scratch.Write("taken", "");
        Tool.Call("run", "table", "--out", file).AssertRefused("is a file");
        Tool.Call("run", "table", "--out", Path.Combine(file, "below")).AssertRefused("taken");
    }

    [TestMethod]
    public void AStoppedRunKeepsWhatIsDone()
    {
        var run = Tool.Call(new CancellationToken(canceled: true), "run", "table", "--out", Out, "--json");
        Assert.AreEqual((1, false), (run.Status, (bool)run.Json["completed"]));
        Assert.HasCount(2, File.ReadAllLines(Path.Combine(Out, "sat1.csv")));
        Assert.AreEqual((0, ""), Tool.Call("replay", Out) is var replay ? (replay.Status, replay.Error) : default);
    }

    private static string[] Contents(string folder) =>
    [
        .. Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order()
            .Select(path => $"{Path.GetRelativePath(folder, path)} {Convert.ToHexString(File.ReadAllBytes(path))}"),
    ];

    private Tool Run(string scenario, params string[] options) => Tool.Call(["run", _scratch.Write("s.toml", scenario), "--out", Out, .. options]);
}
