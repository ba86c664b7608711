using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Laws.Consensus;
using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Tests.Flights.Runs;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Laws.Consensus;

[TestClass]
public sealed class ConsensusFlightTests
{
    private const string Chain = "[[consensus.link]]\nbetween = ['a', 'b']\n[[consensus.link]]\nbetween = ['b', 'c']\n";
    private const string Lost = "lost_s = [100, 160]\n";

    [TestMethod]
    public void ThePapersFlightMeetsItsTargetsWithAnHonestCovariance()
    {
        var result = Simulation.Fly(ScenarioFile.Load("consensus"));

        Assert.IsTrue(result.Passed);
        Assert.IsLessThan(0.01, result.Vehicles.Max(vehicle => vehicle.FinalErrorM));
        Assert.IsLessThan(0.2, Figure(result, "estimate_error_m"));
        Assert.IsLessThan(0.005, Figure(result, "estimate_error_m_s"));
        Assert.IsLessThan(10, Figure(result, "observer_error_m"));
        Assert.AreEqual(1, Figure(result, "position_variance_ratio"), 0.2);
        Assert.AreEqual(1, Figure(result, "velocity_variance_ratio"), 0.2);
        Assert.AreEqual(10, Figure(result, "mean_innovation"), 0.2);
        Assert.AreEqual(0, Figure(result, "filter_restarts"));
    }

    [TestMethod]
    public void ACraftThatIsCutOffBrakesAndRejoinsAndNoFilterDiverges()
    {
        var flight = Flight.Of(Three(Chain + Lost));

        AssertSound(flight.Result);
        Assert.AreEqual(1, Figure(flight.Result, "filter_restarts"));
        Assert.IsGreaterThan(0.1, flight.Samples.First(sample => sample is { Vehicle: 2, State.TimeS: 100 }).State.VelocityMPerS.Length);
        Assert.IsLessThan(0.01, flight.Samples.First(sample => sample is { Vehicle: 2, State.TimeS: 110 }).State.VelocityMPerS.Length);
    }

    [TestMethod]
    public void InARingALostLinkCostsNoCraftItsFix()
    {
        var watch = new FixWatch();
        var result = Simulation.Fly(ScenarioFile.Parse(Three(Chain + "[[consensus.link]]\nbetween = ['a', 'c']\n" + Lost)), [watch]);

        AssertSound(result);
        Assert.AreEqual(0, watch.LostCycles);
    }

    [TestMethod]
    [DataRow("thrust_error = 0.1\n", "")]
    [DataRow("[[vehicle.fault]]\nkind = 'silence'\nt_s = 100\nduration_s = 30\n", "")]
    [DataRow("[sensing]\nlatency_s = 0.3\n", "")]
    [DataRow("", "j2 = true\neccentricity = 0.005\ninclination_deg = 60\n")]
    public void ItFormsUpThroughWhatTheModelLeavesOut(string ofLastVehicle, string world) => AssertSound(Flight.Of(Three(Chain, world) + ofLastVehicle).Result);

    [TestMethod]
    public void AShoveStartsTheFilterAfreshAndCostsNoFix()
    {
        var watch = new FixWatch();
        var result = Simulation.Fly(ScenarioFile.Parse(Three(Chain) + "[[vehicle.fault]]\nkind = 'shove'\nt_s = 200\nvelocity_m_s = [0.3, 0, -0.2]\n"), [watch]);

        Assert.AreEqual((true, 1, 0), (result.Passed, Figure(result, "filter_restarts"), watch.LostCycles));
    }

    [TestMethod]
    public void TheSafetyFilterSteersRoundAnObstacleOnTheLawsOwnEstimates()
    {
        var scenario = ScenarioFile.Parse(Three(Chain) + "[[obstacle]]\nposition_m = [10, 190.5, 0.5]\nradius_m = 3\n");

        AssertSound(Simulation.Fly(scenario));
        Assert.IsFalse(Simulation.Fly(scenario with { Safety = false }).Passed);
    }

    [TestMethod]
    public void FiltersThatWaitTheirTurnLoseNothingWhileTheThrustChanges()
    {
        // Seven craft, all linked: each runs three filters.
        var numbers = Enumerable.Range(0, 7).ToArray();
        var result = Simulation.Fly(ScenarioFile.Parse(
            "law = 'consensus'\nduration_s = 60\nworld.kind = 'orbit'\n[consensus]\nstart_s = 30\nthrust_uncertainty = 0\n"
            + string.Concat(numbers.SelectMany(a => numbers[..a].Select(b => $"[[consensus.link]]\nbetween = ['v{a}', 'v{b}']\n")))
            + string.Concat(numbers.Select(a => $"[[vehicle]]\nname = 'v{a}'\nmax_acceleration_m_s2 = 0.6\nstart_m = [0, {40 * a}, 0]\n{(a == 0 ? "" : $"place_m = [{a % 3 * 9}, {35 * a}, {a % 2 * 9}]\n")}"))));

        Assert.AreEqual(0, Figure(result, "filter_restarts"));
        Assert.IsLessThan(2e-4, Figure(result, "estimate_error_m_s"));
        Assert.AreEqual(10, Figure(result, "mean_innovation"), 1);
    }

    [TestMethod]
    public void ACraftPassesItsNeighbourOutsideTheSensorsBlindZone()
    {
        var watch = new FixWatch();
        var toml = Three(Chain).Replace("[0, 100, 0]", "[0, 20, 0]").Replace("[5, 95, 0]", "[1, -20, 0]").Replace("[0, 200, 0]", "[30, 20, 0]").Replace("[30, 170, 0]", "[30, -20, 0]");

        AssertSound(Simulation.Fly(ScenarioFile.Parse(toml), [watch]));
        Assert.AreEqual(0, watch.LostCycles);
    }

