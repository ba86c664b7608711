using Fsw.Core.Link;
using Fsw.Harness.Laws;
using Fsw.Harness.Tests.Model.ScenarioFiles;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.FlightCode.Safety;

[TestClass]
public sealed class NoStallTests
{
    private static readonly string Across = Vehicle(new(-2, 0), new(2, 0));

    [TestMethod]
    public void AnObstacleDeadAheadIsPassed() => AssertResolves(OnTable(Across, Obstacle(Vec3.Zero, 0.6)));

    [TestMethod]
    public void AGoalBesideAnObstacleIsReached() => AssertResolves(OnTable(Vehicle(new(-2, 0), new(0.68, 0)), Obstacle(Vec3.Zero, 0.5)));

    [TestMethod]
    public void AGoalInACornerIsReached() => AssertResolves(OnTable(Vehicle(new(0, 1), new(2.83, 2.83))));

    [TestMethod]
    public void AConcaveCupIsLeftByADetour()
    {
        var cup = OnTable([Across, .. Enumerable.Range(-4, 9).Select(i => Obstacle(new Vec3(0.9, 0).RotatedAboutZ(i * Math.PI / 8), 0.2))]);
        AssertResolves(cup);
        Assert.IsTrue(Fly(cup).Seen.HasFlag(Status.Guided));
        Assert.IsNull(Fly(cup, safety: false).Result.Vehicles[0].ArrivalS);
    }

    [TestMethod]
    public void ADoorOffTheDirectLineIsFound()
    {
        var door = OnTable([Vehicle(new(-2, -1.5), new(2, -1.5)), .. Wall()]);
        AssertResolves(door);
        Assert.IsFalse(Fly(door, safety: false).Result.Passed);
    }

    [TestMethod]
    public void TwoVehiclesTakeTurnsAtADoor() => AssertResolves(OnTable([Vehicle(new(-2, 1), new(2, 1)), Vehicle(new(2, 1), new(-2, 1)), .. Wall()]));

    /// <summary>Each goes to the opposite point of a circle, so two meet head-on.</summary>
    [TestMethod]
    [DataRow(2)]
    [DataRow(4)]
    [DataRow(8)]
    public void ASymmetricSwapResolves(int vehicles) => AssertResolves(Swap(vehicles));

    [TestMethod]
    public void ASwapResolvesWithNoNoiseOrSwirlToBreakItsSymmetry() => Fly(
        Swap(4).Replace("3e-4", "0") + "[sensing]\nposition_noise_m = 0\nheading_noise_deg = 0\n[gains]\nswirl = 0").AssertPassed();

    [TestMethod]
    public void SixteenVehiclesCrossThirtyTwoObstacles()
    {
        var vehicles = Enumerable.Range(0, 16).Select(i => new Vec3(6.5, 0).RotatedAboutZ(Math.Tau * i / 16)).Select(startM => Vehicle(startM, -startM));
        var obstacles = from x in Enumerable.Range(0, 6)
                        from y in Enumerable.Range(0, 6)
                        where x is not (0 or 5) || y is not (0 or 5)
                        select Obstacle(1.6 * new Vec3(x - 2.5, y - 2.5), 0.25);
        var scenario = ScenarioFile.Parse(OnTable([.. vehicles, .. obstacles]).Replace("kind = 'table'", "kind = 'table', size_m = 15"));

        Assert.AreEqual((16, 32), (scenario.Vehicles.Count, scenario.Obstacles.Count));
        new Watched(scenario with { DurationS = 900 }).AssertPassed();
    }

    /// <summary>There the gravity gradient takes 87 % of the thrust.</summary>
    [TestMethod]
    public void AGoalFiveKilometresAboveTheChiefIsReached() =>
        Fly("end_after_hold_s = 100\n" + Samples.Orbit.Replace("0, 30, 0", "5000, 0, 0")).AssertPassed();

    private static string Swap(int vehicles) =>
        OnTable(Enumerable.Range(0, vehicles).Select(i => new Vec3(2, 0).RotatedAboutZ(Math.Tau * i / vehicles)).Select(startM => Vehicle(startM, -startM)));

    /// <summary>From edge to edge along y, but for a gap at y = 1 that is 0.2 m wider than a vehicle.</summary>
    private static IEnumerable<string> Wall() => Enumerable.Range(-8, 13).Select(i => Obstacle(new(0, 1 + 0.5 * i), 0.25)).Where((_, index) => index != 8);

    private static void AssertResolves(string toml)
    {
        foreach (var seed in Enumerable.Range(1, 3))
            Fly(toml, seed: seed).AssertPassed();
    }
}
