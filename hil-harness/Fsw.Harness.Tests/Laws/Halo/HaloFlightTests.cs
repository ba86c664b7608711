using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Laws;
using Fsw.Harness.Laws.Halo;
using Fsw.Harness.Laws.Halo.Dynamics;
using Fsw.Harness.Laws.Halo.Planning;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Flights.Runs;

namespace Fsw.Harness.Tests.Laws.Halo;

[TestClass]
internal sealed class HaloFlightTests
{
    private const double DayS = 86_400;

    private const string Wide = """
        world = { kind = "halo" }
        vehicle = [{ start_km = [50000, 0, 0], goal_km = [100000, 0, 0], max_acceleration_m_s2 = 0.02 }]
        """;

    [TestMethod]
    public void TheResizeIsWithinAMetreByDayTenForAHundredthOfAMetrePerSecond()
    {
        var flight = new Flight(ScenarioFile.Load("halo-resize"));

        Assert.IsTrue(flight.Result.Passed);
        Assert.AreEqual(1000, flight.WorstErrorFrom(0), 1e-3);
        Assert.IsLessThan(1, flight.WorstErrorFrom(10 * DayS));
        foreach (var vehicle in flight.Result.Vehicles)
        {
            Assert.AreEqual(0.01, vehicle.DeltaVMPerS, 0.0005);
            Assert.AreEqual(Math.Sqrt(3) * 1000 - 10, vehicle.Closest.ClearanceM, 0.01);
            Assert.IsEmpty(vehicle.Failsafes);
        }
    }

    [TestMethod]
    [DataRow("halo-rotate", Law.RecedingHorizon)]
    [DataRow("halo-slew", Law.LinearQuadratic)]
    [DataRow("halo-combined", Law.RecedingHorizon)]
    public void TheOthersArriveAndPassAboutAsFarApartAsOnStraightLines(string name, Law law)
    {
        var scenario = ScenarioFile.Load(name).WithLaw(law) with { DurationS = 13 * DayS };
        var result = Simulation.Fly(scenario);
        var straightM = (
            from one in scenario.Vehicles
            from other in scenario.Vehicles.Except([one])
            from part in Enumerable.Range(0, 101)
            select ((one.StartM - other.StartM) * (100 - part) + (one.Waypoints[0].PositionM - other.Waypoints[0].PositionM) * part).Length / 100).Min();

        Assert.IsTrue(result.Passed);
        Assert.AreEqual(straightM - 10, result.Vehicles.Min(vehicle => vehicle.Closest.ClearanceM), 0.01 * straightM);
    }

    [TestMethod]
    public void InAWideFormationOnlyTheNonlinearLawArrives()
    {
        var (nonlinear, linear) = (Simulation.Fly(ScenarioFile.Parse(Wide)), Simulation.Fly(ScenarioFile.Parse(Wide).WithLaw(Law.LinearQuadratic)));

        Assert.IsLessThan(50, nonlinear.Vehicles[0].FinalErrorM);
        Assert.IsGreaterThan(10_000, linear.Vehicles[0].FinalErrorM);
    }

    [TestMethod]
    public void CraftThatSwapPlacesTouchOnlyWithoutTheSafetyFilter()
    {
        var swap = ScenarioFile.Parse("""
            world = { kind = "halo" }
            vehicle = [{ start_km = [0, 0, 1], goal_km = [0, 0, -1], radius_m = 50 }, { start_km = [0, 0, -1], goal_km = [0, 0, 1], radius_m = 50 }]
            """);

        Assert.IsTrue(Simulation.Fly(swap with { Safety = false }).Vehicles.All(vehicle => vehicle.Touched));
        Assert.IsTrue(Simulation.Fly(swap).Passed);
    }

    [TestMethod]
    public void WhenUpdatesFailTheLastGoodPlanStands()
    {
        var scenario = ScenarioFile.Load("halo-resize");
        var failing = new FailingAfterTheFirst((HaloFormation)scenario.Formation);
        var flight = new Flight(scenario with { Formation = failing, DurationS = 8 * DayS });

        foreach (var sample in flight.Samples.Where(sample => sample.Vehicle == 0))
            Assert.IsLessThan(6, (sample.State.PositionM - failing.Only[0].StateAt(sample.State.TimeS / DayS).Position * 1000).Length, $"at {sample.State.TimeS} s");
        Assert.AreEqual("The optimiser did not converge in 80 of 81 updates for sat1, first on day 0.1. Meanwhile the last good plan stood.", flight.Result.Warnings[0]);
        Assert.AreEqual(240, flight.Result.Formation.Single(figure => figure.Key == "failed_updates").Value);
    }

    [TestMethod]
    public void WithNoPlanAtAllACraftHoldsStill()
    {
        var flight = Flight.Of($"duration_days = 3\nguidance = {{ max_iterations = 1 }}\n{Wide}");

        Assert.IsFalse(flight.Result.Passed);
        Assert.EndsWith("It never had a plan, and held still.", flight.Result.Warnings.Single());
        Assert.IsLessThan(20_000, flight.Samples.Max(sample => (sample.State.PositionM - new Vec3(5e7, 0)).Length), "Adrift it would go 700 km.");
    }

    private sealed record FailingAfterTheFirst(HaloFormation Real) : FormationLaw
    {
        public OptimalPlan[] Only { get; } = new OptimalPlan[Real.GoalsM.Count];

        public override Vec3 PlannedGoalM(int vehicle) => Real.PlannedGoalM(vehicle);

        public override void Configure(Scenario scenario, int vehicle, Core.Setup.Configuration configuration) => Real.Configure(scenario, vehicle, configuration);

        public override FormationFlight Begin(FormationGround ground) => new HaloFlight(Real, ground, vehicle => new Once(this, vehicle));

        private sealed class Once(FailingAfterTheFirst owner, int vehicle) : IPlanner
        {
            public OptimalPlan Replan(double day, Motion state) =>
                owner.Only[vehicle] is null ? owner.Only[vehicle] = owner.Real.PlannerFor(Law.RecedingHorizon, vehicle).Replan(day, state) : null;
        }
    }
}
