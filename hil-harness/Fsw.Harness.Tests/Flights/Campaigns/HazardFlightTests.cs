using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Laws;
using Fsw.Harness.Tests.FlightCode.Safety;

namespace Fsw.Harness.Tests.Flights.Campaigns;

/// <summary>The hardest cases that campaigns have found.</summary>
[TestClass]
public sealed class HazardFlightTests
{
    [TestMethod]
    [DataRow("outage", 18, DisplayName = "Blind at speed, with turned markers")]
    [DataRow("outage", 173, DisplayName = "Blind just after a hard stop on a steep table")]
    [DataRow("outage", 1105, DisplayName = "Blind beside an obstacle")]
    [DataRow("moving-obstacle", 4, DisplayName = "Overtaken between a lane and a body")]
    [DataRow("moving-obstacle", 305, DisplayName = "Met head on, on the way to a close goal")]
    [DataRow("stuck-jet", 132, DisplayName = "Along an edge, with turned markers")]
    [DataRow("stuck-jet", 418, DisplayName = "Stuck near an edge, with turned markers")]
    public void ItIsFlownWithoutContact(string kind, int index)
    {
        var source = ScenarioFile.Find("table");
        source = source with { Text = $"{source.Text}\n[campaign]\nhazards = true\nhazard_kinds = ['{kind}', 'markers', 'close-goal']\n" };
        var flown = new Campaign(source, ScenarioFile.Load(source)).CaseAt(index);

        Assert.AreEqual(kind, flown.Drawn.Hazards[^1].Name);
        new Watched(flown.Scenario).AssertPassed();
    }

    [TestMethod]
    [DataRow(7002, 958, false, DisplayName = "On-off valves, and a passage a centimetre wide by the edge")]
    [DataRow(7002, 2506, false, DisplayName = "The same between two obstacles")]
    [DataRow(7002, 18074, false, DisplayName = "A parked vehicle that was taken for a drifter")]
    [DataRow(7001, 3891, true, DisplayName = "A drifter that believes it has stopped")]
    [DataRow(7001, 6526, true, DisplayName = "The same, from 6 cm")]
    public void ACaseOfTheTableIsFlown(int seed, int index, bool hazards)
    {
        var source = ScenarioFile.Find("table");
        var table = ScenarioFile.Load(source);

        new Watched(new Campaign(source, table with { Seed = seed, Dispersions = table.Dispersions with { Hazards = hazards } }).CaseAt(index).Scenario).AssertPassed();
    }
}
