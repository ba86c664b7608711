using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;
using MathNet.Numerics.Statistics;

namespace Fsw.Harness.Tests.Plant;

[TestClass]
public sealed class SensorTests
{
    private static readonly Sensing Noisy = new(PositionNoiseM: 1e-3, VelocityNoiseMPerS: 1e-4, HeadingNoiseRad: 2e-3, LatencyS: 0);

    [TestMethod]
    public void APoseIsTheStateAtItsCaptureTime()
    {
        var rig = Rig.Table(Rig.IdealOnOff) with { Sensing = new(0, 0, 0, LatencyS: 0.235), HeadingRad = 2 * Math.Tau - 1 };
        var plant = rig.Build();
        for (var cycle = 0; cycle < 50; cycle++)
            plant.Advance(Rig.Fire(1));

        var pose = new Sensor(rig.Sensing, plant, new SeededRandom(1, 0)).Measure(5);

        Assert.AreEqual(4.765, pose.TimeS, 1e-12);
        Assert.AreEqual(0.05 * 4.765 * 4.765, pose.PositionM.Length, 1e-12);
        Assert.AreEqual(-1, pose.HeadingRad, 1e-12);
    }

    [TestMethod]
    public void TheTableGivesANoisyPlanarPoseAndNoRates()
    {
        var poses = Sample(Rig.Table(Rig.IdealPwm) with { StartMPerS = new(1, 1) });

        AssertNoise(1e-3, poses.Select(pose => pose.PositionM.X));
        AssertNoise(1e-3, poses.Select(pose => pose.PositionM.Y));
        AssertNoise(2e-3, poses.Select(pose => pose.HeadingRad));
        Assert.IsTrue(poses.All(pose => pose.PositionM.Z == 0 && pose.VelocityMPerS == Vec3.Zero));
    }

    [TestMethod]
    public void OrbitGivesANoisyPositionAndVelocityAndNoHeading()
    {
        var poses = Sample(Rig.Orbit(Rig.PaperOrbit));

        AssertNoise(1e-3, poses.Select(pose => pose.PositionM.Z));
        AssertNoise(1e-4 * Math.Sqrt(3), poses.Select(pose => pose.VelocityMPerS.Dot(new(1, 1, 1))));
        Assert.IsTrue(poses.All(pose => pose.HeadingRad == 0));
    }

    private static TrueState[] Sample(Rig rig)
    {
        var sensor = new Sensor(Noisy, rig.Build(), new SeededRandom(1, 0));
        return [.. Enumerable.Range(0, 20_000).Select(_ => sensor.Measure(0))];
    }

    private static void AssertNoise(double deviation, IEnumerable<double> samples)
    {
        var (mean, measured) = samples.MeanStandardDeviation();
        Assert.AreEqual(0, mean, 0.03 * deviation);
        Assert.AreEqual(deviation, measured, 0.02 * deviation);
    }
}
