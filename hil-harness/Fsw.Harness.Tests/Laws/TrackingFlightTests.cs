using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Laws.Tracking;
using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Flights.Runs;

namespace Fsw.Harness.Tests.Laws;

[TestClass]
public sealed class TrackingFlightTests
{
    private const string Stranded = "[[vehicle.fault]]\nkind = 'pressure'\nt_s = 0\nfactor = 0.001";

    private const string Pair = """
        law = 'tracking'
        duration_s = 500
        rate_hz = 2
        tolerance_m = 0.01
        [world]
        kind = 'orbit'
        [target]
        position_m = [0, -60, 0]
        velocity_m_s = [0, 0.3, 0]
        [[vehicle]]
        start_m = [-10, -60, 0]
        offset_m = [-10, 0, 0]
        [[vehicle]]
        start_m = [10, -60, 0]
        offset_m = [10, 0, 0]

        """;

    [TestMethod]
    [DataRow("tracking-cooperative", 0.01)]
    [DataRow("tracking-noncooperative", 0.1)]
    public void TheFormationFormsBreaksForTheObstaclesAndFormsAgain(string name, double limitM)
    {
        var (scenario, reports) = (ScenarioFile.Load(name), new Reports());
        var result = Simulation.Fly(scenario, [reports]);
        Vec3[] offsetsM = [new(20, 0, 0), new(0, 0, 20), new(-20, 0, 0), new(0, 0, -20)];
        Vec3 TargetM(double t) => new(15 * Math.Sin(0.007 * t), 0.4 * t - 300, 10 * Math.Cos(0.007 * t));
        double WorstM(double fromS, double toS) => reports.Between(fromS, toS).Max(each => (each.PositionM - TargetM(each.TimeS) - offsetsM[each.Vehicle]).Length);

        Assert.AreEqual(0.1, ((OrbitWorld)scenario.World).Eccentricity);
        Assert.IsTrue(result.Passed);
        Assert.IsLessThan(limitM, WorstM(480, 550));
        Assert.IsGreaterThan(13, WorstM(700, 800));
        Assert.IsLessThan(limitM, WorstM(1200, 1800));
        Assert.AreEqual(WorstM(1400, 1800), result.Formation[0].Value.Value, 1e-9);
        Assert.IsTrue(result.Vehicles.All(vehicle => vehicle is { Closest.ClearanceM: > 1, AvoidingS: 0 }), "The potentials alone keep clear.");
        foreach (var last in reports.Between(1800, 1800))
            Assert.AreEqual(1 + scenario.Vehicles[last.Vehicle].Errors.Mass, last.Report.MassRatio, 0.03);

        // The filter allows for the largest jerk all the time, so it errs towards caution.
        var normalised = Math.Sqrt(reports.Between(100, 1800).Average(each => Math.Pow((each.Report.PositionM - TargetM(each.TimeS)).Length / each.Report.SigmaM, 2) / 3));
        Assert.IsTrue(normalised is > 0.7 and < 1.1, $"The errors are {normalised} of the filter's own deviation.");
    }

    [TestMethod]
    [DataRow("single")]
    [DataRow("double")]
    [DataRow("fixed")]
    public void TheTableVersionPassesInEveryArithmetic(string arithmetic)
    {
        var flight = new Flight(ScenarioFile.Load("tracking-table") with { Arithmetic = Arithmetic.Parse(arithmetic) });
        Assert.AreEqual((true, 0L), (flight.Result.Passed, flight.Result.ArithmeticSaturations));
        Assert.IsGreaterThan(0.3, flight.WorstErrorFrom(60));
        Assert.IsLessThan(0.01, flight.WorstErrorFrom(130));
    }

    [TestMethod]
    public void ThePotentialsAloneTakeAVehicleRoundAnObstacleAnywhereInItsWay()
    {
        var random = new SeededRandom(3, 0);
        for (var i = 0; i < 12; i++)
        {
            var obstacle = new Obstacle(new Vec3(10, 0, 0) + (i == 0 ? 0 : 6) * random.InBall(planar: false), Vec3.Zero, random.Uniform(3, 10));
            var result = Simulation.Fly(ScenarioFile.Parse(Pair) with { Safety = false, Seed = i, Obstacles = [obstacle] });
            Assert.IsTrue(result.Passed, $"{obstacle}");
        }
    }

