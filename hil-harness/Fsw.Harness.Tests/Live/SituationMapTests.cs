using Fsw.Harness.Flights.Cycle;
using Fsw.Harness.Laws;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Live;

[TestClass]
public class SituationMapTests
{
    /// <summary>Obstacles 2 and 3 shut off the corner at (3, 3), and obstacle 4 has moved a metre by the time of the test.</summary>
    private const string Room = """
        world = { kind = "table" }
        vehicle = [{ name = "a", start_m = [-2, -2], goal_m = [-2, -1] }, { name = "b", start_m = [2, -2], goal_m = [2, -1] }]
        obstacle = [
            { position_m = [0, -1], radius_m = 0.5 }, { position_m = [1.4, 2.4], radius_m = 0.6 }, { position_m = [2.4, 1.4], radius_m = 0.6 },
            { position_m = [-2, 2], velocity_m_s = [0.01, 0], radius_m = 0.1 },
        ]
        """;

    private const long NowUs = 100_000_000;

    [TestMethod]
    [DataRow(-1, 0.5, null)]
    [DataRow(-2, -1, null)]
    [DataRow(-2, 2, null)]
    [DataRow(-1, 2, "is in the keep-out zone of obstacle 4")]
    [DataRow(0.55, -1, "is in the keep-out zone of obstacle 1")]
    [DataRow(2.2, -2, "is in the keep-out zone of b")]
    [DataRow(2.2, -1, "is too near the goal of b")]
    [DataRow(-2.95, 0, "would put its rim off the table")]
    [DataRow(0, 1e300, "is off the table")]
    [DataRow(2.6, 2.6, "leave no way")]
    public void AGoalIsRefusedWhereTheVehicleCannotBe(double xM, double yM, string cause)
    {
        var objection = ChartOf(ScenarioFile.Parse(Room)).ObjectionToGoal(0, new(xM, yM), NowUs);

        if (cause is null)
            Assert.IsNull(objection);
        else
            Assert.Contains(cause, objection ?? "");
    }

    [TestMethod]
    public void ATargetCountsAsAnObstacleAndAPlaceGrowsOld()
    {
        var map = ChartOf(ScenarioFile.Parse("""
            law = "tracking"
            world = { kind = "table" }
            target = { position_m = [1, 0], radius_m = 0.1 }
            vehicle = [{ start_m = [0, 0], offset_m = [-1, 0] }]
            """));

        Assert.AreEqual(0.75, map.ClearanceM(0).Value, 1e-9);
        Assert.AreEqual((false, true), (map.IsPlaceOld(0, NowUs), map.IsPlaceOld(0, NowUs + 5_000_000)));
    }

    [TestMethod]
    public void ClearanceIsToTheNearestRim()
    {
        var scenario = ScenarioFile.Parse(Room);

        Assert.AreEqual(Math.Sqrt(5) - 0.5 - scenario.Vehicles[0].Craft.RadiusM, ChartOf(scenario).ClearanceM(0).Value, 1e-9);
    }

    private static SituationMap ChartOf(Scenario scenario)
    {
        var links = new GroundStation(scenario, session: 1).Links;
        foreach (var link in links)
            link.Pose(new(NowUs / 1e6, link.Plan.Vehicle.StartM, default, 0, 0));
        var map = new SituationMap(scenario, links);
        map.Update(NowUs, zeroUs: 0);
        return map;
    }
}
