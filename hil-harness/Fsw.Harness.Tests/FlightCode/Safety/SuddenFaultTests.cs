using Fsw.Core.Link;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.FlightCode.Safety;

[TestClass]
public sealed class SuddenFaultTests
{
    private const Status JetFaults = Status.JetDead | Status.JetStuck | Status.Crippled;

    [TestMethod]
    [DataRow("atmos", 0.7, 1)]
    [DataRow("reference", 0.9, 1.1)]
    [DataRow("stanford", 1, 1.2)]
    [DataRow("kentucky", 1, 2)]
    public void AJetThatSticksAtRestIsFoundQuickly(string model, double medianS, double longestS)
    {
        var delaysS = Enumerable.Range(0, 40).Select(seed =>
        {
            var random = new SeededRandom(seed, 0);
            var (jet, atS) = (seed % 8, Math.Round(10 + random.Uniform(), 1));
            var keys = $"model = '{model}'\nheading_deg = {360 * random.Uniform() - 180}\nfault = [{{ kind = 'stuck-jet', t_s = {atS}, jet = {jet + 1} }}]";
            var flight = Fly(OnTable(Vehicle(Vec3.Zero, Vec3.Zero, keys)).Replace("= 400", "= 16"), seed: seed).AssertNever(Status.JetDead | Status.Crippled);
            Assert.AreEqual(1 << jet, flight.Last.Telemetry.StuckJets);
            return Math.Round(flight.FirstS(Status.JetStuck) - atS, 3);
        }).Order().ToArray();

        Assert.IsInRange(0, medianS, delaysS[delaysS.Length / 2]);
        Assert.IsInRange(0, longestS, delaysS[^1]);
    }

    [TestMethod]
    [DataRow("atmos")]
    [DataRow("reference")]
    [DataRow("stanford")]
    public void AJetThatIsDeadIsFoundSoonAfterAManoeuvreNeedsIt(string model)
    {
        var delaysS = Enumerable.Range(0, 16).Select(seed =>
        {
            var jet = seed % 8;
            var push = ((VehicleModel)ScenarioFile.Parse(OnTable(Vehicle(Vec3.Zero, Vec3.Zero, $"model = '{model}'"))).Vehicles[0].Craft).Jets[jet].ForceN.Direction;
            var goalM = 2 * push.RotatedAboutZ(new SeededRandom(seed, 0).Within(0.5));
            var keys = $"model = '{model}'\nwaypoint = [{{ t_s = 10, position_m = [{goalM.X}, {goalM.Y}] }}]\nfault = [{{ kind = 'dead-jet', t_s = 10, jet = {jet + 1} }}]";
            var flight = Fly(OnTable(Vehicle(Vec3.Zero, Vec3.Zero, keys)).Replace("= 400", "= 20"), seed: seed).AssertNever(Status.JetStuck | Status.Crippled);
            Assert.AreEqual(1 << jet, flight.Last.Telemetry.DeadJets);
            return flight.FirstS(Status.JetDead) - 10;
        }).Order().ToArray();

        // Counted from the new goal, though the law takes over half a second to open the valves.
        Assert.IsInRange(0, 2.2, delaysS[delaysS.Length / 2]);
        Assert.IsInRange(0, 5, delaysS[^1]);
    }

    [TestMethod]
    public void AValveThatComesFreeIsCleared()
    {
        foreach (var jet in Enumerable.Range(1, 8))
        {
            var keys = $"fault = [{{ kind = 'stuck-jet', t_s = 5, duration_s = 10, jet = {jet} }}]";
            var flight = Fly(OnTable(Vehicle(Vec3.Zero, new(1, 0), keys)).Replace("= 400", "= 19"), seed: jet);

            Assert.IsTrue(flight.Seen.HasFlag(Status.JetStuck));
            Assert.AreEqual((Status.None, 0), (flight.Last.Telemetry.Status & JetFaults, flight.Last.Telemetry.StuckJets));
        }
    }

    [TestMethod]
    [DataRow("reference")]
    [DataRow("stanford")]
    public void ABriefLossOfGasLeavesNoJetBlamed(string model)
    {
        foreach (var seed in Enumerable.Range(1, 20))
        {
            var random = new SeededRandom(seed, 0);
            var keys = $"model = '{model}'\nfault = [{{ kind = 'pressure', factor = 0, t_s = {10 * random.Uniform()}, duration_s = {1 + 7 * random.Uniform()} }}]";
            var flight = Fly(OnTable(Vehicle(Vec3.Zero, 1.5 * random.Direction(planar: true), keys)).Replace("= 400", "= 30"), seed: seed);

            Assert.AreEqual(Status.None, flight.Last.Telemetry.Status & JetFaults, $"Seed {seed}");
        }
    }

    [TestMethod]
    [DataRow("atmos")]
    [DataRow("reference")]
    public void ASpinningShoveIsNotTakenForAJetFault(string model)
    {
        foreach (var seed in Enumerable.Range(1, 60))
        {
            var random = new SeededRandom(seed, 0);
            var (shove, atS) = (random.Direction(planar: true) * (0.1 * random.Uniform()), 3 + 5 * random.Uniform());
            var fault = $"kind = 'shove', t_s = {atS}, velocity_m_s = [{shove.X}, {shove.Y}], turn_rate_deg_s = {60 * random.Uniform() - 30}";
            var flight = Fly(OnTable(Vehicle(Vec3.Zero, new(seed % 2, 0), $"model = '{model}'\nfault = [{{ {fault} }}]")).Replace("= 400", "= 14"), seed: seed);

            Assert.AreEqual(Status.None, flight.Seen & JetFaults, $"Seed {seed}");
        }
    }
}
