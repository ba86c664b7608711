using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.FlightCode.Safety;

/// <summary>Flights that need a margin or a speed limit to fit their circumstances, each in seeded variations.</summary>
[TestClass]
public sealed class MarginFlightTests
{
    private const int Variations = 40;

    [TestMethod]
    [DataRow("reference")]
    [DataRow("atmos")]
    [DataRow("stanford")]
    public void GoalsThatAlmostTouchAreReachedWithoutContact(string model) => Vary(random =>
    {
        var (along, goalM) = (random.Direction(planar: true), RadiusM(model) + 0.005 + 0.005 * random.Uniform());
        return OnTable(
            Vehicle(-1.5 * along, goalM * along, $"model = '{model}'"),
            Vehicle(1.5 * along.RotatedAboutZ(0.4 * random.Uniform() - 0.2), -goalM * along, $"model = '{model}'"));
    });

    [TestMethod]
    public void AMarginIsCutOnlyNearTheGoal()
    {
        foreach (var seed in Enumerable.Range(1, 10))
        {
            // Each must pass the other, and ends 10 mm from it.
            var along = new SeededRandom(seed, 0).Direction(planar: true);
            var goalM = (RadiusM("reference") + 0.005) * along;
            var flight = Fly(OnTable(Vehicle(-1.5 * along, goalM), Vehicle(1.5 * along.RotatedAboutZ(0.01 * seed), -goalM)), seed: seed).AssertPassed();

            Assert.IsGreaterThan(0.006, flight.Result.Vehicles[0].Closest!.ClearanceM, $"Seed {seed}");
        }
    }

    [TestMethod]
    [DataRow("reference")]
    [DataRow("atmos")]
    public void ANarrowDoorIsFlown(string model) => Vary(random =>
    {
        var postM = RadiusM(model) + 0.25 + 0.035 + 0.02 * random.Uniform();
        var wall = from side in new[] { -1, 1 } from i in Enumerable.Range(0, 7) select Obstacle(new(0, side * (postM + 0.4 * i)), 0.25);
        return OnTable([Vehicle(new(-2, 2 * random.Uniform() - 1), new(2, 2 * random.Uniform() - 1), $"model = '{model}'"), .. wall]);
    });

    [TestMethod]
    [DataRow("reference")]
    [DataRow("stanford")]
    public void ASteepTableIsFlownDownwards(string model) => Vary(random =>
    {
        var (down, thrustMPerS2) = (random.Direction(planar: true), Plan(model).Configuration.MaxAccelerationMPerS2);
        var tiltRad = down * ((0.4 + 0.3 * random.Uniform()) * thrustMPerS2 / TableWorld.GravityMPerS2);
        return OnTable(Vehicle(-2 * down, 2.2 * down, $"model = '{model}'"), Obstacle(0.1 * random.Direction(planar: true), 0.4))
            .Replace("3e-4, 0", $"{tiltRad.X}, {tiltRad.Y}");
    });

    [TestMethod]
    [DataRow(1e-4, 500)]
    [DataRow(3e-4, -2000)]
    [DataRow(1e-3, 5000)]
    public void ALongLegOnLowThrustStaysNearItsLine(double thrustMPerS2, double startM)
    {
        var flight = Fly($"duration_s = 8000\nrate_hz = 1\nworld.kind = 'orbit'\n[[vehicle]]\nstart_m = [0, {startM}, 0]\ngoal_m = [0, 0, 0]\nmax_acceleration_m_s2 = {thrustMPerS2}");

        Assert.IsLessThan(0.02 * Math.Abs(startM), Math.Abs(flight.Last.State.PositionM.X));
        Assert.IsLessThan(0.8 * Math.Abs(startM), Math.Abs(flight.Last.State.PositionM.Y));
    }

    [TestMethod]
    public void WhatIsCutFromAMarginComesBackWithSpeed()
    {
        static Core.Setup.BodySettings Body(double goalM) =>
            FlightPlan.For(ScenarioFile.Parse(OnTable(Vehicle(new(-2, 0), new(goalM, 0)), Obstacle(Vec3.Zero, 0.5))))[0].Configuration.Bodies[0];
        var (far, near) = (Body(2), Body(0.51 + RadiusM("reference")));

        Assert.AreEqual(0, far.SpeedMarginM);
        Assert.IsLessThan(0.01, near.MarginM);
        Assert.AreEqual(far.MarginM, near.MarginM + near.SpeedMarginM, 1e-6);
    }

    private static FlightPlan Plan(string model) => FlightPlan.For(ScenarioFile.Parse(OnTable(Vehicle(Vec3.Zero, Vec3.Zero, $"model = '{model}'"))))[0];

    private static double RadiusM(string model) => Plan(model).Vehicle.Craft.RadiusM;

    private static void Vary(Func<SeededRandom, string> draw)
    {
        var failures = Enumerable.Range(1, Variations).Select(seed => (seed, Fly(draw(new(seed, 0)), seed: seed).Result)).Where(each => !each.Result.Passed)
            .Select(each => $"seed {each.seed} {(each.Result.Vehicles.Any(vehicle => vehicle.Touched) ? "touched" : "did not arrive")}");
        Assert.AreEqual("", string.Join(", ", failures));
    }
}
