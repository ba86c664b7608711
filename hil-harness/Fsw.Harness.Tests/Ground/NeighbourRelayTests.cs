using Fsw.Harness.Flights.Cycle;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Tests.Ground;

[TestClass]
public sealed class NeighbourRelayTests
{
    [TestMethod]
    [DataRow(3, 0, "0 8 17 26")]
    [DataRow(300, 0.01, "0 8 17 26")]
    [DataRow(2.1, 0.05, "0 8 12 17 26")]
    public void ANeighbourIsReportedOnceASecondAndWhenItStraysNearby(double rangeM, double swerveMPerS, string cycles) =>
        Assert.AreEqual(cycles, ReportedCycles(cycle => new TrueState
        {
            TimeS = cycle / 10.0,
            PositionM = new(rangeM, swerveMPerS * Math.Max(0, cycle - 12) / 10),
            VelocityMPerS = new(0, cycle < 12 ? 0 : swerveMPerS),
        }));

    [TestMethod]
    public void OneThatIsNoLongerSeenIsNoLongerReported() =>
        Assert.AreEqual("0 8", ReportedCycles(cycle => cycle == 0 ? new TrueState { PositionM = new(3, 0) } : null));

    /// <summary>To a vehicle at rest at the origin, at 10 Hz.</summary>
    private static string ReportedCycles(Func<int, TrueState?> neighbourAt)
    {
        var links = new GroundStation(ScenarioFile.Parse("""
            world = { kind = 'orbit' }
            vehicle = [{ start_m = [0, 0, 0], goal_m = [0, 0, 0], radius_m = 1 }, { start_m = [9, 0, 0], goal_m = [9, 0, 0], radius_m = 1 }]
            """), session: 1).Links;
        var relay = new NeighbourRelay(links);
        List<int> reported = [];
        for (var cycle = 0; cycle < 30; cycle++)
        {
            if (neighbourAt(cycle) is { } state)
                links[1].Pose(state);
            List<byte[]> frames = [];
            relay.AddFrames(vehicle: 0, cycle, cycle * 100_000L, frames);
            reported.AddRange(frames.Select(_ => cycle));
        }

        return string.Join(' ', reported);
    }
}
