using System.Text.RegularExpressions;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Tests.Ground.Patterns;

/// <summary>FSW_PATTERN_SEEDS=FIRST,COUNT flies more seeds, as the figures in docs/proving.md were taken.</summary>
[TestClass]
public sealed class CheckPatternTests
{
    private static readonly string[] Models = ["reference", "atmos", "stanford", "kentucky", "spot"];

    private static readonly Dictionary<string, Func<TrueState, TrueState>> Trackers = new()
    {
        ["mirror"] = pose => pose with { PositionM = pose.PositionM with { Y = -pose.PositionM.Y }, HeadingRad = -pose.HeadingRad },
        ["y negated"] = pose => pose with { PositionM = pose.PositionM with { Y = -pose.PositionM.Y } },
        ["x and y swapped"] = pose => pose with { PositionM = new(pose.PositionM.Y, pose.PositionM.X) },
        ["y and z swapped"] = pose => pose with { PositionM = pose.PositionM with { Y = 0.1 } },
        ["heading negated"] = pose => pose with { HeadingRad = -pose.HeadingRad },
        ["metres read as millimetres"] = pose => pose with { PositionM = pose.PositionM / 1000 },
        ["centimetres read as millimetres"] = pose => pose with { PositionM = pose.PositionM / 10 },
        ["millimetres read as centimetres"] = pose => pose with { PositionM = pose.PositionM * 10 },
        ["another body"] = _ => default,
    };

    private static IEnumerable<(string Model, int Seed)> Draws =>
        Environment.GetEnvironmentVariable("FSW_PATTERN_SEEDS")?.Split(',').Select(int.Parse).ToArray() is [var first, var count]
            ? Models.SelectMany(model => Enumerable.Range(first, count).Select(seed => (model, seed)))
            : Models.Select((model, seed) => (model, seed));

    [TestMethod]
    public void ASoundVehiclePassesThoughItsMarkersAreALittleOff() =>
        AssertEach(draw => new(draw.Model, draw.Seed) { Markers = new(new(0.001, -0.001), 0.03) }, rig => rig.Pattern.Fault is null && rig.Pattern.OffsetBoundM is > 0.0014 and < 0.03);

    [TestMethod]
    [DataRow(0.01)]
    [DataRow(0.1)]
    public void ASoundVehiclePassesThoughSomePosesStray(double mostM) => AssertEach(
        draw =>
        {
            var (random, count) = (new Random(draw.Seed), 0);
            double Stray() => mostM * (2 * random.NextDouble() - 1);
            return new(draw.Model, draw.Seed) { Seen = pose => count++ % 50 != 1 ? pose : pose with { PositionM = pose.PositionM + new Vec3(Stray(), Stray()), HeadingRad = pose.HeadingRad + 3 * Stray() } };
        },
        rig => rig.Pattern.Fault is null);

    [TestMethod]
    [DataRow("mirror", "frame is mirrored")]
    [DataRow("y negated", "positions are mirrored")]
    [DataRow("x and y swapped", "two axes are swapped")]
    [DataRow("y and z swapped", "--up")]
    [DataRow("heading negated", "heading is mirrored")]
    [DataRow("metres read as millimetres", "--units")]
    [DataRow("centimetres read as millimetres", "--units")]
    [DataRow("millimetres read as centimetres", "--units")]
    [DataRow("another body", "its body in the tracker is this vehicle")]
    public void AMistakeOfTheTrackerIsNamed(string mistake, string words) =>
        AssertEach(draw => new(draw.Model, draw.Seed) { Seen = pose => Trackers[mistake](pose) with { TimeS = pose.TimeS } }, rig => Says(rig, words));

    [TestMethod]
    public void AnAttitudeWithAnotherUpAxisIsNamedAsATilt() =>
        AssertEach(draw => new(draw.Model, draw.Seed) { Seen = pose => pose with { HeadingRad = 0 }, Tilt = pose => Math.Abs(pose.HeadingRad) }, rig => Says(rig, "its body tilts"));

