using Fsw.Core.Link;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.FlightCode.Safety;

[TestClass]
public sealed class MovingObstacleTests
{
    [TestMethod]
    [DataRow("reference", 0.1, 0)]
    [DataRow("stanford", 0.2, 0)]
    [DataRow("kentucky", 0.1, 0.1)]
    [DataRow("atmos", 0.3, -0.1)]
    public void OneThatIsFasterThanTheVehicleIsSidestepped(string model, double speedMPerS, double offsetM)
    {
        var obstacle = Obstacle(new(-1 - 25 * speedMPerS, offsetM), 0.4) + $"velocity_m_s = [{speedMPerS}, 0]";
        var toml = $"duration_s = 150\nworld = {{ kind = 'table' }}\n{Vehicle(Vec3.Zero, Vec3.Zero, $"model = '{model}'")}{obstacle}";

        Fly(toml).AssertPassed();
        Assert.IsTrue(Fly($"plan = 'never'\n{toml}").AssertPassed().Seen.HasFlag(Status.Avoiding));
    }

    [TestMethod]
    [DataRow("[0, -300, 0]", "[0, 0.5, 0]")]
    [DataRow("[0, 0, 190]", "[0, 0, -0.3]")]
    [DataRow("[-300, 5, 0]", "[2, 0, 0]")]
    public void InOrbitTooHoweverNearItStarts(string positionM, string velocityMPerS) => Fly($$"""
        duration_s = 1800
        world = { kind = 'orbit' }
        vehicle = [{ start_m = [0, 0, 0], goal_m = [0, 0, 0] }]
        obstacle = [{ position_m = {{positionM}}, velocity_m_s = {{velocityMPerS}} }]
        """).AssertPassed();
}
