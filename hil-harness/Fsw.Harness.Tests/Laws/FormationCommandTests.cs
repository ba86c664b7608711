using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Laws;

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
    [DataRow("[campaign]\nbraking = 0.5", "cases keep the scenario's starts")]
    [DataRow("[pursuit]\nresponse_s = 0.01", "response_s")]
    [DataRow("[gains]\nmax_speed_m_s = 0.05\ndamping_per_s = 2", "has no effect under a formation law. This one's settings are in [pursuit].")]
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
    }

    [TestMethod]
    [DataRow("pursuit-linear")]
    [DataRow("pursuit-table")]
    [DataRow("tracking-noncooperative")]
    [DataRow("tracking-table")]
    [DataRow("consensus")]
    public void ACampaignDrawsTheHardwareAndKeepsTheFormation(string name)
    {
        var campaign = Campaign.Load(name);
        var (own, first, second) = (campaign.Scenario, campaign.CaseAt(0).Scenario, campaign.CaseAt(1).Scenario);
        static object[] Layout(Scenario scenario) =>
        [
            scenario.DurationS, scenario.EndAfterHoldS, .. scenario.Obstacles,
            .. scenario.Vehicles.Select(vehicle => (vehicle.StartM, vehicle.StartVelocityMPerS, vehicle.Craft.RadiusM, vehicle.Waypoints.Single().PositionM)),
        ];

        CollectionAssert.AreEqual(Layout(own), Layout(first));
        Assert.AreNotEqual(first.Seed, second.Seed);
        Assert.AreNotEqual(first.Sensing.LatencyS, second.Sensing.LatencyS);
        Assert.AreEqual(name == "consensus", first.Vehicles[1].Errors.Factor == own.Vehicles[1].Errors.Factor, "The paper's craft know their thrust exactly.");
        campaign.Check(0);
    }

    [TestMethod]
    [DataRow("1.1", 0)]
    [DataRow("0.9", 2)]
    public void ACampaignCountsAMissedRequirementAsAFailure(string separationM, int failed)
    {
        var path = _scratch.Write("s.toml", Pair + $"[pursuit]\nring_radius_m = 0.5\nmax_separation_m = {separationM}");

        var campaign = Tool.Call("campaign", path, "--runs", "2", "--out", _scratch.PathOf("out"), "--json");

        Assert.AreEqual((Math.Sign(failed), failed), (campaign.Status, (int)campaign.Json["failed"]));
        Assert.IsTrue(campaign.Json["first_failures"].AsArray().All(run => ((string)run["failures"]).StartsWith("Widest separation", StringComparison.Ordinal)));
    }

    [TestMethod]
    public void CheckShowsWhoPursuesWhomAndWarnsOfAnObstacleOnTheRing()
    {
        var check = Tool.Call("check", _scratch.Write("s.toml", Pair + "[[obstacle]]\nposition_m = [0.4, 0]\nradius_m = 0.1"), "--json").Json;

        Assert.AreEqual("sat1", (string)check["vehicles"][1]["formation"]["pursues"]);
        Assert.AreEqual("max_speed_m_s observer_rad_s heading_rad_s", string.Join(' ', check["vehicles"][1]["gains"].AsObject().Select(gain => gain.Key)));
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
