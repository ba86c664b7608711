using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Campaigns.Storage;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Flights.Campaigns;

[TestClass]
internal sealed class PathsTests
{
    [TestMethod]
    [DataRow(1)]
    [DataRow(127)]
    [DataRow(10_001)]
    public void ASketchIsEvenlySpacedAndEndsWhereTheFlightDoes(int cycles)
    {
        var sketch = new PathSketch(2);
        for (var cycle = 0; cycle < 2 * cycles; cycle++)
            sketch.Sampled(new(cycle % 2, new TrueState(0, new(cycle / 2, cycle % 2), Vec3.Zero, 0, 0), default, null, null, 0));

        var path = sketch.Paths[1];
        Assert.IsInRange(Math.Min(cycles, PathSketch.MaxPoints / 2 - 1), PathSketch.MaxPoints, path.Length);
        Assert.AreEqual((new Vec3(0, 1), new Vec3(cycles - 1, 1)), (path[0], path[^1]));
        Assert.IsLessThanOrEqualTo(1, path[..^1].Zip(path[1..^1], (from, to) => to.X - from.X).Distinct().Count());
    }

    [TestMethod]
    public void TheFirstRunsTheFailuresAndTheWorstAreKept()
    {
        using var scratch = new ScratchFolder();
        var (tally, paths) = (new CampaignTally(), new PathsCsv());
        for (var index = 0; index < 300; index++)
        {
            double?[] values = [1.0 / (index + 1), .. new double?[RunMeasure.All.Count - 1]];
            var row = new RunRow(index, Contact: false, OffTable: false, Arrived: index != 200, values, "", "", "") { Paths = [[new(index, -0.5, 2)]] };
            tally.Add(row);
            paths.Offer(row, tally);
        }

        paths.Write(scratch.PathOf("paths.csv"), tally);

        var read = PathsCsv.Read(scratch.PathOf("paths.csv"));
        CollectionAssert.AreEqual((int[])[.. Enumerable.Range(0, PathsCsv.FirstKept), 200, 295, 296, 297, 298, 299], read.Keys.ToArray());
        Assert.AreEqual(new(200, -0.5, 2), read[200][0][0]);
        File.AppendAllText(scratch.PathOf("paths.csv"), "1,1,x\n");
        Assert.Contains("line 108: this is not a point", Samples.Refusal(() => PathsCsv.Read(scratch.PathOf("paths.csv"))));
    }
}
