using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Laws;

namespace Fsw.Harness.Tests.Flights.Runs;

[TestClass]
internal sealed class PaperExperimentTests
{
    internal static void AssertOrbitTargets(Flight flight)
    {
        var nearestM = flight.Samples.Min(sample => flight.Scenario.Obstacles.Min(obstacle => (sample.State.PositionM - obstacle.PositionM).Length));
        Assert.IsGreaterThan(50, nearestM);
        Assert.IsLessThanOrEqualTo(0.005, flight.WorstErrorFrom(1000));
        Assert.IsLessThanOrEqualTo(7.5, flight.Result.Vehicles.Max(vehicle => vehicle.DeltaVMPerS));
        Assert.IsTrue(flight.Result.Passed);
    }

    internal static void AssertTableTargets(Flight flight)
    {
        Assert.IsTrue(flight.Result.Passed);
        Assert.IsLessThanOrEqualTo(0.020, flight.WorstErrorFrom(80));
        Assert.IsLessThanOrEqualTo(0.003, flight.WorstErrorFrom(120));
        Assert.IsLessThanOrEqualTo(double.DegreesToRadians(2), flight.From(120).Max(sample => sample.HeadingErrorRad));
        Assert.IsLessThanOrEqualTo(20, flight.Result.Vehicles.Max(vehicle => vehicle.TransitValveSeconds));
    }

    [TestMethod]
    public void OrbitMeetsItsTargetsOverTwentySeeds()
    {
        // A little under the least variation of any first-order tuning that holds 5 mm: see the next test.
        foreach (var flight in Flight.OverTwentySeeds("orbit"))
        {
            AssertOrbitTargets(flight);
            Assert.IsLessThan(30 / 10.0, flight.Result.Vehicles.Max(vehicle => vehicle.ControlVariationMPerS2));
        }
    }

    [TestMethod]
    [DataRow(11, 0)]
    [DataRow(9, 0.025)]
    [DataRow(6.5, 0.05)]
    [DataRow(4, 0.075)]
    [DataRow(1.5, 0.1)]
    public void FirstOrderLawStillMissesFiveMillimetresWithAVariationOfThirty(double lambda1, double lambda2)
    {
        var flight = new Flight(ScenarioFile.Load("orbit") with { Law = Law.FirstOrderSmc, Gains = new() { Lambda1PerS = lambda1, Lambda2 = lambda2 } });

        Assert.IsGreaterThan(0.005, flight.WorstErrorFrom(1000));
        Assert.IsGreaterThan(30, flight.Result.Vehicles.Min(vehicle => vehicle.ControlVariationMPerS2));
    }

    [TestMethod]
    public void TableMeetsItsTargetsOverTwentySeeds()
    {
        foreach (var flight in Flight.OverTwentySeeds("table"))
            AssertTableTargets(flight);
    }

    [TestMethod]
    public void PrintedGainsLeaveEveryCraftHundredsOfMetresShort()
    {
        var result = Simulation.Fly(ScenarioFile.Load("orbit-as-printed"));

        Assert.IsFalse(result.Passed);
        Assert.IsGreaterThan(190, result.Vehicles.Min(vehicle => vehicle.FinalErrorM));
    }

    [TestMethod]
    [DataRow("orbit-leo", Law.TerminalSmc)]
    [DataRow("reconfigure", Law.TerminalSmc)]
    [DataRow("table", Law.FirstOrderSmc)]
    [DataRow("orbit", Law.FirstOrderSmc)]
    public void OtherBuiltInFlightsPass(string name, Law law) => Assert.IsTrue(Simulation.Fly(ScenarioFile.Load(name) with { Law = law }).Passed);

    [TestMethod]
    public void ReconfigurationHoldsEachShapeBeforeTheNext()
    {
        var flight = new Flight(ScenarioFile.Load("reconfigure"));
        var lastSeconds = flight.Samples.Where(sample => sample.State.TimeS is > 85 and < 89.9 or > 155 and < 159.9 or > 235).ToArray();

        Assert.IsLessThan(0.02, lastSeconds.Max(sample => sample.ErrorM));
        Assert.IsLessThan(double.DegreesToRadians(2), lastSeconds.Max(sample => sample.HeadingErrorRad));
    }
}
