using CsCheck;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using MathNet.Numerics;
using static Fsw.Harness.Tests.Plant.Agreement;
using static Fsw.Harness.Tests.Plant.Rig;

namespace Fsw.Harness.Tests.Plant;

[TestClass]
public sealed class TablePlantTests
{
    /// <summary>A ramp delays the impulse by half its length, even when the valve never opens fully.</summary>
    [TestMethod]
    [DataRow(0.0)]
    [DataRow(0.01)]
    [DataRow(0.05)]
    public void OnePulseActsAsAnImpulseAtItsCentre(double rampS)
    {
        var plant = (Table(IdealPwm with { DelayS = 0.007, RampS = rampS }) with { HeadingRad = Math.PI / 2 }).Build();

        plant.Advance(Fire(30_000));
        for (var cycle = 1; cycle < 10; cycle++)
            plant.Advance(Fire());

        var centreS = 0.1 + 0.007 + (0.03 + rampS) / 2;
        Within(1e-15, new(0, 0.003), plant.State.VelocityMPerS);
        Within(1e-15, new(0, 0.003 * (1 - centreS)), plant.State.PositionM);
    }

    [TestMethod]
    public void TiltAcceleratesDownhillAndIsNotThrust()
    {
        var rig = Table(IdealPwm) with { World = LevelTable with { TiltRad = new(3e-4, -1e-4) } };

        Within(1e-12, new Vec3(3e-4, -1e-4) * (9.80665 * 30 * 30 / 2), rig.Fly(Fire(), 30).PositionM);
        Assert.AreEqual(default, rig.Build().Advance(Fire()));
    }

    [TestMethod]
    public void DragSlowsTravelAndSpinExponentially()
    {
        var rig = Table(IdealOnOff) with { World = LevelTable with { DragPerS = 0.05, SpinDragPerS = 0.1 }, StartMPerS = new(0.1, -0.2) };

        Within(1e-10, new Vec3(0.1, -0.2) * ((1 - Math.Exp(-1)) / 0.05), rig.Fly(Fire(), 20).PositionM);
        Assert.AreEqual(2 * (1 - Math.Exp(-2)), rig.Fly(Fire(jet2Us: 1), 20).TurnRateRadPerS, 1e-9);
    }

    [TestMethod]
    public void AnOffsetJetSpinsTheVehicleAlongFresnelsSpiral()
    {
        var end = Table(IdealOnOff).Fly(Fire(jet2Us: 1), 20);

        // The heading is 0.1 t², so the velocity is a Fresnel integral, and the position follows by parts.
        var velocity = 0.1 * new Vec3(
            Integrate.GaussLegendre(t => Math.Cos(0.1 * t * t), 0, 20, order: 128),
            Integrate.GaussLegendre(t => Math.Sin(0.1 * t * t), 0, 20, order: 128));
        Within(1e-9, velocity, end.VelocityMPerS);
        Within(1e-7, 20 * velocity - 0.5 * new Vec3(Math.Sin(40), 1 - Math.Cos(40)), end.PositionM);
        Assert.AreEqual(40, end.HeadingRad, 1e-10);
    }

    [TestMethod]
    public void TheDisturbanceActsInThePlaneOnly()
    {
        var rig = Table(IdealPwm) with { Disturbance = new(new(1e-3, 2e-3, 1), new(1, 2, 1), new(0, Math.PI / 2, 0)) };

        Within(1e-10, 1e-3 * new Vec3(1 - Math.Cos(10), Math.Sin(20)), rig.Fly(Fire(), 10).VelocityMPerS);
    }

    [TestMethod]
    public void ErrorsScaleForceAndTorque()
    {
        var rig = Table(IdealOnOff) with { Errors = new() { Mass = 0.25, Thrust = 0.5, JetThrust = [0, -0.5, 1] } };

        Within(1e-15, new(0.12, 0.06), rig.Fly(Fire(1, 1), 1).VelocityMPerS);
        Assert.AreEqual(0.48, rig.Fly(Fire(jet2Us: 1), 1).TurnRateRadPerS, 1e-14);
    }

    [TestMethod]
    [DataRow(20_000, 1.0)]
    [DataRow(40_000, 0.8)]
    [DataRow(80_000, 0.5)]
    public void ThrustSagsWithTheMeanDuty(int onTimeUs, double factor)
    {
        var plant = new Rig(LevelTable, Puck with { Sag = new(0.3, 2, 0.5), InertiaKgM2 = 1e30 }).Build();

        plant.Advance(Fire(onTimeUs, onTimeUs, onTimeUs));
        var delivery = plant.Advance(Fire());

        Within(1e-15, new Vec3(0.2, 0.1) * (factor * onTimeUs / 100_000), delivery.MeanAccelerationMPerS2);
    }

    [TestMethod]
    public void APastStateFollowsTheValveInsideAPeriod()
    {
        var plant = Table(IdealOnOff with { DelayS = 0.04, RampS = 0.01 }).Build();

        plant.Advance(Fire(1));

        Assert.AreEqual(0, plant.StateAt(0.039).VelocityMPerS.X);
        Assert.AreEqual(0.1 * 0.005 / 4, plant.StateAt(0.045).VelocityMPerS.X, 1e-15);
        Assert.AreEqual(0.1 * 0.025, plant.StateAt(0.07).VelocityMPerS.X, 1e-15);
    }

    [TestMethod]
    public void AnyPulseTrainDeliversItsImpulseAndIsRemembered()
    {
        var valves = Gen.Select(Gen.Int[0, 30], Gen.Int[0, 250], Gen.Int[0, 60],
            (minPulseMs, delayMs, rampMs) => new Valves(ValveDrive.Pwm, 0.1, minPulseMs / 1e3, delayMs / 1e3, rampMs / 1e3));
        var commands = Gen.Select(Gen.Int[0, 110_000], Gen.Int[0, 110_000]).Array[1, 30];
        var cases = Gen.Select(valves, commands, Gen.Int[0, 5]);

        // CsCheck's seed fixes only the first iteration, so each case gets its own.
        for (var seed = 0UL; seed < 200; seed++)
            cases.Sample(AssertPulseTrain, seed: new PCG(1, seed).ToString(), iter: 1, threads: 1);
    }

    private static void AssertPulseTrain(Valves valves, (int X, int Y)[] onTimesUs, int latePeriods)
    {
        var plant = (Table(valves) with { Sensing = new(0, 0, 0, latePeriods * 0.1) }).Build();
        var states = new List<TrueState>();
        var valveSeconds = 0.0;
        foreach (var (xUs, yUs) in onTimesUs.Concat(new (int, int)[6]))
        {
            valveSeconds += plant.Advance(Fire(xUs, yUs)).ValveSeconds;
            states.Add(plant.State);
            foreach (var state in states.TakeLast(latePeriods + 3))
                Assert.AreEqual(state, plant.StateAt(state.TimeS));
        }

        double OpenS(int us) => us / 1e6 < valves.MinPulseS ? 0 : Math.Min(us / 1e6, 0.0819);
        var openS = new Vec3(onTimesUs.Sum(us => OpenS(us.X)), onTimesUs.Sum(us => OpenS(us.Y)));
        Assert.AreEqual(openS.X + openS.Y, valveSeconds, 1e-11);
        Assert.AreEqual(0, (plant.State.VelocityMPerS - 0.1 * openS).Length, 1e-11);
    }
}
