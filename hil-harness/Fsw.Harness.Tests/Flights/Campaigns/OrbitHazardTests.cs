using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Flights.Campaigns;

[TestClass]
public sealed class OrbitHazardTests
{
    private static readonly Case[] Cases = [.. Enumerable.Range(0, 60).Select(HazardDrawTests.WithHazards("orbit").CaseAt)];

    [TestMethod]
    public void TheDrawsReachTheWeakestCraftAndTheLongestLegs()
    {
        Assert.IsLessThan(1.5e-4, With("low-thrust").Min(scenario => scenario.Vehicles[0].Craft.RoughAccelerationMPerS2));
        Assert.IsGreaterThan(4000, With("long-leg").Max(scenario => scenario.Vehicles.Max(vehicle => vehicle.StartM.Length)));
    }

    [TestMethod]
    public void ACasesTextHoldsAllThatWasDrawn()
    {
        foreach (var (drawn, read) in Cases.Select(each => (each.Drawn.Scenario, each.Scenario)))
        {
            Assert.AreEqual(drawn.Disturbance, read.Disturbance);
            Assert.AreEqual(drawn.PeriodUs, read.PeriodUs);
            Assert.AreEqual(((OrbitWorld)drawn.World).Eccentricity, ((OrbitWorld)read.World).Eccentricity);
            CollectionAssert.AreEqual(drawn.Vehicles.Select(vehicle => vehicle.Craft).ToArray(), read.Vehicles.Select(vehicle => vehicle.Craft).ToArray());
        }
    }

    /// <summary>The plant shares no code with the draw's coast. A ball at the other craft's goal stands in for it.</summary>
    [TestMethod]
    public void ADrifterWouldHitACraftThatStayedAtItsGoal()
    {
        foreach (var scenario in With("drifter").Take(5))
        {
            var drifter = scenario.Vehicles.Single(vehicle => vehicle.Faults.OfType<FallingPressure>().Any());
            Obstacle[] parked = [.. scenario.Vehicles.Where(other => other != drifter).Select(other => new Obstacle(other.Waypoints[^1].PositionM, Vec3.Zero, other.Craft.RadiusM))];
            var alone = scenario with { Vehicles = [drifter], Obstacles = parked, Plan = Planning.Never, DurationS = drifter.Faults.OfType<FallingPressure>().Single().EndS };
            Assert.IsLessThan(0.05, Simulation.Fly(alone).Vehicles[0].Closest.ClearanceM, scenario.Name);
        }
    }

    [TestMethod]
    [DataRow("moving-obstacle")]
    [DataRow("drifter")]
    [DataRow("outage")]
    [DataRow("low-thrust")]
    [DataRow("long-leg")]
    [DataRow("close-goal")]
    public void CasesOfEachKindArriveWithoutContact(string kind)
    {
        foreach (var scenario in With(kind).Skip(2).Take(2))
            Assert.IsTrue(Simulation.Fly(scenario).Passed, scenario.Name);
    }

    [TestMethod]
    [DataRow(2, DisplayName = "A craft with a quick, noisy observer must dodge from a close goal")]
    [DataRow(24, DisplayName = "No wary transfer leads between the zones")]
    [DataRow(32, DisplayName = "A neighbour's transfer comes on too fast for this craft's filter")]
    [DataRow(216, DisplayName = "The orbit bends a drifter onto a parked craft")]
    [DataRow(225, DisplayName = "A drifter gets its gas back where it cannot hover")]
    [DataRow(277, DisplayName = "The first search fails, and the way to the track is long")]
    public void TheHardestCasesOfWeakCraftArriveWithoutContact(int index)
    {
        var source = ScenarioFile.Find("orbit");
        var scenario = ScenarioFile.Load(source);
        var campaign = new Campaign(source, scenario with { Seed = 4321, Dispersions = scenario.Dispersions with { Hazards = true } });

        var result = Simulation.Fly(campaign.CaseAt(index).Scenario);

        Assert.IsTrue(result.Passed, string.Join(' ', result.Vehicles.Select(vehicle => $"{vehicle.Closest?.ClearanceM} m clear, arrives at {vehicle.ArrivalS} s.")));
    }

    private static Scenario[] With(string kind)
    {
        Scenario[] scenarios = [.. Cases.Where(each => each.Drawn.Hazards.Any(drawn => drawn.Name == kind)).Select(each => each.Scenario)];
        Assert.IsGreaterThan(9, scenarios.Length, kind);
        return scenarios;
    }
}
