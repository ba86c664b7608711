using Fsw.Harness.Ground;

namespace Fsw.Harness.Tests.Ground;

[TestClass]
public sealed class RoadmapTests
{
    private static readonly Vec3 Reach = new(3, 3), From = new(-2, 0), To = new(2, 0);

    [TestMethod]
    public void AFreeLineIsThePath() => CollectionAssert.AreEqual(new[] { From, To }, Roadmap.Path(From, To, [new(new(0, 1), 0.9)], Reach));

    [TestMethod]
    [DataRow(true, 1.01)]
    [DataRow(false, 1.06)]
    public void TheWayRoundOneZoneIsNearlyTheShortest(bool onTable, double excess)
    {
        // Two tangents and a sixth of the circle.
        var shortestM = 2 * Math.Sqrt(3) + Math.PI / 3;

        var path = Roadmap.Path(From, To, [new(Vec3.Zero, 1)], onTable ? Reach : null);
        Assert.IsInRange(shortestM, excess * shortestM, path.Zip(path.Skip(1), (from, to) => (to - from).Length).Sum());
    }

    [TestMethod]
    public void AGapOfAMillimetreIsFoundAndAnOverlapIsNot()
    {
        Zone[] Wall(double gapM) => [new(new(0.1, 2.3), 1.7), new(new(0.1, -1.3), 1.9 - gapM)];

        Assert.IsNotNull(Roadmap.Path(From, To, Wall(0.001), Reach));
        Assert.IsNull(Roadmap.Path(From, To, Wall(-0.001), Reach));
    }

    [TestMethod]
    public void AStartInsideAZoneLeavesItWithoutGoingDeeper()
    {
        var path = Roadmap.Path(new(-0.9, 0), To, [new(Vec3.Zero, 1)], Reach);
        Assert.IsGreaterThanOrEqualTo(0.9 - 1e-9, PointsAlong(path).Min(point => point.Length));
    }

    [TestMethod]
    public void PathsThroughRandomZonesStayClearAndOnTheTable()
    {
        var (random, detours) = (new Random(1), 0);
        for (var trial = 0; trial < 200; trial++)
        {
            Zone[] zones =
            [
                .. Enumerable.Range(0, 12).Select(_ => new Zone(6 * new Vec3(random.NextDouble() - 0.5, random.NextDouble() - 0.5), 0.2 + 0.7 * random.NextDouble()))
                    .Where(zone => (zone.CentreM - From).Length > zone.RadiusM && (zone.CentreM - To).Length > zone.RadiusM),
            ];
            if (Roadmap.Path(From, To, zones, Reach) is not { } path)
                continue;

            detours += path.Length > 2 ? 1 : 0;
            Assert.AreEqual((From, To), (path[0], path[^1]));
            Assert.IsGreaterThan(-1e-9, PointsAlong(path).Min(point => zones.Min(zone => (point - zone.CentreM).Length - zone.RadiusM)));
            Assert.IsLessThanOrEqualTo(3, path.Max(point => Math.Max(Math.Abs(point.X), Math.Abs(point.Y))));
        }

        Assert.IsGreaterThan(100, detours);
    }

    private static IEnumerable<Vec3> PointsAlong(Vec3[] path) =>
        path.Zip(path.Skip(1)).SelectMany(leg => Enumerable.Range(0, 101).Select(step => leg.First + (leg.Second - leg.First) * (step / 100.0)));
}