    [TestMethod]
    public void AFastFormationStepsAsideAndKeepsPace()
    {
        var fast = Pair.Replace("-60", "-900").Replace("0.3, 0]", "2, 0]").Replace("offset_m", "start_velocity_m_s = [0, 2, 0]\noffset_m").Replace("500", "700");
        var flight = new Flight(ScenarioFile.Parse(fast) with { Safety = false, Obstacles = [new(new(12, 0, 0), Vec3.Zero, 8)] });
        Assert.IsTrue(flight.Result.Passed);
        Assert.IsLessThan(40, flight.WorstErrorFrom(0));
    }

    [TestMethod]
    public void AVehicleGoesRoundTheTargetToItsSlotAndContactWithItIsScored()
    {
        var across = Pair.Replace("[target]", "[target]\nradius_m = 4").Replace("offset_m = [-10, 0, 0]", "offset_m = [30, 0, 0]").Replace("offset_m = [10, 0, 0]", "offset_m = [0, 0, 30]");
        var seen = Flight.Of(across).Result;
        Assert.AreEqual((true, "the target"), (seen.Passed, seen.Vehicles[0].Closest.To));

        // The target runs over a vehicle too weak to leave its way.
        var weak = Flight.Of(Pair.Replace("[target]", "[target]\nradius_m = 4").Replace("start_m = [10, -60, 0]", "start_m = [0, -54, 0]") + Stranded).Result;
        Assert.AreEqual((true, "the target"), (weak.Vehicles[1].Touched, weak.Vehicles[1].Closest.To));
    }

    [TestMethod]
    public void AHiddenTargetIsLostAndCaughtAgain()
    {
        var flight = Flight.Of(Pair.Replace("[target]", "[target]\nhidden_s = [100, 170]"));
        Assert.IsGreaterThan(10, flight.WorstErrorFrom(150));
        Assert.IsTrue(flight.Result.Passed);
    }

    [TestMethod]
    public void AStrandedNeighbourDoesNotHoldTheOtherBack()
    {
        var flight = Flight.Of(Pair + Stranded);
        Assert.IsGreaterThan(100, flight.Result.Vehicles[1].FinalErrorM);
        Assert.IsLessThan(0.05, flight.Result.Vehicles[0].FinalErrorM);
    }

    [TestMethod]
    public void TheShapePotentialMovesAVehicleWithItsShovedNeighbour()
    {
        var flight = Flight.Of(Pair + "[[vehicle.fault]]\nkind = 'shove'\nt_s = 300\nvelocity_m_s = [0, 0, 0.1]");
        Assert.IsGreaterThan(0.02, flight.From(300).Where(sample => sample.Vehicle == 0).Max(sample => sample.State.PositionM.Z));
        Assert.IsTrue(flight.Result.Passed);
    }

    [TestMethod]
    public void AnErrorAfterTheSteadyTimeFailsTheFlight()
    {
        var result = Flight.Of(Pair.Replace("[target]", "[target]\nsteady_from_s = 5")).Result;
        Assert.AreEqual((false, true), (result.Passed, result.Vehicles.All(vehicle => vehicle.Passed)));
    }

    [TestMethod]
    public void AHoldDoesNotEndTheFlightBeforeItIsJudged()
    {
        var result = Flight.Of("end_after_hold_s = 20\n" + Pair.Replace("[target]", "[target]\nsteady_from_s = 400")).Result;
        Assert.AreEqual((true, 420, 0.01), (result.Passed, result.FlownS, result.Formation[0].AtMost));
    }

    [TestMethod]
    [DataRow("", 0.005)]
    [DataRow("cooperative = false", 0.1)]
    [DataRow("cooperative = false\nposition_noise_m = 0.5", 0.6)]
    public void TheDefaultToleranceAllowsForTheSightingsNoise(string sensor, double mostM)
    {
        var scenario = ScenarioFile.Parse(Pair.Replace("tolerance_m = 0.01", "").Replace("500", "900").Replace("[target]", "[target]\n" + sensor));
        Assert.IsLessThanOrEqualTo(mostM, scenario.ToleranceM);
        Assert.IsTrue(Simulation.Fly(scenario).Passed);
    }

    private sealed class Reports : IFlightObserver
    {
        private readonly List<(int Vehicle, double TimeS, Vec3 PositionM, TargetReport Report)> _all = [];

        public void Sampled(in Sample sample) => _all.Add((sample.Vehicle, sample.State.TimeS, sample.State.PositionM, TargetReport.Of(sample.Telemetry)));

        public IEnumerable<(int Vehicle, double TimeS, Vec3 PositionM, TargetReport Report)> Between(double fromS, double toS) =>
            _all.Where(each => each.TimeS >= fromS - 1e-6 && each.TimeS <= toS + 1e-6);
    }
}