    [TestMethod]
    public void TheDefaultDurationAllowsForWeakLinks() =>
        AssertSound(Simulation.Fly(ScenarioFile.Parse(Three(Chain + "weight = 0.05\n").Replace("duration_s = 600", "end_after_hold_s = 100"))));

    [TestMethod]
    public void AHoldDoesNotEndTheFlightBeforeALinkIsLost() =>
        Assert.AreEqual(521, Flight.Of("end_after_hold_s = 20\n" + Three(Chain + "lost_s = [500, 501]\n")).Result.FlownS, 1e-6);

    [TestMethod]
    public void AChainsModesAreThoseOfAStringFixedAtOneEnd()
    {
        var modes = GraphModes.Of([.. Enumerable.Range(0, 4).Select(craft => new GraphLink(craft, craft + 1, 0.8))], 5);

        Assert.AreEqual(3.2 * Math.Pow(Math.Sin(Math.PI / 18), 2), modes.Slowest, 1e-12);
        Assert.AreEqual(3.2 * Math.Pow(Math.Sin(7 * Math.PI / 18), 2), modes.Fastest, 1e-12);
    }

    [TestMethod]
    [DataRow("[consensus]\nvelocity_gain_m_s2 = 10\n", "Keep it below 4.8.")]
    [DataRow(Chain + "lost_s = [700, 800]\n", "'b' and 'c' is never lost")]
    [DataRow("[[obstacle]]\nposition_m = [30, 171, 0]\nradius_m = 2\n", "The place of 'c' ends inside an obstacle")]
    [DataRow("[[vehicle]]\nradius_m = 1\nstart_m = [0, 300, 0]\nplace_m = [5, 95.5, 0]\n", "too close for both")]
    public void WhatCannotWorkDrawsAWarning(string added, string warning)
    {
        Assert.IsEmpty(ScenarioWarnings.For(ScenarioFile.Parse(Three(""))));
        Assert.Contains(warning, ScenarioWarnings.For(ScenarioFile.Parse(Three("") + added)).Single());
    }

    [TestMethod]
    public void TheOtherArithmeticsFlyItToo()
    {
        foreach (var arithmetic in Arithmetic.All)
        {
            var result = Simulation.Fly(ScenarioFile.Parse(Three(Chain)) with { Arithmetic = arithmetic });

            AssertSound(result);
            Assert.AreEqual(0, result.ArithmeticSaturations);
        }
    }

    [TestMethod]
    [DataRow("[[consensus.link]]\nbetween = ['b', 'c']\n", "not connected: no chain of links joins 'b', 'c' to the reference 'a'")]
    [DataRow("[[consensus.link]]\nbetween = ['a', 'b']\n", "joins 'c' to")]
    [DataRow(Chain + "[[consensus.link]]\nbetween = ['c', 'b']\n", "already linked on line")]
    [DataRow("[[consensus.link]]\nbetween = ['a', 'a']\n", "two different vehicles")]
    [DataRow("[[consensus.link]]\nbetween = ['a', 'z']\n", "'z' is not known")]
    [DataRow(Chain + "lost_s = [5]\n", "two times")]
    [DataRow("[consensus.sensor]\nreach_m = 90\n", "'b' is linked to 'a' but 100 m from it")]
    [DataRow("[campaign]\ngap_s = 0.3\n", "get no poses under this law")]
    [DataRow("", "eccentricity of at most 0.01", "eccentricity = 0.1\n")]
    public void WhatCannotFlyIsRefusedByName(string tables, string cause, string world = "")
    {
        var refusal = Samples.Refusal(() => ScenarioFile.Parse(Three(tables, world)));

        Assert.StartsWith("test.toml", refusal);
        Assert.Contains(cause, refusal);
    }

    /// <summary>The last vehicle's table is left open.</summary>
    internal static string Three(string tables, string world = "") => $"""
        law = 'consensus'
        duration_s = 600
        tolerance_m = 0.02
        [world]
        kind = 'orbit'
        {world}{tables}[[vehicle]]
        name = 'a'
        start_m = [0, 0, 0]
        [[vehicle]]
        name = 'b'
        max_acceleration_m_s2 = 0.6
        start_m = [0, 100, 0]
        place_m = [5, 95, 0]
        [[vehicle]]
        name = 'c'
        max_acceleration_m_s2 = 0.6
        start_m = [0, 200, 0]
        place_m = [30, 170, 0]

        """;

    private static double Figure(FlightResult result, string key) => result.Formation.Single(figure => figure.Key == key).Value.Value;

    private static void AssertSound(FlightResult result)
    {
        var figures = $"{string.Join(' ', result.Formation)} {string.Join(' ', result.Vehicles.Select(vehicle => vehicle.FinalErrorM))}";
        Assert.IsTrue(result.Passed, figures);
        Assert.IsLessThan(0.2, Figure(result, "estimate_error_m"), figures);
        Assert.IsLessThan(1.5, Figure(result, "position_variance_ratio"), figures);
        Assert.IsLessThan(1.5, Figure(result, "velocity_variance_ratio"), figures);
    }

    private sealed class FixWatch : IFlightObserver
    {
        public int LostCycles { get; private set; }

        public void Sampled(in Sample sample) =>
            LostCycles += sample.State.TimeS > 10 && (sample.Telemetry.Mode != Mode.Flying || !sample.Telemetry.Status.HasFlag(Status.Fix)) ? 1 : 0;
    }
}
