using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Live;

[TestClass]
public class CaptureDoubtTests
{
    private static readonly Scenario Pair = ScenarioFile.Parse("""
        duration_s = 60
        end_after_hold_s = 1
        world = { kind = "table" }
        vehicle = [{ name = "a", start_m = [-0.48, 0], dock = { with = "b", port_deg = 180 } }, { name = "b", start_m = [0, 0], goal_m = [0, 0] }]
        """);

    private static readonly Corridor Corridor = Corridor.In(Pair).Single();
    private static readonly VehicleResult Docked = Simulation.Fly(Pair).Vehicles[0];

    [TestMethod]
    public void AFrameChecksUsualDoubtUndoesEvenAGoodCapture()
    {
        var (wide, narrow) = (new CaptureDoubt(Corridor, 0.024, 0.01), new CaptureDoubt(Corridor, 0.002, 0.01));

        Assert.AreEqual((true, true, false), (Docked.Passed, narrow.Weigh(Docked).Passed, wide.Weigh(Docked).Passed));
        Assert.Contains("proved only to 24 mm", Failures.Of(Pair, new(60, true, [wide.Weigh(Docked)])).Single());
        Assert.Contains("cannot pass", wide.Warning("a", "b"));
        Assert.IsNull(narrow.Warning("a", "b"));
    }

    [TestMethod]
    public void ACaptureThatStandsIsOneWhereverTheMarkersTrulyAre()
    {
        var (random, stood) = (new Random(17), 0);
        double Within(double bound) => bound * (2 * random.NextDouble() - 1);
        for (var trial = 0; trial < 5000; trial++)
        {
            var doubt = new CaptureDoubt(Corridor, 0.012 * random.NextDouble(), 0.06 * random.NextDouble());
            TrueState chaser = new(0, new Vec3(-Corridor.KeepOutM, 0).RotatedAboutZ(Within(0.06)), Vec3.Zero, Within(0.05), 0), target = new(0, Vec3.Zero, Vec3.Zero, 0, 0);
            if (!doubt.Weigh(Docked with { Docking = Docked.Docking with { Capture = new(1, Corridor.View(chaser, target)) } }).Passed)
                continue;

            var targetTurnRad = Within(doubt.TurnRad);
            chaser = chaser with { PositionM = chaser.PositionM + new Vec3(doubt.OffsetM, 0).RotatedAboutZ(Within(Math.PI)), HeadingRad = chaser.HeadingRad + Within(doubt.TurnRad - Math.Abs(targetTurnRad)) };
            Assert.IsTrue(Corridor.Captures(Corridor.View(chaser, target with { HeadingRad = targetTurnRad })), $"Trial {trial}.");
            stood++;
        }

        Assert.IsGreaterThan(100, stood);
    }
}
