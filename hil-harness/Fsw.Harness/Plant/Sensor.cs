using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>Motion capture on the table, which follows the markers, and relative navigation in orbit: late, with white Gaussian noise.</summary>
internal sealed class Sensor(Sensing sensing, IPlant plant, SeededRandom random, Markers? markers = null)
{
    public bool IsPlanar => plant.IsPlanar;

    /// <summary>
    /// What arrives at <paramref name="nowS"/>, stamped with its capture time. What is not measured
    /// (rates on the table, heading in orbit) is zero, so that no truth leaks to the flight code.
    /// </summary>
    public TrueState Measure(double nowS)
    {
        var truth = (markers ?? Markers.None).ToTracked(plant.StateAt(nowS - sensing.LatencyS));
        var positionM = truth.PositionM + Noise(sensing.PositionNoiseM);
        if (!plant.IsPlanar)
            return new(truth.TimeS, positionM, truth.VelocityMPerS + Noise(sensing.VelocityNoiseMPerS), 0, 0);

        var headingRad = truth.HeadingRad + sensing.HeadingNoiseRad * random.Normal();
        return new(truth.TimeS, positionM, Vec3.Zero, Math.IEEERemainder(headingRad, Math.Tau), 0);
    }

    private Vec3 Noise(double deviation) =>
        deviation * new Vec3(random.Normal(), random.Normal(), plant.IsPlanar ? 0 : random.Normal());
}
