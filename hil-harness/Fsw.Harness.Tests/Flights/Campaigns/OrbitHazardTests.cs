using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Runs;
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

    private static Scenario[] With(string kind)
    {
        Scenario[] scenarios = [.. Cases.Where(each => each.Drawn.Hazards.Any(drawn => drawn.Name == kind)).Select(each => each.Scenario)];
        Assert.IsGreaterThan(9, scenarios.Length, kind);
        return scenarios;
    }
}
