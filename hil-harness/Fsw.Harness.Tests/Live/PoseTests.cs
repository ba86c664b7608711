using System.Numerics;
using System.Text;
using System.Text.Json;
using Fsw.Harness.Live.Poses;
using Fsw.Harness.Live.Trackers;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Live;

[TestClass]
public class PoseTests
{
    [TestMethod]
    public void TheHeadingIsThatOfTheBodysXAxisWhicheverWayIsUp()
    {
        var random = new Random(5);
        for (var i = 0; i < 200; i++)
        {
            var q = Quaternion.CreateFromYawPitchRoll(7 * random.NextSingle(), random.NextSingle(), random.NextSingle()) * (i % 2 * 2 - 1);
            var axis = Vector3.Transform(Vector3.UnitX, q);
            var message = JsonSerializer.SerializeToUtf8Bytes(new { x = 100, y = 200, z = 300, qx = q.X, qy = q.Y, qz = q.Z, qw = q.W });
            var (zUp, yUp) = (new PoseFormat(0.01).Read(message).Value, new PoseFormat(0.001, YUp: true).Read(message).Value);

            Assert.AreEqual((new Vec3(1, 2), new Vec3(0.1, -0.3)), (zUp.PositionM, yUp.PositionM));
            Assert.AreEqual(Vector3.Transform(Vector3.UnitZ, q).Z, Math.Cos(zUp.TiltRad.Value), 1e-5);
            Assert.AreEqual(Vector3.Transform(Vector3.UnitY, q).Y, Math.Cos(yUp.TiltRad.Value), 1e-5);
            Assert.AreEqual(0, Math.IEEERemainder(zUp.HeadingRad - Math.Atan2(axis.Y, axis.X), Math.Tau), 1e-4);
            Assert.AreEqual(0, Math.IEEERemainder(yUp.HeadingRad - Math.Atan2(-axis.Z, axis.X), Math.Tau), 1e-4);
        }
    }

    [TestMethod]
    [DataRow("", "not JSON")]
    [DataRow("{'x':NaN}", "not JSON")]
    [DataRow("[1,2]", "not a JSON object")]
    [DataRow("{'x':1,'heading_deg':0}", "no 'y'")]
    [DataRow("{'x':'1','y':1,'heading_deg':0}", "'x' is not a number")]
    [DataRow("{'x':1e999,'y':1,'heading_deg':0}", "'x' is not a number")]
    [DataRow("{'x':1e9,'y':1,'heading_deg':0}", "too far")]
    [DataRow("{'x':1,'y':1,'heading':0}", "no 'heading_rad'")]
    [DataRow("{'x':0,'y':0,'qx':0,'qy':0,'qz':0,'qw':0}", "unit length")]
    [DataRow("{'x':0,'y':0,'heading_deg':0,'valid':false}", "not valid")]
    [DataRow("{'x':0,'y':0,'heading_deg':0,'valid':0}", "true or false")]
    [DataRow(@"{'x':0,'y':0,'heading_deg':0,'\ud800\ud800':1}", "not valid text")]
    [DataRow("{'format':2}", "newer")]
    public void AnUnusablePoseIsAGapWithItsCause(string json, string cause)
    {
        var stream = new PoseStream(Mocap.None, 0);
        Publish(stream, Encoding.UTF8.GetBytes(json.Replace('\'', '"')), 0);
        Assert.IsNull(stream.TakeNew());
        Assert.Contains(cause, stream.Fault);
    }

    [TestMethod]
    public void ABurstKeepsItsSpacing()
    {
        var stream = new PoseStream(Mocap.None, latencyS: 0.02);
        double[] times = [.. new[] { (500.0, 7.0), (500.1, 7.3), (500.2, 7.3), (500.3, 7.3) }.Select(pose => Stamp(stream, pose.Item1, pose.Item2).Value)];
        foreach (var (index, timeS) in times.Index())
            Assert.AreEqual(6.98 + 0.1 * index, timeS, 1e-4);
        Assert.IsNull(Stamp(stream, 500.25, 7.4), "an older pose");
    }

    [TestMethod]
    public void AHugeHeadingStaysANumber() =>
        Assert.IsInRange(-Math.PI, Math.PI, new PoseFormat().Read("""{"x":0,"y":0,"heading_deg":1e308}"""u8.ToArray()).Value.HeadingRad);

