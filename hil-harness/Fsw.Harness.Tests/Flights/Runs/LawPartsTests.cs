using Fsw.Harness.Laws;

namespace Fsw.Harness.Tests.Flights.Runs;

/// <summary>Each part of the law has a flight that fails without it.</summary>
[TestClass]
public sealed class LawPartsTests
{
    private const string StrongSwell = """
        duration_s = 600
        tolerance_m = 0.012
        [world]
        kind = "orbit"
        [disturbance]
        amplitude_m_s2 = 0.01
        rate_rad_s = 0.05
        phase_deg = [0, 90, 0]
        [[vehicle]]
        start_m = [0, 0, 0]
        goal_m = [0, 0, 0]

        """;

    [TestMethod]
    public void AdaptiveBoundHoldsAgainstADisturbanceThatTheFixedGainCannot()
    {
        Assert.IsLessThan(0.012, Flight.Of(StrongSwell).WorstErrorFrom(300));
        Assert.IsGreaterThan(0.018, Flight.Of(StrongSwell + "[gains]\neta = 0").WorstErrorFrom(300));
    }

    [TestMethod]
    public void WithoutAntiWindupTheOrbitExperimentNeverSettles()
    {
        var result = new Flight(ScenarioFile.Load("orbit") with { Safety = false, Gains = new() { AntiWindup = false } }).Result;

        Assert.IsFalse(result.Passed);
        Assert.IsGreaterThan(1, result.Vehicles.Max(vehicle => vehicle.FinalErrorM));
        Assert.IsGreaterThan(30, result.Vehicles.Max(vehicle => vehicle.DeltaVMPerS));
    }

    [TestMethod]
    [DataRow("[0, 0, 150]", "[0, 0, -150]")]
    [DataRow("[150, 0, 0]", "[-150, 0, 0]")]
    [DataRow("[100, 0, 100]", "[-100, 0, -100]")]
    public void SwirlTakesACraftRoundAnObstacleDeadAhead(string start, string goal) =>
        Assert.IsTrue(Flight.Of($"[world]\nkind = 'orbit'\n[[vehicle]]\nstart_m = {start}\ngoal_m = {goal}\n[[obstacle]]\nposition_m = [0, 0, 0]").Result.Passed);
}
