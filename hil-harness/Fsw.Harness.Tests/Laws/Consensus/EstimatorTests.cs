using Fsw.Core.Formation.Consensus;
using Fsw.Harness.Laws.Consensus;
using MathNet.Numerics.LinearAlgebra;

namespace Fsw.Harness.Tests.Laws.Consensus;

/// <summary>The flight code's estimator against the harness's sensor, which is written from the paper's equations and shares no code with it.</summary>
[TestClass]
public sealed class EstimatorTests
{
    private const double MeanMotion = 1e-3, DisturbanceMPerS2 = 1e-6;

    private static readonly FormationSensor Sensor = new(1, 2000, 3.33e-3, 3.33e-6, 4.85e-6, 0.03);

    [TestMethod]
    public void WithoutNoiseBothModelsAgreeToACountAndOppositeAntennasFaceEachOther()
    {
        var (random, sighting, predictedM) = (new SeededRandom(1, 0), NewSighting(), new double[RangingMeasurement.Size]);
        for (var trial = 0; trial < 1000; trial++)
        {
            var apartM = random.Direction(planar: false) * random.Uniform(4, 1999);
            var words = (Sensor with { RangeNoiseM = 0, PhaseNoiseM = 0, AttitudeNoiseRad = 0 }).Measure(apartM, 0.5, random);
            sighting.Read(words);
            sighting.Predict(apartM.X, apartM.Y, apartM.Z, 0.5, predictedM, 0);

            Assert.AreEqual(0xF, words[0] & 0xF ^ words[0] >> 4);
            for (var i = 0; i < RangingMeasurement.Size; i++)
                Assert.AreEqual(predictedM[i], sighting.MeasuredM[i], i < RangingMeasurement.Ranges ? 1e-5 : 1e-8);
            Assert.IsLessThan(apartM.Length + 1, sighting.MeasuredM.Max(), "Antennas that face each other are no further apart than the centres.");
        }

        Assert.IsNull(Sensor.Measure(new(0, 2001), 0, random));
    }

    [TestMethod]
    public void LeastSquaresFindsThePositionInAnyDirectionWithTheVarianceThatItClaims()
    {
        const int Trials = 5000;
        var (random, sighting) = (new SeededRandom(2, 0), NewSighting());
        var fit = new PositionFit(sighting);
        List<double> ratios = [];
        for (var trial = 0; trial < Trials; trial++)
        {
            var apartM = random.Direction(planar: false) * Math.Exp(random.Uniform(Math.Log(4), Math.Log(1999)));
            sighting.Read(Sensor.Measure(apartM, random.Within(10), random));
            fit.Begin();
            for (var ended = false; !ended;)
                ended = fit.Iterate();
            if (fit.Fits)
                ratios.Add(Math.Pow((new Vec3(fit.PositionM[0], fit.PositionM[1], fit.PositionM[2]) - apartM).Length, 2) / fit.VarianceM2);
        }

        Assert.IsGreaterThan(0.998 * Trials, ratios.Count);
        Assert.IsLessThan(25, ratios.Max());
        Assert.AreEqual(0.9, ratios.Average(), 0.2);
    }

    [TestMethod]
    [DataRow(10, 0.5, 7)]
    [DataRow(300, 6.2, 7.8)]
    public void TheWholeCovarianceMatchesTheRealErrors(int seconds, double least, double most)
    {
        // The mean of 200 draws of χ² with seven degrees is 7, give or take 0.26. A young filter claims less than it knows.
        var mean = Enumerable.Range(0, 200).Average(seed => SquaredError(seed, seconds).Normalised);

        Assert.IsInRange(least, most, mean);
    }

    [TestMethod]
    public void OneWildSightingIsIgnored()
    {
        var (normalised, starts) = SquaredError(1, 60, wildSecond: 50);

        Assert.AreEqual(1, starts);
        Assert.IsLessThan(25, normalised);
    }

    private static RangingMeasurement NewSighting() => new(Sensor.SideM, Sensor.RangeNoiseM, Sensor.PhaseNoiseM, Sensor.AttitudeNoiseRad);

    /// <summary>Drifts at up to the paper's 3 m/s, and then weighs the error of all seven states by the filter's covariance.</summary>
    private static (double Normalised, int Starts) SquaredError(int seed, int seconds, int wildSecond = -1)
    {
        var (random, motion) = (new SeededRandom(seed, 0), new RelativeMotion(MeanMotion, 7e6));
        var link = new Neighbour(0, 1, firstGuessHere: true) { EstimatedHere = true, UnheardS = 0 };
        var estimators = new LinkEstimators([link], motion, NewSighting(), DisturbanceMPerS2 * DisturbanceMPerS2);
        var (startM, driftMPerS) = (random.Direction(planar: false) * 900, random.InBall(planar: false) * 2.5);
        double[] truth = [startM.X, startM.Y, startM.Z, driftMPerS.X, driftMPerS.Y, driftMPerS.Z, 0.03 * random.Normal()], none = new double[3];
        double Noise() => DisturbanceMPerS2 * Math.Sqrt(10) * random.Normal();
        for (var cycle = 0; cycle < 10 * seconds; cycle++)
        {
            motion.Advance(truth, 0, 0.1, Noise(), Noise(), Noise());
            motion.Advance(link.State, 0, 0.1, 0, 0, 0);
            if (cycle % 10 == 0)
            {
                Sensor.Measure(new(truth[0] + (cycle == 10 * wildSecond ? 5 : 0), truth[1], truth[2]), truth[6], random).CopyTo(link.Sighting, 0);
                (link.SightingUs, link.HasSighting) = (cycle * 100_000, true);
            }

            estimators.Work(cycle * 100_000, none, atReference: false);
        }

        // The covariance is for the last sighting's moment.
        double[] error = [.. link.State.Zip(truth, (estimate, real) => estimate - real)];
        motion.Advance(error, 0, -0.9, 0, 0, 0);
        var vector = Vector<double>.Build.Dense(error);
        return (vector * Matrix<double>.Build.Dense(7, 7, link.Covariance).Cholesky().Solve(vector), link.Starts);
    }
}