    [TestMethod]
    [DataRow(-400.0)]
    [DataRow(400.0)]
    public void ASendersClockThatIsResetIsFollowed(double stepS)
    {
        var stream = new PoseStream(Mocap.None, 0);
        for (var i = 0; i < 40; i++)
            Stamp(stream, 500 + 0.1 * i + (i < 20 ? 0 : stepS), 0.1 * i);
        Assert.AreEqual(3.9, stream.Newest.Value.TimeS, 1e-4);
    }

    [TestMethod]
    public void AClockThatStandsStillGivesNoFreshPoses()
    {
        var stream = new PoseStream(Mocap.None, 0);
        Assert.AreEqual((1, null), (Stamp(stream, 5, 1), Stamp(stream, 5, 1.1)));
        Assert.Contains("does not advance", stream.Fault);
    }

    [TestMethod]
    public void AMatrixGivesThePoseThatItsQuaternionDoes()
    {
        var random = new Random(6);
        Quaternion[] halfTurns = [new(1, 0, 0, 0), new(0, 1, 0, 0), new(0, 0, 1, 0)];
        foreach (var q in halfTurns.Concat(Enumerable.Range(0, 300).Select(_ => Quaternion.CreateFromYawPitchRoll(7 * random.NextSingle(), 7 * random.NextSingle(), 7 * random.NextSingle()))))
        {
            var (x, y, z) = (Axis(Vector3.UnitX), Axis(Vector3.UnitY), Axis(Vector3.UnitZ));
            var pose = new PoseFormat().FromAxes(Vec3.Zero, x, y, z, null);
            Assert.AreEqual(0, Math.IEEERemainder(pose.HeadingRad - Math.Atan2(x.Y, x.X), Math.Tau), 1e-4);
            Assert.AreEqual(z.Z, Math.Cos(pose.TiltRad.Value), 1e-5);
            Assert.Throws<FormatException>(() => new PoseFormat().FromAxes(Vec3.Zero, x, -y, z, null), "a mirror");

            Vec3 Axis(Vector3 unit) => Vector3.Transform(unit, q) is var v ? new(v.X, v.Y, v.Z) : default;
        }
    }

    [TestMethod]
    public void TheSurveyFindsTheRateNoiseAndGapsOfAMovingBodyWhosePosesComeInBursts()
    {
        var (random, survey) = (new SeededRandom(1, 0), new BodySurvey("a", 0));
        foreach (var frame in Enumerable.Range(0, 6000).Where(frame => frame is < 1000 or >= 1030))
        {
            var timeS = frame / 100.0;
            var pose = new MeasuredPose(new(0.1 * timeS + 3e-4 * random.Normal(), 3e-4 * random.Normal()), Math.IEEERemainder(timeS + 2e-3 * random.Normal(), Math.Tau), 1.7e9 + timeS);
            survey.Add(new("a", frame == 3000 ? null : pose, null, frame / 10 * 100_000));
        }

        survey.End(nowUs: 59_950_000);
        Assert.AreEqual((5969, 1, 2), (survey.Poses, survey.Lost, survey.Gaps));
        Assert.AreEqual(5968 / 59.99, survey.RateHz.Value, 1e-3);
        Assert.AreEqual(0.31, survey.LongestWaitS, 1e-5);
        Assert.AreEqual(3e-4, survey.PositionNoiseM.Value, 1e-5);
        Assert.AreEqual(2e-3, survey.HeadingNoiseRad.Value, 1e-4);
    }

    [TestMethod]
    public void AFloodOfNamesOrPosesIsBoundedAndCounted()
    {
        var feed = new PoseFeed(new());
        for (var i = 0; i < PoseFeed.MaxBodies + 5; i++)
            feed.Add($"{i}", 0, () => null);
        for (var i = 0; i < PoseFeed.Capacity; i++)
            feed.Add("0", 1, () => null);
        Assert.AreEqual((PoseFeed.MaxBodies, PoseFeed.Capacity, 5 + PoseFeed.MaxBodies), (feed.Bodies.Length, feed.Take().Count(sighting => sighting.ArrivalUs == 1), feed.Dropped));
    }

    private static void Publish(PoseStream stream, byte[] json, long arrivalUs)
    {
        var feed = new PoseFeed(new());
        MqttPoseClient.Read(new("fsw/a/pose", json), feed, arrivalUs);
        stream.Add(feed.Take().Single());
    }

    private static double? Stamp(PoseStream stream, double sentS, double arrivalS)
    {
        Publish(stream, JsonSerializer.SerializeToUtf8Bytes(new { x = 0, y = 0, heading_deg = 90, t_s = sentS }), (long)Math.Round(arrivalS * 1e6));
        return stream.TakeNew()?.TimeS;
    }
}
