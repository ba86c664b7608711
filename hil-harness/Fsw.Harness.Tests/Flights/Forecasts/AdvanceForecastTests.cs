using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.Flights.Forecasts;

[TestClass]
public sealed class AdvanceForecastTests : IDisposable
{
    private static readonly string BehindAWall = "world = { kind = 'table' }\n" + Vehicle(new(-0.5, 0), new(0.5, 0))
        + string.Concat(Enumerable.Range(-5, 11).Select(i => Obstacle(new(0, 0.4 * i), 0.2)));

    private readonly ScratchFolder _folder = new();

    [TestMethod]
    public void TheDefaultDurationAllowsForADetour()
    {
        var run = Call("run", BehindAWall);

        Assert.AreEqual((0, ""), (run.Status, run.Error));
        Assert.IsGreaterThan(110, (double)run.Json["vehicles"][0]["arrival_s"]);
    }

    [TestMethod]
    public void AGivenDurationThatIsTooShortIsKeptAndWarnedOf()
    {
        var run = Call("run", "duration_s = 110\n" + BehindAWall);

        Assert.AreEqual((1, 110), (run.Status, (double)run.Json["duration_s"]));
        Assert.Contains("The flight needs about", run.Error);
    }

    [TestMethod]
    [DataRow("check")]
    [DataRow("run")]
    public void AnObstacleThatCannotBeDodgedIsWarnedOf(string command) => Assert.Contains(
        "The forecast has 'sat1' meet",
        Call(command, $"duration_s = 60\nworld = {{ kind = 'table', size_m = [4, 1] }}\n{Vehicle(default, default)}{Obstacle(new(-2, 0), 0.5)}velocity_m_s = [0.1, 0]").Error);

    [TestMethod]
    public void OneThatThePlanDodgesIsWarnedOfOnlyWithoutThePlan()
    {
        var toml = $"duration_s = 120\nworld = {{ kind = 'table' }}\n{Vehicle(new(0, 2.7), new(0, 2.7))}{Obstacle(new(-3, 2.6), 0.4)}velocity_m_s = [0.06, 0]";

        Assert.AreEqual("", Call("check", toml).Error);
        Assert.Contains("does not look for a way", Call("check", "plan = 'never'\n" + toml).Error);
    }

    public void Dispose() => _folder.Dispose();

    private Tool Call(string command, string toml) => command == "run"
        ? Tool.Call(command, _folder.Write("s.toml", toml), "--json", "--out", _folder.PathOf("out"))
        : Tool.Call(command, _folder.Write("s.toml", toml), "--json");
}
