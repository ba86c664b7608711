using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Laws;

namespace Fsw.Harness.Tests.FlightCode.Safety;

/// <summary>Campaign cases whose starts need most of a weak vehicle's braking, on a tilted table or beside a fast neighbour.</summary>
[TestClass]
public sealed class MovingStartTests
{
    [TestMethod]
    [DataRow(1224, new[] { 1573, 4197, 5230, 9825 })]
    [DataRow(13, new[] { 7655, 21690, 21805, 24153 })]
    [DataRow(15, new[] { 14884 })]
    public void AStartThatAStraightStopSurvivesMakesNoContact(int seed, int[] cases)
    {
        var source = ScenarioFile.Find("table");
        var campaign = new Campaign(source, ScenarioFile.Load(source) with { Seed = seed });
        foreach (var index in cases)
        {
            var drawn = campaign.CaseAt(index).Scenario;
            foreach (var noise in Enumerable.Range(0, 3))
            {
                var flight = Simulation.Fly(drawn with { DurationS = 20, Seed = drawn.Seed + noise });
                Assert.IsFalse(flight.Vehicles.Any(vehicle => vehicle.Touched), $"Case {index}, noise {noise}");
            }
        }
    }
}
