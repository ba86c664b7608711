using Fsw.Harness.Model.Samples;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Tests.Plant;

[TestClass]
public sealed class PlantsTests
{
    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void FlyingAndMeasuringAllocateNothing(bool onTable)
    {
        var rig = Either(onTable) with { Sensing = new(1e-3, 1e-4, 1e-3, LatencyS: 0.2) };
        var plant = rig.Build();
        var sensor = new Sensor(rig.Sensing, plant, new SeededRandom(1, 0));
        var command = new Actuation(true, [20_000, 50_000, 80_000], new(0.01, 0, 0));
        void Cycle()
        {
            plant.Advance(command);
            sensor.Measure(plant.State.TimeS);
        }

        for (var cycle = 0; cycle < 3; cycle++)
            Cycle();
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var cycle = 0; cycle < 500; cycle++)
            Cycle();

        Assert.AreEqual(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void BeforeTheStartTheVehicleMovesAtItsStartVelocity(bool onTable)
    {
        var plant = (Either(onTable) with { StartM = new(1, 2), StartMPerS = new(0.5, 0) }).Build();

        Assert.AreEqual(new TrueState(-4, new(-1, 2), new(0.5, 0), 0, 0), plant.StateAt(-4));
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void TheFutureAndTheDistantPastAreRefused(bool onTable)
    {
        var plant = Either(onTable).Build();
        for (var cycle = 0; cycle < 100; cycle++)
            plant.Advance(Rig.Fire());

        Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => plant.StateAt(10.01));
        Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => plant.StateAt(1));
    }

    [TestMethod]
    public void ATableVehicleCannotFlyInOrbit() => Assert.ThrowsExactly<ArgumentException>(new Rig(Rig.PaperOrbit, Rig.Puck).Build);

    private static Rig Either(bool onTable) =>
        onTable ? Rig.Table(Rig.IdealPwm with { DelayS = 0.04, RampS = 0.01 }) : Rig.Orbit(Rig.PaperOrbit with { J2 = true });
}
