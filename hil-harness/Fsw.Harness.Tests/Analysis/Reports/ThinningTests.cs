using CsCheck;
using Fsw.Harness.Analysis.Reports.Reading;

namespace Fsw.Harness.Tests.Analysis.Reports;

[TestClass]
public sealed class ThinningTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    [TestMethod]
    public void EveryValueLiesBetweenKeptValuesNearIt() => Gen.Select(Gen.Int[-50, 50].Array[1, 600], Gen.Int[4, 21]).Sample(
        (values, buckets) =>
        {
            var envelope = new Envelope(buckets);
            foreach (var (time, value) in values.Index())
                envelope.Add(time, value);

            var columns = envelope.Columns();
            var kept = columns[0].Zip(columns[1], (time, value) => (Time: (int)time, Value: (int)value)).ToArray();
            Assert.IsLessThanOrEqualTo(2 * (buckets + 2), kept.Length);
            Assert.AreEqual((0, values.Length - 1), (kept[0].Time, kept[^1].Time));
            Assert.IsTrue(kept.All(point => values[point.Time] == point.Value) && kept.Zip(kept.Skip(1)).All(pair => pair.First.Time < pair.Second.Time));
            var reach = 2 * values.Length / buckets + 1;
            foreach (var (time, value) in values.Index())
            {
                // With the points just beyond, since a level stretch keeps only its ends.
                var near = kept.Where((_, i) => kept[Math.Min(i + 1, kept.Length - 1)].Time >= time - reach && kept[Math.Max(i - 1, 0)].Time <= time + reach).ToArray();
                Assert.IsInRange(near.Min(point => point.Value), near.Max(point => point.Value), value);
            }
        },
        seed: Seed,
        iter: 100);

    [TestMethod]
    public void SpikesOfOneRowInTwoMillionSurviveWithWhatRidesAlong()
    {
        var envelope = new Envelope(buckets: 50, width: 3);
        for (var row = 0; row < 2_000_000; row++)
            envelope.Add(row, row switch { 777_777 => 9, 777_778 => -9, 1_500_001 => 5, _ => Math.Sin(row) }, -row);

        var kept = envelope.Columns();
        CollectionAssert.AreEqual(new double[] { -777_777, -777_778, -1_500_001 }, kept[2].Where((_, i) => Math.Abs(kept[1][i]) > 1).ToArray());
    }

    [TestMethod]
    public void NoSpellIsDroppedAndFewAreExact() => Gen.Select(Gen.Int[1, 1000].Array[1, 300], Gen.Int[2, 40]).Sample(
        (breaks, limit) =>
        {
            var (spells, starts) = (new IntervalList(limit), new List<double>());
            foreach (var length in breaks)
            {
                starts.Add(starts.LastOrDefault() + 1 + length);
                spells.Add(starts[^1], starts[^1] + 1);
            }

            Assert.IsLessThanOrEqualTo(limit, spells.Starts.Count);
            Assert.IsTrue(starts.All(start => spells.Starts.Zip(spells.Ends).Any(spell => spell.First <= start && start + 1 <= spell.Second)));
            Assert.IsTrue(starts.Count > limit || starts.SequenceEqual(spells.Starts));
        },
        seed: Seed,
        iter: 100);

    [TestMethod]
    public void NoStepMixesContactWithClearance()
    {
        var curve = new CumulativeCurve(-0.33, 1);
        foreach (var value in new double?[] { 1, -1e-9, 0, -0.33, null })
            curve.Add(value);

        CollectionAssert.AreEqual(new[] { (-0.33, 0.2), (-1e-9, 0.4), (0, 0.6), (1, 0.8) }, curve.Corners.Where((_, corner) => corner % 2 == 1).ToArray());
    }

    [TestMethod]
    public void ACurveOfManyRunsIsTheirDistributionInFewSteps()
    {
        var (curve, random) = (new CumulativeCurve(0, 2), new SeededRandom(1, 0));
        for (var run = 0; run < 100_000; run++)
            curve.Add(2 * Math.Sqrt(random.Uniform()));

        Assert.IsInRange(1000, 2002, curve.Corners.Count());
        Assert.IsLessThan(0.01, curve.Corners.Max(corner => Math.Abs(corner.Share - corner.Value * corner.Value / 4)));
    }
}
