using Fsw.Harness.Scenarios;
using Fsw.Harness.Tests.Commands;
using Fsw.Harness.Tests.Scenarios;

namespace Fsw.Harness.Tests.Formations;

/// <summary>What every formation law shares, shown with pursuit.</summary>
[TestClass]
public sealed class FormationCommandTests : IDisposable
{
    private const string Pair = "law = 'pursuit-linear'\nworld.kind = 'table'\n[[vehicle]]\nstart_m = [-1, 0]\n[[vehicle]]\nstart_m = [1, 0]\n";

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DataRow("goal_m = [0, 0]", "cannot go with a formation law")]
    [DataRow("[pursuit]\nring_radius_m = 0.1", "vehicles touch on a ring")]
    [DataRow("[pursuit]\nring_radius_m = 3", "off the table")]
    [DataRow("[pursuit]\ngain = 1", "unknown key")]
    [DataRow("[pursuit]\nresponse_s = 0.01", "response_s")]
    public void ABadKeyIsRefusedByItsLine(string added, string cause)
    {
        var refusal = Samples.Refusal(() => ScenarioFile.Parse(Pair + added));

        Assert.StartsWith($"test.toml, line {(Pair + added).Split('\n').Length}", refusal);
        Assert.Contains(cause, refusal);
    }

    [TestMethod]
    public void WhatCannotFlyAFormationSaysSo()
    {
        Assert.Contains("at least two vehicles", Samples.Refusal(() => ScenarioFile.Parse(Pair[..Pair.LastIndexOf("[[", StringComparison.Ordinal)])));
        Assert.Contains("goes with law = \"pursuit-linear\"", Samples.Refusal(() => ScenarioFile.Parse(Samples.Table + "[pursuit]")));
        Tool.Call("run", "table", "--law", "pursuit-linear").AssertRefused("Choose from: terminal-smc, first-order-smc.");
        Tool.Call("run", "pursuit-table", "--law", "terminal-smc").AssertRefused("Choose from: pursuit-linear, pursuit-nonlinear.");
        Tool.Call("campaign", "pursuit-table").AssertRefused("a campaign draws goals");
    }

    [TestMethod]
    public void CheckShowsWhoPursuesWhomAndWarnsOfAnObstacleOnTheRing()
    {
        var check = Tool.Call("check", _scratch.Write("s.toml", Pair + "[[obstacle]]\nposition_m = [0.4, 0]\nradius_m = 0.1"), "--json").Json;

        Assert.AreEqual("sat1", (string)check["vehicles"][1]["formation"]["pursues"]);
        Assert.Contains("'sat2' would gather inside", (string)check["warnings"].AsArray().Single());
    }

    [TestMethod]
    public void AMissedRequirementFailsAFlightThatArrivedAndReachesEveryResult()
    {
        var path = _scratch.Write("s.toml", Pair + "[pursuit]\nring_radius_m = 0.5\nmax_separation_m = 0.9");
        var folder = Path.ChangeExtension(path, null);

        var run = Tool.Call("run", path, "--out", folder, "--json");

        Assert.AreEqual(1, run.Status);
        Assert.IsTrue(run.Json["vehicles"].AsArray().All(vehicle => (bool)vehicle["passed"]));
        Assert.EndsWith("the limit is 0.9 m.", (string)run.Json["failures"].AsArray().Single());
        Assert.AreEqual(1, (double)run.Json["formation"][0]["value"], 0.01);
        Assert.EndsWith(",2,0", File.ReadLines(Path.Combine(folder, "sat1.csv")).ElementAt(1));
        var report = File.ReadAllText(Path.Combine(folder, "report.html"));
        Assert.Contains("Separations", report);
        Assert.Contains("Drift of the centroid", report);
    }
}
