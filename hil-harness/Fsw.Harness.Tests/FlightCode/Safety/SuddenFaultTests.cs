using Fsw.Core.Link;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.FlightCode.Safety;

[TestClass]
public sealed class SuddenFaultTests
{
    [TestMethod]
    [DataRow("atmos", 0.7, 1)]
    [DataRow("reference", 1.1, 2.5)]
    [DataRow("stanford", 1.5, 3.5)]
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

    /// <summary>The monitor's windows, which come later, can still mistake one.</summary>
    [TestMethod]
    [DataRow("atmos")]
    [DataRow("reference")]
    public void TheQuickWatchDoesNotTakeAShoveForAStuckJet(string model)
    {
        foreach (var seed in Enumerable.Range(1, 60))
        {
            var random = new SeededRandom(seed, 0);
            var (shove, atS) = (random.Direction(planar: true) * (0.1 * random.Uniform()), 3 + 5 * random.Uniform());
            var fault = $"kind = 'shove', t_s = {atS}, velocity_m_s = [{shove.X}, {shove.Y}], turn_rate_deg_s = {60 * random.Uniform() - 30}";
            var flight = Fly(OnTable(Vehicle(Vec3.Zero, new(seed % 2, 0), $"model = '{model}'\nfault = [{{ {fault} }}]")).Replace("= 400", "= 11"), seed: seed);

            Assert.IsGreaterThan(atS + 1.5, flight.FirstS(Status.JetStuck), $"Seed {seed}");
        }
    }
}
