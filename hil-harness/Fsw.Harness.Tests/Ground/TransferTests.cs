using Fsw.Harness.Flights.Checks;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Transfers;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Ground;

[TestClass]
public sealed class TransferTests
{
    private const string Fuel = "plan = \"fuel\"";
    private static readonly double RateRadPerS = Math.Sqrt(3.986004418e14 / Math.Pow(6928000, 3));

    [TestMethod]
    public void LeavingTheOrbitsPlaneCostsOneBurnOfRateTimesDistance() =>
        Assert.IsInRange(0.999, 1.02, Cheapest(Vec3.Zero, new(0, 0, 100), 3000).DeltaVMPerS / (RateRadPerS * 100));

    /// <summary>Two burns along the track, an orbit apart, each of distance × rate / 6π.</summary>
    [TestMethod]
    public void AHopAlongTheTrackInOneOrbitCostsWhatThePhasingFormulaGives() =>
        Assert.IsInRange(0.98, 1.04, Cheapest(new(0, -1000), Vec3.Zero, Math.Tau / RateRadPerS).DeltaVMPerS / (1000 * RateRadPerS / (3 * Math.PI)));

    /// <summary>The optimum is HiGHS's, for 81 impulses in 648 directions on the two-body equations' inertial variations.</summary>
    [TestMethod]
    public void OnAnEllipseItAgreesWithALinearProgramme() =>
        Assert.IsInRange(0.99, 1.04, Cheapest(new(-200, 200, 100), new(0, 50), 3000, new(7e6, 0.3, 0, 3.986e14)).DeltaVMPerS / 1.0288);

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void AWeakCraftThatTheLawWouldLoseArrivesByDefault(int seed)
    {
        var random = new Random(seed);
        var legM = 400 + 4000 * random.NextDouble();
        var scenario = ScenarioFile.Parse(Approach($"seed = {seed}\nduration_s = 16000", legM, legM * (1.5e-7 + 1e-7 * random.NextDouble()), legM * (0.01 + 0.04 * random.NextDouble())));

        var result = Simulation.Fly(scenario);

        Assert.IsTrue(result.Passed);
        Assert.IsNotEmpty(result.Transfers);
    }

    [TestMethod]
    public void TheDefaultDurationAllowsForATransfer()
    {
        var scenario = ScenarioFile.Parse(Approach("", 500, 1e-4, 50));

        Assert.IsTrue(TransferPolicy.For(scenario, FlightPlan.For(scenario)).Wants(0, new(0, -500), new(0, 150)));
        Assert.IsEmpty(AdvanceForecast.Of(scenario).Warnings);
    }

    [TestMethod]
    public void ADefaultDurationThatIsTooShortIsLengthened()
    {
        var scenario = ScenarioFile.Parse(Approach("", 4000, 1e-4, 10)) with { DurationS = 9000 };

        var (given, forecast) = (AdvanceForecast.Of(scenario with { HasDefaultDuration = false }), AdvanceForecast.Of(scenario));

        Assert.Contains("It will fly a slower one, which needs until", given.Warnings.Single());
        Assert.IsEmpty(forecast.Warnings);
        Assert.IsTrue(Simulation.Fly(forecast.Scenario).Passed);
    }

    /// <summary>The optima are Clarabel's, for a cone programme of 150 steps on the two-body equations' inertial variations, without the zone.</summary>
    [TestMethod]
    [DataRow(0.2486, 16000, 0.001, "semi_major_axis_m = 6928000, eccentricity = 0, true_anomaly_deg = 0", "start_m = [0, -5000, 0], goal_m = [0, -30, 0]", 10)]
    [DataRow(0.1678, 9082, 0.046, "semi_major_axis_m = 6810491, eccentricity = 0, true_anomaly_deg = -114", "start_m = [0, 1485, 0], goal_m = [0, -70, 22]", 19)]
    [DataRow(0.4432, 11034, 0.019, "semi_major_axis_m = 7345641, eccentricity = 0.04, true_anomaly_deg = 72", "start_m = [0, -2571, 84], goal_m = [37, 102, 0]", 23)]
    [DataRow(0.1153, 5838, 0.072, "semi_major_axis_m = 7391133, eccentricity = 0.13, true_anomaly_deg = -175", "start_m = [0, -858, 52], goal_m = [0, -76, 0]", 20)]
    [DataRow(0.2299, 10085, 0.018, "semi_major_axis_m = 7517761, eccentricity = 0.0, true_anomaly_deg = -107", "start_m = [4, 1769, 176], goal_m = [7, -61, -10]", 26)]
    [DataRow(1.8724, 2454, 0.022, "semi_major_axis_m = 7484747, eccentricity = 0, true_anomaly_deg = -128", "start_m = [0, -2217, 123], goal_m = [0, 116, 29]", 23)]
    [DataRow(0.2069, 6961, 0.048, "semi_major_axis_m = 7341780, eccentricity = 0, true_anomaly_deg = 154", "start_m = [0, 1254, 117], goal_m = [0, 73, 0]", 24)]
    public void AFuelFlightIsNearTheOptimumAndStillArrivesWithWeakThrust(double optimumMPerS, int durationS, double thrustMPerS2, string orbit, string leg, int zoneM)
    {
        FlightResult FlyWith(double thrustError) => Fly(FormattableString.Invariant($$"""
            {{Fuel}}
            rate_hz = 1
            duration_s = {{durationS}}
            world = { kind = "orbit", {{orbit}} }
            obstacle = [{ position_m = [0, 0, 0], radius_m = {{zoneM}} }]
            vehicle = [{ {{leg}}, radius_m = 1, max_acceleration_m_s2 = {{thrustMPerS2}}, thrust_error = {{thrustError}} }]
            """));

        var result = FlyWith(0);

        Assert.IsTrue(result.Passed);
        Assert.IsInRange(1, 1.3, result.Vehicles[0].DeltaVMPerS / optimumMPerS);
        Assert.IsTrue(FlyWith(-0.25).Passed);
    }

