using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Tests.Flights.Runs;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Ground;

[TestClass]
public sealed class NoTuningTests
{
    [TestMethod]
    [DataRow("atmos")]
    [DataRow("stanford")]
    [DataRow("kentucky")]
    [DataRow("spot")]
    public void EveryBuiltInVehicleFliesTheTableExperiment(string model)
    {
        var flight = Flight.Of(BuiltIns.Find("table").Text.Replace("\"reference\"", $"\"{model}\"").Replace("rate_hz = 10", ""));

        Assert.IsTrue(flight.Result.Passed);
        Assert.IsLessThan(0.005, flight.WorstErrorFrom(130));
    }

    [TestMethod]
    [DataRow(0.001, 10, 300)]
    [DataRow(0.02, 1, 300)]
    [DataRow(0.02, 50, 5)]
    [DataRow(1, 10, 3000)]
    public void OrbitalCraftOfAnyThrustRateAndRangeArriveInTheDefaultTime(double accelerationMPerS2, int rateHz, double rangeM)
    {
        var result = Simulation.Fly(ScenarioFile.Parse($"""
            rate_hz = {rateHz}
            [world]
            kind = "orbit"
            [[vehicle]]
            max_acceleration_m_s2 = {accelerationMPerS2}
            start_m = [0, {rangeM}, 0]
            goal_m = [0, 0, 0]
            [[obstacle]]
            position_m = [0, {rangeM / 2}, {rangeM / 50}]
            radius_m = {rangeM / 8}
            """));

        Assert.IsTrue(result.Passed, result.Vehicles[0].ToString());
    }

    [TestMethod]
    public void SixteenVehiclesPassThirtyTwoObstacles()
    {
        var vehicles = Enumerable.Range(0, 16).Select(i => $"[[vehicle]]\nstart_m = [{1.5 * i - 11.25}, -3]\ngoal_m = [{1.5 * i - 11.25}, 3]\n");
        var obstacles = Enumerable.Range(0, 32).Select(i => $"[[obstacle]]\nposition_m = [{1.5 * (i / 2) - 11.1 - 0.4 * (i % 2)}, {2 * (i % 2) - 1}]\nradius_m = 0.15\n");

        Assert.IsTrue(Simulation.Fly(ScenarioFile.Parse($"[world]\nkind = 'table'\nsize_m = [26, 8]\n{string.Concat(vehicles)}{string.Concat(obstacles)}")).Passed);
    }

    [TestMethod]
    public void ReferenceAuthorityIsTwoJetsAtTheDutyCap()
    {
        var authority = FlightPlan.For(ScenarioFile.Parse(Samples.Table))[0].Authority;

        Assert.AreEqual(2 * 0.5 * 0.819 / 18, authority.PushMPerS2, 2e-4);
        Assert.AreEqual(4 * 0.5 * 0.12 * 0.819 / 0.30, authority.TurnRadPerS2, 2e-3);
    }

    [TestMethod]
    public void JetsThatCannotPushEveryWayAreRefused()
    {
        using var folder = new ScratchFolder();
        folder.Write("puck.toml", Samples.Puck);
        var scenario = ScenarioFile.Load(folder.Write("one.toml", Samples.Table + "model = 'puck.toml'"));

        Assert.Contains("cannot push towards", Samples.Refusal(() => FlightPlan.For(scenario)));
    }

    [TestMethod]
    public void AGainBeyondTheFlightCodesRangeIsRefusedByName() =>
        Assert.Contains("beta is outside", Samples.Refusal(() => FlightPlan.For(ScenarioFile.Parse(Samples.Table + "[gains]\nbeta = 1e8"))));
}
