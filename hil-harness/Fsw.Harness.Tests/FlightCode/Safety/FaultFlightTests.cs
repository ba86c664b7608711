using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Campaigns;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.FlightCode.Safety;

[TestClass]
public sealed class FaultFlightTests
{
    private const Status JetFaults = Status.JetDead | Status.JetStuck | Status.Crippled | Status.ThrustLost;

    public static IEnumerable<int> Jets => Enumerable.Range(1, 8);

    [TestMethod]
    [DataRow("kind = 'dropout', t_s = 20, duration_s = 0.45", Status.PoseGap)]
    [DataRow("kind = 'gaps', t_s = 0, rate_per_s = 0.5", Status.PoseGap)]
    [DataRow("kind = 'bursts', t_s = 0, fraction = 0.4, max_poses = 3", Status.PoseGap)]
    [DataRow("kind = 'outliers', t_s = 0, rate_per_s = 0.5, size_m = 0.3", Status.PoseRejected)]
    [DataRow("kind = 'latency', t_s = 10, extra_s = 0.2", Status.PoseGap)]
    [DataRow("kind = 'flip', t_s = 20, duration_s = 3", Status.PoseRejected)]
    public void ItFliesOnThroughPoorPoses(string fault, Status reported)
    {
        var flight = Fly(PastAnObstacle(fault)).AssertPassed().AssertNever(JetFaults);

        Assert.IsTrue(flight.Seen.HasFlag(reported));
        Assert.AreEqual(Mode.Flying, flight.Modes.Single());
    }

    [TestMethod]
    [DataRow("kind = 'dropout', t_s = 15, duration_s = 4", false)]
    [DataRow("kind = 'freeze', t_s = 15, duration_s = 4", false)]
    [DataRow("kind = 'moved', t_s = 15, offset_m = [-0.3, 0.3]", false)]
    [DataRow("kind = 'dropout', t_s = 15, duration_s = 15", false)]
    [DataRow("kind = 'dropout', t_s = 15, duration_s = 35", true)]
    public void ItBrakesWithoutPosesAndThenArrives(string fault, bool disarms)
    {
        var flight = Fly(PastAnObstacle(fault)).AssertPassed().AssertNever(JetFaults);

        Assert.Contains(Mode.Braking, flight.Modes);
        Assert.AreEqual(disarms, flight.Modes.Contains(Mode.Disarmed));
    }

    [TestMethod]
    public void AShoveTowardsAnObstacleIsCaughtOnlyWithTheFilter() => AssertOnlySafetyAvoidsContact(
        OnTable(Vehicle(new(-2.4, 0), new(2, 0), Fault("kind = 'shove', t_s = 3, velocity_m_s = [0.275, 0]")), Obstacle(Vec3.Zero, 0.5)));

    [TestMethod]
    public void AnObstacleAtTheEdgeIsPassedOnTheTableOnlyWithTheFilter() =>
        AssertOnlySafetyAvoidsContact(OnTable(Vehicle(new(-2, 2.6), new(2, 2.6)), Obstacle(new(0, 2.3), 0.5)));

    [TestMethod]
    public void AFailingSupplyKeepsItOnTheTableOnlyWithTheFilter() => AssertOnlySafetyAvoidsContact(
        OnTable(Vehicle(new(-2.5, 0), new(2.8, 0), Fault("kind = 'pressure', t_s = 0, factor = 0.22, ramp_s = 10"))));

    [TestMethod]
    public void AFallingSupplyIsMeasuredAndNotBlamedOnAJet()
    {
        var flight = Fly(PastAnObstacle("kind = 'pressure', t_s = 5, factor = 0.5, ramp_s = 20")).AssertPassed().AssertNever(JetFaults);

        Assert.AreEqual(0.5, flight.Last.Telemetry.ThrustFactor, 0.15);
    }

    [TestMethod]
    [DynamicData(nameof(Jets))]
    public void WithAnyOneJetDeadItArrives(int jet)
    {
        foreach (var timeS in (int[])[0, 20])
        {
            var flight = Fly(PastAnObstacle($"kind = 'dead-jet', t_s = {timeS}, jet = {jet}")).AssertPassed().AssertNever(JetFaults & ~Status.JetDead);

            // A jet that is little used may go unnoticed, but no other is blamed.
            Assert.AreEqual(0, flight.Last.Telemetry.DeadJets & ~(1 << jet - 1));
        }
    }

    [TestMethod]
    [DynamicData(nameof(Jets))]
    public void WithAnyOneJetStuckItArrives(int jet)
    {
        var flight = Fly(PastAnObstacle($"kind = 'stuck-jet', t_s = 8, jet = {jet}")).AssertPassed().AssertNever(JetFaults & ~Status.JetStuck);

        Assert.IsInRange(8, 9.5, flight.FirstS(Status.JetStuck));
        Assert.AreEqual((Mode.Flying, 1 << jet - 1), (flight.Modes.Single(), flight.Last.Telemetry.StuckJets));
    }

    [TestMethod]
    public void ANeighbourThatGoesSilentIsNotHit()
    {
        // Without the dropout, the ground would go on reporting it from its poses.
        const string Lost = "fault = [{ kind = 'silence', t_s = 22, duration_s = 12 }, { kind = 'dropout', t_s = 22, duration_s = 12 }]";
        var flight = Fly(OnTable(Vehicle(new(-2, 0), new(2, 0)), Vehicle(new(2, 0), new(-2, 0), Lost)));

        Assert.IsTrue(flight.AssertPassed().Seen.HasFlag(Status.NeighbourSilent));
    }

    [TestMethod]
    [DataRow("table", 40)]
    [DataRow("orbit", 6)]
    public void ASmallCampaignHasNoContactAndEveryCaseArrives(string name, int runs)
    {
        RunRow[] rows = [.. CampaignRunner.Fly(Campaign.Load(name), first: 0, runs, threads: 2)];

        Assert.HasCount(runs, rows);
        Assert.AreEqual("", string.Join('\n', rows.Where(row => !row.Passed).Select(row => $"Case {row.Index}: {row.Failures}")));
    }

    private static void AssertOnlySafetyAvoidsContact(string toml)
    {
        Fly(toml).AssertPassed();
        Assert.IsTrue(Fly(toml, safety: false).Touched, "The law alone must touch.");
    }

    private static string Fault(string keys) => $"fault = [{{ {keys} }}]";

    private static string PastAnObstacle(string fault) => OnTable(Vehicle(new(-2, -0.5), new(2, 0.5), Fault(fault)), Obstacle(Vec3.Zero, 0.5));
}
