using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fsw.Harness.Tests.Model.Numerics;

[TestClass]
public sealed class SeededRandomTests
{
    private const int Count = 40_000;

    [TestMethod]
    public void SeedZeroGivesSplitMix64sKnownSequence()
    {
        var random = new SeededRandom(0, 0);

        foreach (var bits in new ulong[] { 0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F })
            Assert.AreEqual(Math.ScaleB(bits >> 11, -53), random.Uniform());
    }

    [TestMethod]
    public void UniformFillsItsRangeEvenly()
    {
        var random = new SeededRandom(1, 2);

        AssertDistribution(x => (x + 2) / 5, Draw(_ => random.Uniform(-2, 3)));
    }

    [TestMethod]
    public void NormalIsGaussianAndWhite()
    {
        var random = new SeededRandom(1, 2);
        var samples = Draw(_ => random.Normal());

        AssertDistribution(x => Normal.CDF(0, 1, x), samples);
        AssertUncorrelated(samples[1..], samples[..^1]);
    }

    [TestMethod]
    public void NeighbouringSeedsAndStreamsAreUnrelatedFromTheFirstDraw()
    {
        var bySeed = Draw(seed => new SeededRandom(seed, -1).Uniform());
        var byStream = Draw(stream => new SeededRandom(-1, stream).Uniform());

        AssertDistribution(x => x, bySeed);
        AssertUncorrelated(bySeed[1..], bySeed[..^1]);
        AssertUncorrelated(byStream[1..], byStream[..^1]);
        AssertUncorrelated(bySeed, byStream);
    }

    private static double[] Draw(Func<int, double> sample) => [.. Enumerable.Range(0, Count).Select(sample)];

    /// <summary>Kolmogorov-Smirnov at the 0.1 % level.</summary>
    private static void AssertDistribution(Func<double, double> cumulative, double[] samples) =>
        Assert.IsLessThan(1.95 / Math.Sqrt(Count), samples.Order().Select((x, rank) => Math.Abs(cumulative(x) - (rank + 0.5) / Count)).Max());

    private static void AssertUncorrelated(double[] a, double[] b) => Assert.AreEqual(0, Correlation.Pearson(a, b), 4 / Math.Sqrt(Count));
}
