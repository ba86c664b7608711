namespace Fsw.Harness.Tests.Model.Numerics;

[TestClass]
public sealed class SegmentTests
{
    [TestMethod]
    public void DistancesAreTheLeastBetweenSampledPoints()
    {
        const int Steps = 100;
        static Vec3[] Points(Segment segment) => [.. Enumerable.Range(0, Steps + 1).Select(step => segment.From + (segment.To - segment.From) * step / Steps)];

        var random = new SeededRandom(1, 0);
        for (var i = 0; i < 200; i++)
        {
            Vec3 Draw() => random.InBall(planar: i % 2 == 0);
            var (own, from) = (new Segment(Draw(), Draw()), Draw());

            // Some are points, and some parallel.
            var other = new Segment(from, i % 5 == 0 ? from : i % 5 == 1 ? from + (own.To - own.From) * random.Within(1) : Draw());
            var theirs = Points(other);
            var sampledM = Points(own).Min(point => theirs.Min(their => (their - point).Length));

            Assert.IsInRange(sampledM - 2.0 / Steps, sampledM + 1e-12, own.DistanceTo(other));
            Assert.AreEqual(own.DistanceTo(other), other.DistanceTo(own), 1e-9);
        }
    }
}
