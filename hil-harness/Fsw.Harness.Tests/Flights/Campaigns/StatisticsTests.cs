using Fsw.Harness.Flights.Campaigns;
using MathNet.Numerics.Distributions;

namespace Fsw.Harness.Tests.Flights.Campaigns;

[TestClass]
public sealed class StatisticsTests
{
    [TestMethod]
    [DataRow(81, 263)]
    [DataRow(15, 148)]
    [DataRow(1, 29)]
    public void EachBoundLeavesItsTailOfTheBinomial(int count, int runs)
    {
        double Chance(double rate, int from, int to) => Enumerable.Range(from, to - from + 1).Sum(k => Binomial.PMF(rate, runs, k));

        Assert.AreEqual(0.025, Chance(new Rate(count, runs).Lower, count, runs), 1e-8);
        Assert.AreEqual(0.025, Chance(new Rate(count, runs).Upper, 0, count), 1e-8);
    }

    [TestMethod]
    [DataRow(10_000)]
    [DataRow(Campaign.MaxRuns)]
    public void BoundsHoldForLargeCampaigns(int runs)
    {
        Assert.AreEqual(1 - Math.Pow(0.025, 1.0 / runs), new Rate(0, runs).Upper, 1e-10);
        Assert.AreEqual(Math.Pow(0.025, 1.0 / runs), new Rate(runs, runs).Lower, 1e-10);
        Assert.AreEqual(0.5 + 0.98 / Math.Sqrt(runs), new Rate(runs / 2, runs).Upper, 1.0 / runs);
    }

    [TestMethod]
    public void ASpreadAgreesWithSorting()
    {
        var random = new SeededRandom(1, 0);
        double[] values = [0, 0.1, -0.1, 1e12, -1e12, -1e12, .. Enumerable.Range(0, 2000).Select(_ => random.Normal())];
        Spread low = new(Worst.Lowest), high = new(Worst.Highest);
        foreach (var (index, value) in values.Index())
        {
            low.Add(index, value);
            high.Add(index, value);
        }

        CollectionAssert.AreEqual(values.Index().OrderBy(each => each.Item).Take(Spread.WorstKept).ToArray(), low.WorstRuns.ToArray());
        CollectionAssert.AreEqual(values.Index().OrderByDescending(each => each.Item).Take(Spread.WorstKept).ToArray(), high.WorstRuns.ToArray());
        Assert.AreEqual(values.Length, low.Bins.Sum(bin => bin.Count));
        foreach (var (from, to, count) in low.Bins)
            Assert.AreEqual(values.Count(value => value >= from && value < to), count);
    }

    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(3, 5)]
    [DataRow(1000, 7)]
    [DataRow(Campaign.MaxRuns - 1, Shard.MaxCount)]
    public void ShardsCoverEveryCaseOnce(int runs, int shards)
    {
        var next = 0;
        foreach (var (first, count) in Enumerable.Range(1, shards).Select(number => new Shard(number, shards).CasesOf(runs)))
        {
            Assert.AreEqual(next, first);
            Assert.IsInRange(runs / shards, runs / shards + 1, count);
            next += count;
        }

        Assert.AreEqual(runs, next);
    }
}
