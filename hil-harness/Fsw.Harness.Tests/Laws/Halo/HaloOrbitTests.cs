using Fsw.Harness.Laws;
using Fsw.Harness.Laws.Halo;
using Fsw.Harness.Laws.Halo.Dynamics;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Tests.Laws.Halo;

[TestClass]
public sealed class HaloOrbitTests
{
    // A published orbit, from the public-domain table of Sun-Earth halos in cadojo/CR3BP-Manifold-Research.
    private const double X = 1.0079898815694008, Z = 0.0018591971328329026, Speed = 0.011045776865393304, Period = 3.0967720622097223;

    private static readonly ThreeBody SunEarth = new(ThreeBody.SunEarthMassRatio);

    [TestMethod]
    public void ItsAmplitudeGivesThePublishedStateAndPeriod()
    {
        var orbit = HaloOrbit.Of(SunEarth, Z);
        var (position, velocity) = orbit.At(0);

        Assert.AreEqual(0.0100371199022, SunEarth.L2Distance, 1e-13);
        Assert.IsLessThan(1e-9, (position - new Vec3(X, 0, Z)).Length + (velocity - new Vec3(0, Speed)).Length);
        Assert.AreEqual(Period, orbit.Period, 1e-9);
    }

    [TestMethod]
    [DataRow(278_132, ThreeBody.SunEarthMassRatio)]
    [DataRow(1000, 2.5e-6)]
    [DataRow(-600_000, 2.5e-6)]
    [DataRow(-1000, 3.5e-6)]
    [DataRow(600_000, 3.5e-6)]
    [DataRow(110_000, 3.0404e-6)]
    public void EveryAllowedOrbitKeepsItsJacobiConstantAndObeysTheEquations(double amplitudeKm, double massRatio)
    {
        var orbit = new HaloWorld(amplitudeKm, 0, massRatio).Orbit;
        var (constant, random, drift) = (orbit.System.JacobiConstant(orbit.At(0)), new SeededRandom(9, 0), 0.0);
        foreach (var time in Enumerable.Range(0, 200).Select(_ => random.Within(2 * orbit.Period)).Concat([0, orbit.Period / 2]))
        {
            const double Step = 1e-4;
            var (before, now, after) = (orbit.At(time - Step), orbit.At(time), orbit.At(time + Step));
            drift = Math.Max(drift, Math.Abs(orbit.System.JacobiConstant(now) - constant));
            Assert.IsLessThan(2e-8, ((after.Position - before.Position) / (2 * Step) - now.Velocity).Length, $"at {time}");
            Assert.IsLessThan(2e-8, ((after.Velocity - before.Velocity) / (2 * Step) - Textbook.Acceleration(massRatio, now.Position, now.Velocity)).Length, $"at {time}");
        }

        Assert.IsLessThan(1e-12, drift);
        Assert.AreEqual(amplitudeKm, orbit.At(orbit.Period).Position.Z * ThreeBody.KmPerUnit, 1e-6);
        Assert.IsGreaterThan(orbit.System.Earth.X + orbit.System.L2Distance, orbit.At(orbit.Period / 2).Position.X, "It goes round L2.");
    }

    [TestMethod]
    public void TheFieldsDerivativesMatchFiniteDifferences()
    {
        var random = new SeededRandom(9, 1);
        for (var i = 0; i < 50; i++)
        {
            var field = new HaloWorld(278_132, 0, ThreeBody.SunEarthMassRatio).Field()(random.Uniform(0, 180));
            var (at, move, weight) = (random.InBall(planar: false) * 2e5, random.Direction(planar: false), random.Direction(planar: false));
            Vec3 Slope(Func<Vec3, Vec3> of) => (of(at + 10 * move) - of(at - 10 * move)) / 20;

            Assert.IsLessThan(1e-10, (Slope(place => field.Acceleration(new(place, Vec3.Zero))) - field.Gradient(at, move)).Length);
            Assert.IsLessThan(1e-16, (Slope(place => field.Gradient(place, weight)) - field.Curvature(at, weight, move)).Length);
        }
    }

    [TestMethod]
    public void ACraftDriftsAsTheDifferenceOfTwoWholeOrbits()
    {
        var scenario = ScenarioFile.Parse("""
            world = { kind = "halo", phase_deg = 100 }
            vehicle = [{ start_km = [60000, -50000, 40000], start_velocity_m_s = [3, 2, -1], goal_km = [0, 0, 0], max_acceleration_m_s2 = 1 }]
            """);
        var plant = Plants.For(scenario, scenario.Vehicles[0]);
        for (var cycle = 0; cycle < 2000; cycle++)
            plant.Advance(new(Enabled: false, [], new(1, 1, 1)));

        const double UnitM = ThreeBody.KmPerUnit * 1000, UnitS = ThreeBody.DaysPerUnit * 86_400;
        var orbit = ((HaloWorld)scenario.World).Orbit;
        var (chief, start) = (orbit.At(orbit.Period * 100 / 360), scenario.Vehicles[0]);
        Vec3 End(Vec3 position, Vec3 velocity) => Textbook.Fly(position, velocity, plant.State.TimeS / UnitS);
        var expectedM = (End(chief.Position + start.StartM / UnitM, chief.Velocity + start.StartVelocityMPerS * (UnitS / UnitM)) - End(chief.Position, chief.Velocity)) * UnitM;

        Assert.IsGreaterThan(1e7, (expectedM - start.StartM).Length);
        Assert.IsLessThan(0.01, (plant.State.PositionM - expectedM).Length);
    }

    [TestMethod]
    public void TheThrustIsLimitedThenTurnedAndScaled()
    {
        var scenario = ScenarioFile.Parse("""
            world = { kind = "halo" }
            vehicle = [{ start_km = [1, 0, 0], goal_km = [0, 0, 0], pointing_error_deg = [0, 0, 30], thrust_error = -0.5 }]
            """);
        var deliveredMPerS2 = Plants.For(scenario, scenario.Vehicles[0]).Advance(new(Enabled: true, [], new(1, 0, 0))).MeanAccelerationMPerS2;

        Assert.IsLessThan(1e-20, (deliveredMPerS2 - new Vec3(Math.Sqrt(0.75), 0.5) * 1e-6).Length);
    }
}
