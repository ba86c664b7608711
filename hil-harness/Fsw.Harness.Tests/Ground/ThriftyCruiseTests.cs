using Fsw.Harness.Flights.Forecasts;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Ground;

[TestClass]
public sealed class ThriftyCruiseTests
{
    /// <summary>The optimum is one burn to L/T and one to stop. The noise may cost a fixed amount more, which holding still for as long must keep within.</summary>
    [TestMethod]
    [DataRow(2, 100, 0.0141)]
    [DataRow(2, 150, 0.0230)]
    [DataRow(4, 150, 0.0230)]
    [DataRow(4, 300, 0.0599)]
    public void AStraightLegIsNearTheOptimum(int lengthM, int durationS, double noiseMPerS)
    {
        double DeltaVMPerS(string plan, int goalM)
        {
            var result = Simulation.Fly(ScenarioFile.Parse($$"""
                plan = "{{plan}}"
                duration_s = {{durationS}}
                world = { kind = "table", size_m = [6, 6] }
                vehicle = [{ start_m = [-2, 0], goal_m = [{{goalM - 2}}, 0] }]
                """));
            Assert.IsTrue(result.Passed);
            return result.Vehicles[0].DeltaVMPerS;
        }

        var (thriftyMPerS, usualMPerS, holdingMPerS) = (DeltaVMPerS("fuel", lengthM), DeltaVMPerS("never", lengthM), DeltaVMPerS("fuel", 0));

        Assert.IsLessThan(noiseMPerS, holdingMPerS);
        Assert.IsInRange(0.9, 1.4, thriftyMPerS / (2.0 * lengthM / durationS + noiseMPerS));
        Assert.IsLessThan(0.5 * usualMPerS, thriftyMPerS);
    }

    [TestMethod]
    public void TheWayRoundAnObstacleAndTheMostHurriedLegSetTheSpeed()
    {
        const string Leg = "vehicle = [{ start_m = [-1.5, 0], goal_m = [1.5, 0] }]";
        var small = SpeedMPerS(Fuel($"{Leg}\nobstacle = [{{ position_m = [0, 0], radius_m = 0.1 }}]"));
        var large = Fuel($"{Leg}\nobstacle = [{{ position_m = [0, 0], radius_m = 0.9 }}]");
        var hurried = Fuel("vehicle = [{ start_m = [-1.5, 0], waypoint = [{ t_s = 0, position_m = [1.5, 0] }, { t_s = 100, position_m = [1.5, 1] }] }]");

        Assert.IsGreaterThan(1.15 * small, SpeedMPerS(large));
        Assert.IsGreaterThan(3.0 / 100, SpeedMPerS(hurried));
        Assert.IsTrue(Simulation.Fly(large).Passed);
        Assert.IsTrue(Simulation.Fly(hurried).Passed);
    }

    [TestMethod]
    [DataRow("start_m = [-2, 0], goal_m = [2, 0] }]\nobstacle = [{ position_m = [0, 2], velocity_m_s = [0, -0.01], radius_m = 0.2 }]")]
    [DataRow("start_m = [-2, 0], waypoint = [{ t_s = 0, position_m = [2, 0] }, { t_s = 10, position_m = [2, 1] }] }]")]
    public void AMovingObstacleOrALackOfTimeKeepsTheUsualSpeed(string rest)
    {
        var scenario = Fuel($"vehicle = [{{ {rest}");

        Assert.AreEqual(SpeedMPerS(scenario with { Plan = Planning.WhenNeeded }), SpeedMPerS(scenario));
    }

    [TestMethod]
    public void AForecastOfAnotherDurationFliesAtTheSameSpeed()
    {
        var scenario = Fuel("vehicle = [{ start_m = [-2, 0], goal_m = [2, 0] }]");

        Assert.AreEqual(SpeedMPerS(scenario), SpeedMPerS(Forecast.AsKnown(scenario) with { DurationS = 30 }));
    }

    private static Scenario Fuel(string rest) => ScenarioFile.Parse($"plan = 'fuel'\nduration_s = 300\nworld = {{ kind = 'table', size_m = [6, 6] }}\n{rest}");

    private static double SpeedMPerS(Scenario scenario) => FlightPlan.For(scenario)[0].Configuration.Gains.MaxSpeedMPerS;
}
