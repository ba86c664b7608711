using Fsw.Harness.Model.Scenarios;
using static Fsw.Harness.Tests.Plant.Agreement;

namespace Fsw.Harness.Tests.Plant;

[TestClass]
public sealed class OrbitPlantTests
{
    /// <summary>So far out that gravity's gradient is nothing.</summary>
    private static readonly OrbitWorld DeepSpace = new(1e16, 0, 0, Rig.Mu);

    private static readonly OrbitWorld LowOrbit = new(6.9e6, 0.01, 0.4, Rig.Mu, J2: true, InclinationRad: 0.9, ArgumentOfPerigeeRad: 0.5);

    [TestMethod]
    [DataRow(0.3, 0.0, 1, 0.1)]
    [DataRow(0.3, 2.0, 50, 1.0)]
    [DataRow(0.7, -1.0, 1, 1.0)]
    public void FreeMotionIsTheDifferenceOfTwoKeplerOrbits(double eccentricity, double anomalyRad, int scale, double periodS)
    {
        var orbit = Rig.PaperOrbit with { Eccentricity = eccentricity, TrueAnomalyRad = anomalyRad };
        var (rig, positionM, velocityMPerS) = TwoOrbits(orbit, scale, (body, timeS) => body.Kepler(timeS));

        var end = (rig with { PeriodS = periodS }).Fly(Rig.Push(Vec3.Zero), 6000);

        Console.WriteLine($"separation {positionM.Length:0} m");
        Within(1e-9 * positionM.Length, positionM, end.PositionM);
        Within(1e-7, velocityMPerS, end.VelocityMPerS);
    }

    [TestMethod]
    public void MotionUnderJ2IsTheDifferenceOfTwoIntegratedOrbits()
    {
        var (rig, positionM, velocityMPerS) = TwoOrbits(LowOrbit, scale: 1, (body, timeS) => body.WithJ2(timeS));

        var end = rig.Fly(Rig.Push(Vec3.Zero), 6000);
        var spherical = (rig with { World = LowOrbit with { J2 = false } }).Fly(Rig.Push(Vec3.Zero), 6000);

        Within(1e-4, positionM, end.PositionM);
        Within(1e-7, velocityMPerS, end.VelocityMPerS);
        Assert.IsGreaterThan(1, (spherical.PositionM - positionM).Length);
    }

    /// <summary>Vallado's example 6-14, shrunk until the linear equations hold. The nanometre case shows that nothing cancels.</summary>
    [TestMethod]
    [DataRow(1, 1e-5)]
    [DataRow(1e-10, 2e-9)]
    public void CloseToACircularOrbitMotionIsClohessyWiltshire(double scale, double tolerance)
    {
        var circular = new OrbitWorld(Math.Cbrt(Rig.Mu / Math.Pow(0.0010854102839342136, 2)), 0, 0, Rig.Mu);

        var end = (Rig.Orbit(circular) with { StartMPerS = new Vec3(-0.1, -0.04, -0.02) * scale }).Fly(Rig.Push(Vec3.Zero), 300);

        Within(tolerance, new(-33.345724432, -1.473560307, -5.894530312), end.PositionM / scale);
        Within(tolerance, new(-0.120337094, 0.032387584, -0.018949032), end.VelocityMPerS / scale);
    }

    [TestMethod]
    public void ThrustTurnsWithTheChiefsFrame()
    {
        // Hovering above a circular orbit, at the chief's angular rate.
        var circular = Rig.PaperOrbit with { Eccentricity = 0 };
        var (radiusM, rate) = (circular.SemiMajorAxisM + 1000, circular.MeanMotionRadPerS);
        var hover = new Vec3(Rig.Mu / (radiusM * radiusM) - rate * rate * radiusM, 0);

        var end = (Rig.Orbit(circular) with { StartM = new(1000, 0) }).Fly(Rig.Push(hover), 3000);

        Within(1e-6, new(1000, 0), end.PositionM);
    }

    [TestMethod]
    public void ThrustIsLimitedOnEachAxisAndThenScaledByTheErrors()
    {
        var plant = (Rig.Orbit(DeepSpace) with { Errors = new() { Mass = 0.25, Thrust = -0.5 } }).Build();

        var delivery = plant.Advance(Rig.Push(new(1, -1, 0.01)));

        var expected = new Vec3(0.008, -0.008, 0.004);
        Within(1e-15, expected, delivery.MeanAccelerationMPerS2);
        Within(1e-15, expected * 0.1, plant.State.VelocityMPerS);
    }

    [TestMethod]
    public void ADisabledCraftGivesNoThrust()
    {
        var end = Rig.Orbit(Rig.PaperOrbit).Fly(Rig.Push(new(1, 1, 1)) with { Enabled = false }, 10);

        Assert.AreEqual(Vec3.Zero, end.PositionM);
    }

    [TestMethod]
    public void TheDisturbanceIsASinusoidOnEachAxis()
    {
        var disturbance = new Disturbance(new(1e-3, 2e-3, 3e-3), new(0.01, 0.02, 0.03), new(0, Math.PI / 2, 0));

        var end = (Rig.Orbit(DeepSpace) with { Disturbance = disturbance }).Fly(Rig.Push(Vec3.Zero), 100);

        Within(1e-12, 0.1 * new Vec3(1 - Math.Cos(1), Math.Sin(2), 1 - Math.Cos(3)), end.VelocityMPerS);
    }

    [TestMethod]
    public void APastStateIsWhatAFinerPlantPassedThrough()
    {
        var rig = Rig.Orbit(LowOrbit) with { StartM = new(-200, 200, 100), Sensing = new(0, 0, 0, LatencyS: 0.35) };
        var push = Rig.Push(new(0.01, 0.02, -0.01));
        var plant = rig.Build();
        for (var cycle = 0; cycle < 20; cycle++)
            plant.Advance(push);

        var fine = (rig with { PeriodS = 0.05 }).Fly(push, 1.45);

        Within(1e-11, fine.PositionM, plant.StateAt(1.45).PositionM);
        Within(1e-11, fine.VelocityMPerS, plant.StateAt(1.45).VelocityMPerS);
    }

    /// <summary>Relative velocities come from differences of positions, so the frame's rotation is checked and not assumed.</summary>
    private static (Rig Start, Vec3 EndM, Vec3 EndMPerS) TwoOrbits(OrbitWorld orbit, int scale, Func<InertialOrbit, double, InertialOrbit> fly)
    {
        var chief = InertialOrbit.Chief(orbit);
        var deputy = new InertialOrbit(chief.R + new Vec3(-200, 200, 100) * scale, chief.V + new Vec3(0.1, 0.2, -0.1) * scale);
        var (chiefAtEnd, deputyAtEnd) = (fly(chief, 6000), fly(deputy, 6000));

        Vec3 RelativeVelocity(InertialOrbit from, InertialOrbit to)
        {
            // Wide enough that rounding at 7000 km does not show, which takes an eighth-order difference.
            var stepS = 0.04 * from.R.Length / from.V.Length;
            Vec3 Across(int steps) => fly(from, steps * stepS).Sees(fly(to, steps * stepS)) - fly(from, -steps * stepS).Sees(fly(to, -steps * stepS));
            return (672 * Across(1) - 168 * Across(2) + 32 * Across(3) - 3 * Across(4)) / (840 * stepS);
        }

        var start = Rig.Orbit(orbit) with { StartM = chief.Sees(deputy), StartMPerS = RelativeVelocity(chief, deputy) };
        return (start, chiefAtEnd.Sees(deputyAtEnd), RelativeVelocity(chiefAtEnd, deputyAtEnd));
    }
}
