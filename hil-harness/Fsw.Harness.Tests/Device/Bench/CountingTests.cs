using Fsw.Harness.Device.Bench.Counting;
using Fsw.Harness.Device.Nano;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Laws;
using Fsw.Harness.Tests.Device.Nano;
using Fsw.NanoDriver;

namespace Fsw.Harness.Tests.Device.Bench;

[TestClass]
public sealed class CountingTests
{
    public const string Lone = """
        duration_s = 30
        world = { kind = "table", size_m = [6, 6] }
        vehicle = [{ start_m = [-1, 0], goal_m = [-1, 1] }]
        """;

    [TestMethod]
    public void TheCountedCopyFliesTheSameBitsAndCountsTheSameTwice()
    {
        var flight = CostFlight.All().First(each => each.Group == CostFlight.Shove).Record(default).Single();
        var units = CountedCore.Shared.Count(flight);
        CollectionAssert.AreEqual(units, CountedCore.Shared.Count(flight));
        Assert.AreEqual(units[200], CountedCore.Shared.Profile(flight, flight.Cycles[200]).Sum(part => part.Units), 0.01 * units[200]);

        // So the counts above did compare every cycle.
        flight.Cycles[^1] = flight.Cycles[^1] with { Checksum = flight.Cycles[^1].Checksum ^ 1 };
        Assert.ThrowsExactly<InvalidOperationException>(() => CountedCore.Shared.Count(flight));
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("obstacle = [{ position_m = [0.5, 0], radius_m = 0.3 }]")]
    public void AScenariosShoveMakesTheFilterBrake(string obstacle)
    {
        var flights = FaultFlights.Of(ScenarioFile.Parse($"{Lone}\n{obstacle}")).ToDictionary(each => each.Group, each => each.Scenario);
        Assert.AreEqual(0, Simulation.Fly(flights[FaultFlights.AsWritten]).Vehicles[0].AvoidingS);
        Assert.IsGreaterThan(0, Simulation.Fly(flights[CostFlight.Shove]).Vehicles[0].AvoidingS);
    }

    [TestMethod]
    public void InstructionsBecomeUnitsLessTheCostOfAMark()
    {
        // A mark is 100 instructions and a unit 200.
        long[] stretches = [999_999, 100, 7, 100 + 200 * Protocol.UnitTurns, 7, 60_100, 7, 100_100, 999];
        string[] lines = [.. stretches.SelectMany(total => new[] { "summary: 5", $"totals: {total}" })];
        Assert.AreEqual("300 500", string.Join(' ', Callgrind.Units(lines, cycles: 2)));
        Assert.Contains("symbols", Assert.ThrowsExactly<InputException>(() => Callgrind.Units(lines[..2], cycles: 0)).Message);
    }

    [TestMethod]
    public void TheCountOfIlIsNearTheInterpretersInstructions()
    {
        using var nano = new Interpreter();
        var flight = CostFlight.All().First(each => each.Group == CostFlight.Shove) with { MaxCycles = 100 };
        var count = InterpreterCount.Of(CountedFlight.Of([flight]), nano.Driver);
        var counted = count.Flights.Single();
        if (count.WhyTimed is not null)
        {
            Assert.IsGreaterThan(0, counted.Timed.Worst);
            Assert.Inconclusive(count.WhyTimed);
        }

        Assert.AreEqual(counted.Instructions.Mean, counted.Il.Mean, 0.05 * counted.Il.Mean);
        Assert.AreEqual(counted.Instructions.Worst, counted.Il.Worst, 0.05 * counted.Il.Worst);
    }
}
