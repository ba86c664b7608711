using Fsw.Harness.Device.Bench;
using Fsw.Harness.Device.Bench.Counting;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Device.Bench;

[TestClass]
public sealed class BoardLoadTests
{
    [TestMethod]
    public void ALoadGrowsWithTheScenariosBodies()
    {
        Scenario Among(int near) => new ObstacleRing(near, 0).Scenario(Law.TerminalSmc);
        Assert.IsGreaterThan(BoardLoad.Of(Among(0)).FlightCodeUnits, BoardLoad.Of(Among(16)).FlightCodeUnits);
    }

    [TestMethod]
    public void AFlightTooShortForAFaultIsStillCountedWithOne()
    {
        var scenario = ScenarioFile.Parse(CountingTests.Lone) with { DurationS = 1 };
        var worst = CountedFlight.Of(FaultFlights.Of(scenario)).ToDictionary(each => each.Flight.Name, each => each.Il.Worst);
        Assert.IsGreaterThan(worst[FaultFlights.AsWritten] + 100, worst[CostFlight.StuckJet]);
    }

    [TestMethod]
    [DataRow(5, false)]
    [DataRow(40, true)]
    public void CheckGivesTheShareOfThePeriodAndWarnsIfItIsOver(int rateHz, bool warns)
    {
        using var scratch = new ScratchFolder();
        var check = Tool.Call("check", scratch.Write("s.toml", $"rate_hz = {rateHz}\n{CountingTests.Lone}"), "--json");
        var board = check.Json["board"];
        Assert.AreEqual(((int)board["flight_code_units"] + 1250) * 18e-6 * rateHz, (double)board["period_share"], 1e-3);
        Assert.AreEqual((0, warns), (check.Status, check.Error.Contains("does not fit the period")));
    }
}
