using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;
using static Fsw.Harness.Tests.Plant.Rig;

namespace Fsw.Harness.Tests.Plant;

[TestClass]
public sealed class ValveTests
{
    private static readonly Actuation Cut = Fire(50_000) with { Enabled = false };

    [TestMethod]
    public void ADutyTakesEffectOnePeriodLater() =>
        AssertOpenMs([0, 30, 50, 0], IdealPwm, Fire(30_000), Fire(50_000), Fire(), Fire());

    [TestMethod]
    public void DutyIsCapped() => AssertOpenMs([0, 81.9], IdealPwm, Fire(100_000), Fire());

    [TestMethod]
    public void APulseBelowTheMinimumGivesNothing() =>
        AssertOpenMs([0, 0, 10], IdealPwm with { MinPulseS = 0.01, DelayS = 0.007 }, Fire(9_999), Fire(10_000), Fire());

    [TestMethod]
    public void DelayCarriesAPulseIntoLaterPeriods() =>
        AssertOpenMs([0, 0, 60, 20, 0], IdealPwm with { DelayS = 0.14 }, Fire(80_000), Fire(), Fire(), Fire(), Fire());

    [TestMethod]
    public void DisablingDropsTheLatchedDuty() => AssertOpenMs([0, 0, 0, 0], IdealPwm, Fire(50_000), Cut, Fire(), Fire());

    [TestMethod]
    public void AnOnOffValveOpensAtOnceForWholeCycles() => AssertOpenMs([100, 100, 0], IdealOnOff, Fire(1), Fire(1), Fire());

    [TestMethod]
    public void ConsecutiveOnOffCyclesAreOnePulse() =>
        AssertOpenMs([55, 100, 45], IdealOnOff with { DelayS = 0.04, RampS = 0.01, MinPulseS = 0.15 }, Fire(1), Fire(1), Fire());

    [TestMethod]
    public void DisablingCutsTheCoilAtOnceAndTheValveFollowsAfterItsDelay() =>
        AssertOpenMs([60, 40, 0], IdealOnOff with { DelayS = 0.04 }, Fire(1), Cut, Cut);

    [TestMethod]
    public void PinsMayPutManyEdgesAnywhereInAPeriod()
    {
        var plant = (TablePlant)Table(IdealPwm).Build();
        for (var pulse = 0; pulse < 100; pulse++)
        {
            plant.Coils.Set(0, true, 1000 * pulse + 300);
            plant.Coils.Set(0, false, 1000 * pulse + 800);
        }

        Assert.AreEqual(0.05, plant.Advance().ValveSeconds, 1e-12);
        for (var pulse = 0; pulse < 100; pulse++)
            Assert.AreEqual(0.1 * 0.0005 * pulse, plant.StateAt(0.001 * pulse).VelocityMPerS.X, 1e-12);
    }

    private static void AssertOpenMs(double[] expectedMs, Valves valves, params Actuation[] commands)
    {
        var plant = Table(valves).Build();
        foreach (var (cycle, command) in commands.Index())
        {
            var delivery = plant.Advance(command);
            Assert.AreEqual(expectedMs[cycle], delivery.ValveSeconds * 1000, 1e-9, $"open time in cycle {cycle}");
            Assert.AreEqual(expectedMs[cycle] / 1000, delivery.MeanAccelerationMPerS2.X, 1e-12, $"thrust in cycle {cycle}");
        }
    }
}