    [TestMethod]
    [DataRow(45)]
    [DataRow(-90)]
    [DataRow(180)]
    public void TurnedMarkersAreMeasured(double turnDeg) => AssertEach(
        draw => new(draw.Model, draw.Seed) { Markers = new(Vec3.Zero, double.DegreesToRadians(turnDeg)) },
        rig => Numbers(rig, @"write turn_deg = (-?\d+)") is [var foundDeg] && Math.Abs(Math.IEEERemainder(foundDeg - turnDeg, 360)) < 15);

    [TestMethod]
    public void AnOffsetIsMeasuredOrLiesWithinTheBoundThatTheFlightIsJudgedBy() => AssertEach(
        draw => new(draw.Model, draw.Seed) { Markers = new(new(-0.03, 0.01), 0) },
        rig => Numbers(rig, @"write offset_m = \[(\S+), (\S+)\]") is [var xM, var yM] ? double.Hypot(xM + 0.03, yM - 0.01) < 0.02 : rig.Pattern is { Fault: null, OffsetBoundM: > 0.0316 });

    [TestMethod]
    public void SwappedValvesAreNamed() => AssertEach(
        draw => new(draw.Model, draw.Seed) { Wiring = valve => valve == draw.Seed % 8 ? (valve + 3) % 8 : valve == (draw.Seed + 3) % 8 ? draw.Seed % 8 : valve },
        rig => Says(rig, "acts as jet") && Enumerable.Range(0, 8).Any(valve => Says(rig, $"jet {valve + 1} acts as jet {rig.Wiring(valve) + 1}")));

    [TestMethod]
    public void ADeadJetIsNamed() => AssertEach(
        draw => new(draw.Model, draw.Seed) { Wiring = valve => valve == draw.Seed % 8 ? -1 : valve },
        rig => Says(rig, $"jet {Enumerable.Range(0, 8).Single(valve => rig.Wiring(valve) < 0) + 1} does nothing"));

    [TestMethod]
    public void ClosedGasIsNamed() => AssertEach(draw => new(draw.Model, draw.Seed) { Wiring = _ => -1 }, rig => Says(rig, "Open the gas"));

    [TestMethod]
    public void PosesThatStopEndIt()
    {
        var rig = new PatternRig("reference", 1) { Seen = pose => pose with { TimeS = Math.Min(pose.TimeS, 7) } }.Run();

        Assert.IsTrue(Says(rig, "its poses stopped"));
        Assert.IsLessThan(7, rig.TookS);
    }

    private static bool Says(PatternRig rig, string words) => rig.Pattern.Fault?.Text.Contains(words, StringComparison.Ordinal) == true;

    private static double[] Numbers(PatternRig rig, string pattern) => [.. Regex.Match(rig.Pattern.Fault?.Text ?? "", pattern).Groups.Values.Skip(1).Select(group => double.Parse(group.Value))];

    private static void AssertEach(Func<(string Model, int Seed), PatternRig> make, Func<PatternRig, bool> isRight)
    {
        var flown = Draws.Select(draw => (draw, Rig: make(draw).Run())).ToArray();
        var rigs = flown.Select(each => each.Rig).ToArray();
        Console.WriteLine($"{rigs.Length} checks, {rigs.Count(rig => rig.Pattern.Fault is null)} passed: {rigs.Max(rig => rig.TookS):F1} s, {1e3 * rigs.Max(rig => rig.Most.SpeedMPerS):F1} mm/s, "
            + $"{rigs.Max(rig => rig.Most.TurnRadPerS):F2} rad/s, {1e3 * rigs.Max(rig => rig.Most.AwayM):F0} mm, left at {1e3 * rigs.Max(rig => rig.End.VelocityMPerS.Length):F1} mm/s");

        var wrong = flown.Where(each => !isRight(each.Rig) || each.Rig is not { TookS: > 0 and < 15, Most: { SpeedMPerS: < 0.01, TurnRadPerS: < 0.3, AwayM: < 0.05 } });
        Assert.IsEmpty(wrong, string.Join('\n', wrong.Select(each => $"{each.draw}: {each.Rig.TookS:F1} s, {each.Rig.Most}, {each.Rig.Pattern.OffsetBoundM:F3}, {each.Rig.Pattern.Fault?.Text}")));
    }
}