    [TestMethod]
    public void TheFlightTakesTheTransferThatWasPlannedForTheWarnings()
    {
        var scenario = AdvanceForecast.Of(ScenarioFile.Parse(Approach($"{Fuel}\nduration_s = 3000", 500, 0.01, 20))).Scenario;

        Assert.AreSame(AdvancePlan.Of(scenario).To(0, scenario.Vehicles[0].Waypoints[0]), Simulation.Fly(scenario).Transfers.Single().Transfer);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void AParkedCraftIsLedOutOfAnObstaclesLaneBeforeTheFilterMustAct(int seed)
    {
        var random = new SeededRandom(seed, 0);
        var velocityMPerS = random.Uniform(0.05, 0.15) * random.Direction(planar: false);
        var fromM = 5 * random.InBall(planar: false) - 2000 * velocityMPerS;
        FlightResult FlyWith(string plan) => Fly(FormattableString.Invariant($$"""
            plan = "{{plan}}"
            rate_hz = 1
            duration_s = 6000
            world = { kind = "orbit" }
            obstacle = [{ position_m = [{{fromM.X}}, {{fromM.Y}}, {{fromM.Z}}], velocity_m_s = [{{velocityMPerS.X}}, {{velocityMPerS.Y}}, {{velocityMPerS.Z}}], radius_m = 20 }]
            vehicle = [{ start_m = [0, 0, 0], goal_m = [0, 0, 0], radius_m = 1, max_acceleration_m_s2 = 0.002 }]
            """));

        var result = FlyWith("when-needed");

        Assert.IsTrue(result.Passed);
        Assert.IsLessThan(1700, result.Transfers[0].Transfer.StartS);
        Assert.IsEmpty(FlyWith("never").Transfers);
    }

    /// <summary>Out of the plane, a craft without gas swings through the chief's place a quarter of an orbit later.</summary>
    [TestMethod]
    [DataRow(40, 0.001)]
    [DataRow(150, 0.001)]
    [DataRow(300, 0.002)]
    public void ANeighbourWithoutGasIsForecastOnItsOrbitAndDodged(int heightM, double thrustMPerS2)
    {
        var result = Fly(FormattableString.Invariant($$"""
            rate_hz = 1
            duration_s = 2800
            world = { kind = "orbit" }
            [[vehicle]]
            start_m = [0, 0, 0]
            goal_m = [0, 0, 0]
            radius_m = 4
            max_acceleration_m_s2 = {{thrustMPerS2}}
            [[vehicle]]
            start_m = [0, 0, {{heightM}}]
            goal_m = [0, 0, {{heightM}}]
            radius_m = 4
            max_acceleration_m_s2 = {{thrustMPerS2}}
            fault = [{ kind = "pressure", factor = 0, ramp_s = 0, t_s = 10 }]
            """));

        Assert.IsGreaterThan(0, result.Vehicles[0].Closest.ClearanceM);
        Assert.IsNotNull(result.Vehicles[0].ArrivalS);
        Assert.IsLessThan(1300, result.Transfers.First(each => each.Vehicle == "sat1").Transfer.StartS);
    }

    /// <summary>A second zone covers the goal, so no transfer leads there.</summary>
    [TestMethod]
    public void AWeakCraftWithNoTransferWaitsOnTheTrackAndIsNotCarriedAway()
    {
        var scenario = ScenarioFile.Parse(Approach("duration_s = 30000", 500, 1e-4, 50));

        var result = Simulation.Fly(scenario with { Obstacles = [.. scenario.Obstacles, new(new(0, 150), Vec3.Zero, 5)] });

        Assert.IsFalse(result.Passed);
        Assert.IsGreaterThan(0, result.Vehicles[0].Closest.ClearanceM);
        Assert.IsLessThan(600, result.Vehicles[0].FinalErrorM);
    }

    [TestMethod]
    public void AFlightThatTheLawCannotFinishIsToldBeforehand() =>
        Assert.Contains("The flight needs about", AdvanceForecast.Of(ScenarioFile.Parse(Approach("duration_s = 600", 500, 0.02, 20))).Warnings.Single());

    [TestMethod]
    [DataRow("plan = \"never\"", 1e-4)]
    [DataRow("safety = false", 1e-4)]
    [DataRow("", 0.02)]
    public void OtherwiseTheLawIsLeftAlone(string setting, double thrustMPerS2)
    {
        var scenario = ScenarioFile.Parse(Approach(setting, 500, thrustMPerS2, 50));

        Assert.IsFalse(TransferPolicy.For(scenario, FlightPlan.For(scenario))?.Wants(0, new(0, -500), new(0, 150)) ?? false);
    }

    [TestMethod]
    public void TheFlightCostsLittleMoreThanThePlanAndIsTheSameEachTime()
    {
        var scenario = ScenarioFile.Parse(Approach($"{Fuel}\nduration_s = 6000", 3000, 0.01, 50));

        var (result, again) = (Simulation.Fly(scenario), Simulation.Fly(scenario));

        Assert.IsTrue(result.Passed);
        Assert.IsInRange(0.95, 1.2, result.Vehicles[0].DeltaVMPerS / result.Transfers.Single().Transfer.DeltaVMPerS);
        Assert.AreEqual(result.Vehicles[0].DeltaVMPerS, again.Vehicles[0].DeltaVMPerS);
    }

    [TestMethod]
    public void ACraftThatIsShovedOffItsTransferGetsANewOne()
    {
        var result = Fly(Approach($"{Fuel}\nduration_s = 6000", 1000, 0.005, 50, "fault = [{ kind = \"shove\", t_s = 2000, velocity_m_s = [0.3, 0, 0.2] }]"));

        Assert.IsTrue(result.Passed);
        Assert.IsInRange(2000, 2100, result.Transfers[1].Transfer.StartS);
    }

    [TestMethod]
    public void CraftThatSwapPlacesPassEachOtherWithoutTheSafetyFilter()
    {
        var result = Fly($$"""
            {{Fuel}}
            safety = false
            rate_hz = 1
            duration_s = 1500
            world = { kind = "orbit" }
            vehicle = [{ start_m = [0, 0, -60], goal_m = [0, 0, 60], radius_m = 5 }, { start_m = [0, 0, 60], goal_m = [0, 0, -60], radius_m = 5 }]
            """);

        Assert.IsTrue(result.Passed);
        Assert.HasCount(2, result.Transfers);
    }

    [TestMethod]
    public void ATransferThatCannotBeMadeIsToldBeforehand()
    {
        using var folder = new ScratchFolder();
        var file = folder.Write("short.toml", Approach($"{Fuel}\nduration_s = 100", 1000, 0.001, 50));

        foreach (var call in new[] { Tool.Call("check", file), Tool.Call("run", file, "--out", folder.PathOf("out")) })
            Assert.Contains("its thrust cannot take it there in 90 s", call.Output + call.Error);
    }

    [TestMethod]
    public void FuelIsRefusedUnderAFormationLaw()
    {
        using var folder = new ScratchFolder();

        Tool.Call("check", folder.Write("ring.toml", $"{Fuel}\n{ScenarioFile.Find("pursuit-table").Text}")).AssertRefused("chooses its own way");
    }

    private static FlightResult Fly(string toml) => Simulation.Fly(ScenarioFile.Parse(toml));

    private static Transfer Cheapest(Vec3 fromM, Vec3 goalM, double durationS, OrbitWorld orbit = null)
    {
        var scenario = ScenarioFile.Parse(Approach("", 1000, 0.1, 50));
        return new TransferSearch(orbit ?? (OrbitWorld)scenario.World, FlightPlan.For(scenario)[0].Configuration, new(fromM, Vec3.Zero), goalM, 0, [new(durationS, 0.7)], [], IsThrifty: true).Run().Found;
    }

    /// <summary>From behind the chief, past its zone, to a goal ahead of it.</summary>
    private static string Approach(string settings, double behindM, double thrustMPerS2, double zoneM, string vehicle = "") => FormattableString.Invariant($$"""
        {{settings}}
        rate_hz = 1
        world = { kind = "orbit", semi_major_axis_m = 6928000 }
        obstacle = [{ position_m = [0, 0, 0], radius_m = {{zoneM}} }]
        [[vehicle]]
        start_m = [0, {{-behindM}}, 0]
        goal_m = [0, {{3 * zoneM}}, 0]
        radius_m = 1
        max_acceleration_m_s2 = {{thrustMPerS2}}
        {{vehicle}}
        """);
}
