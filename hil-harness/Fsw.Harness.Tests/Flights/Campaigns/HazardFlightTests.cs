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
}
