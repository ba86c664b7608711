using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;
using static Fsw.Harness.Tests.Model.ScenarioFiles.Samples;

namespace Fsw.Harness.Tests.Model.ScenarioFiles;

[TestClass]
public sealed class ScenarioFileTests
{
    [TestMethod]
    public void TableDefaults()
    {
        var scenario = ScenarioFile.Parse(Table, "lab/first.toml");

        Assert.AreEqual(("first", 110.0, 0.1, 1, Law.TerminalSmc, 0.02), (scenario.Name, scenario.DurationS, scenario.PeriodS, scenario.Seed, scenario.Law, scenario.ToleranceM));
        Assert.IsTrue(scenario.World == new TableWorld(new(6, 6), Vec3.Zero, 0, 0));
        Assert.AreEqual(new Sensing(5e-4, 0, double.DegreesToRadians(0.1), 0.035), scenario.Sensing);
        Assert.AreEqual(("sat1", "reference"), (scenario.Vehicles[0].Name, ((VehicleModel)scenario.Vehicles[0].Craft).Name));
        Assert.AreEqual(new GainOverrides(), scenario.Gains);
    }

    [TestMethod]
    public void OrbitDefaults()
    {
        var scenario = ScenarioFile.Parse(Orbit);

        Assert.AreEqual((1100.0, 0.1, 0.005), (scenario.DurationS, scenario.PeriodS, scenario.ToleranceM));
        Assert.AreEqual(new OrbitWorld(7e6, 0, 0, 3.986004418e14), scenario.World);
        Assert.AreEqual(new Sensing(1e-3, 1e-4, 0, 0), scenario.Sensing);
        Assert.AreEqual(new PointMass(0, 0.02), scenario.Vehicles[0].Craft);
    }

    [TestMethod]
    public void EveryTableKeyReachesItsField()
    {
        var scenario = ScenarioFile.Parse("""
            format = 1
            name = "Mine"
            duration_s = 40
            rate_hz = 30
            seed = 7
            law = "First_Order_SMC"
            tolerance_m = 0.03
            world = { kind = "TABLE", size_m = [4, 5], tilt_rad = [3e-4, -1e-4], drag_per_s = 0.01, spin_drag_per_s = 0.02 }
            sensing = { position_noise_m = 0.002, heading_noise_deg = 9, latency_s = 0.05 }
            disturbance = { amplitude_m_s2 = 1e-3, rate_rad_s = [1, 2], phase_deg = 90 }
            [[vehicle]]
            name = "Red-1"
            model = "ATMOS"
            radius_m = 0.3
            start_m = [1.4, -1.4]
            start_velocity_m_s = [0.01, 0.02]
            goal_m = [1, 2]
            heading_deg = 90
            start_heading_deg = -180
            mass_error = 0.1
            thrust_error = -0.2
            jet_thrust_error = [0, 0, 0.3, 0, 0, 0, 0, 0]
            [[obstacle]]
            position_m = [-1, 1]
            velocity_m_s = [0, -0.01]
            radius_m = 0.8
            """);

        Assert.AreEqual(("Mine", 40.0, 0.033333, 7, Law.FirstOrderSmc, 0.03), (scenario.Name, scenario.DurationS, scenario.PeriodS, scenario.Seed, scenario.Law, scenario.ToleranceM));
        Assert.IsTrue(scenario.World == new TableWorld(new(4, 5), new(3e-4, -1e-4), 0.01, 0.02));
        Assert.AreEqual(new Sensing(0.002, 0, Math.PI / 20, 0.05), scenario.Sensing);
        Assert.IsTrue(scenario.Disturbance == new Disturbance(new(1e-3, 1e-3), new(1, 2), new(Math.PI / 2, Math.PI / 2)));
        Assert.IsTrue(scenario.Obstacles.Single() == new Obstacle(new(-1, 1), new(0, -0.01), 0.8));
        var vehicle = scenario.Vehicles.Single();
        Assert.AreEqual(("Red-1", 17.8, 0.3, -Math.PI), (vehicle.Name, ((VehicleModel)vehicle.Craft).MassKg, vehicle.Craft.RadiusM, vehicle.StartHeadingRad));
        Assert.IsTrue((vehicle.StartM, vehicle.StartVelocityMPerS) == (new Vec3(1.4, -1.4), new Vec3(0.01, 0.02)));
        Assert.IsTrue(vehicle.Waypoints.Single() == new Waypoint(0, new(1, 2), Math.PI / 2));
        Assert.AreEqual((0.1, -0.2, 0.3), (vehicle.Errors.Mass, vehicle.Errors.Thrust, vehicle.Errors.JetThrust[2]));
    }

    [TestMethod]
    public void EveryOrbitKeyReachesItsField()
    {
        var scenario = ScenarioFile.Parse(Orbit.WithWorld("""
            semi_major_axis_m = 8e6
            eccentricity = 0.1
            true_anomaly_deg = 180
            mu_m3_s2 = 3.986e14
            j2 = true
            inclination_deg = 90
            argument_of_perigee_deg = 45
            """) + "max_acceleration_m_s2 = 10\nradius_m = 2\n[sensing]\nvelocity_noise_m_s = 0.5");

        Assert.AreEqual(new OrbitWorld(8e6, 0.1, Math.PI, 3.986e14, true, Math.PI / 2, Math.PI / 4), scenario.World);
        Assert.AreEqual(new PointMass(2, 10), scenario.Vehicles[0].Craft);
        Assert.AreEqual(0.5, scenario.Sensing.VelocityNoiseMPerS);
    }

    [TestMethod]
    public void EveryGainReachesItsField()
    {
        var gains = ScenarioFile.Parse(Orbit + """
            [gains]
            p = 1
            m = [2, 3, 4]
            n = [[5, 0.1, 0.2], [0.1, 6, 0.3], [0.2, 0.3, 7]]
            sigma_m2 = 8
            psi = 9
            k = [10, 11, 12]
            max_speed_m_s = 13
            swirl = 1.4
            beta = 15
            damping_per_s = 16
            lambda_per_s2 = 17
            epsilon_m_s3 = 18
            boundary_layer_m_s = 19
            eta = 20
            max_bound_m_s3 = 21
            anti_windup = false
            lambda1_per_s = 22
            lambda2 = 23
            observer_rad_s = 24
            heading_rad_s = 25
            """).Gains;

        Assert.AreEqual((new GainMatrix(1, 1, 1), new GainMatrix(2, 3, 4), new GainMatrix(5, 6, 7, 0.1, 0.2, 0.3)), (gains.P, gains.M, gains.N));
        Assert.IsTrue(gains.K == new Vec3(10, 11, 12));
        Assert.IsFalse(gains.AntiWindup);
        double?[] expected = [8, 9, 13, 1.4, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25];
        double?[] actual =
        [
            gains.SigmaM2, gains.Psi, gains.MaxSpeedMPerS, gains.Swirl, gains.Beta, gains.DampingPerS, gains.LambdaPerS2, gains.EpsilonMPerS3,
            gains.BoundaryLayerMPerS, gains.Eta, gains.MaxBoundMPerS3, gains.Lambda1PerS, gains.Lambda2, gains.ObserverRadPerS, gains.HeadingRadPerS,
        ];
        CollectionAssert.AreEqual(expected, actual);
    }

    [TestMethod]
    public void PlanarGainsRepeatXInZ()
    {
        var gains = ScenarioFile.Parse(Table + "[gains]\np = [[2, 1], [1, 3]]\nm = [4, 5]\nk = [6, 7]").Gains;

        Assert.AreEqual((new GainMatrix(2, 3, 2, Xy: 1), new GainMatrix(4, 5, 4)), (gains.P, gains.M));
        Assert.IsTrue(gains.K == new Vec3(6, 7, 6));
    }

    [TestMethod]
    public void WithoutAGoalTheVehicleHoldsItsStartAndWaypointsKeepTheLastHeading()
    {
        var scenario = ScenarioFile.Parse(Table + """
            [[vehicle]]
            start_m = [0, 1]
            heading_deg = 90
            [[vehicle.waypoint]]
            t_s = 10
            position_m = [0, 2]
            heading_deg = 180
            [[vehicle.waypoint]]
            t_s = 100
            position_m = [2, 2]
            """);

        Waypoint[] expected = [new(0, new(0, 1), Math.PI / 2) { Kind = WaypointKind.Implied }, new(10, new(0, 2), Math.PI) { Number = 1 }, new(100, new(2, 2), Math.PI) { Number = 2 }];
        Assert.IsTrue(expected.SequenceEqual(scenario.Vehicles[1].Waypoints));
        Assert.HasCount(1, scenario.Vehicles[0].Waypoints);
        Assert.AreEqual(Math.PI / 2, scenario.Vehicles[1].StartHeadingRad);
        Assert.AreEqual(100 + 2 / 0.05 + 90, scenario.DurationS);
    }

    [TestMethod]
    public void TheSlowestValvesSetTheDefaultRate()
    {
        Assert.AreEqual(0.06, ScenarioFile.Parse(Table + "model = 'kentucky'").PeriodS);
        Assert.AreEqual(0.2, ScenarioFile.Parse(Table + "[[vehicle]]\nmodel = 'spot'\nstart_m = [0, 1]\ngoal_m = [1, 1]").PeriodS);
    }

    [TestMethod]
    public void TheLargestScenarioLoadsAndOneMoreOfAnythingIsRefused()
    {
        static string Repeat(int count, Func<int, string> table) => string.Concat(Enumerable.Range(1, count).Select(table));
        static string Sized(int vehicles, int waypoints, int obstacles) => Orbit
            + Repeat(waypoints - 1, i => $"[[vehicle.waypoint]]\nt_s = {i}\nposition_m = [0, 0, 0]\n")
            + Repeat(vehicles - 1, i => $"[[vehicle]]\nstart_m = [{i}, 0, 0]\ngoal_m = [{i}, 30, 0]\n")
            + Repeat(obstacles, _ => "[[obstacle]]\nposition_m = [0, 0, 500]\n");

        var scenario = ScenarioFile.Parse(Sized(32, 64, 64));

        Assert.AreEqual((32, 64, 64), (scenario.Vehicles.Count, scenario.Vehicles[0].Waypoints.Count, scenario.Obstacles.Count));
        AssertRefused(Sized(33, 1, 0), "99: vehicle", "limit is 32");
        AssertRefused(Sized(1, 65, 0), "195: vehicle.waypoint", "limit is 64");
        AssertRefused(Sized(1, 1, 65), "134: obstacle", "limit is 64");
    }

    [TestMethod]
    public void NoBreakSpacesBetweenTokensAreSpaces()
    {
        var scenario = ScenarioFile.Parse("name\u00A0=\u00A0\"a\u00A0b\" # it's\nseed\u00A0= 3\n" + Table);

        Assert.AreEqual(("a\u00A0b", 3), (scenario.Name, scenario.Seed));
    }

    [TestMethod]
    [DataRow("rigs/puck.toml")]
    [DataRow(@"rigs\puck.toml")]
    [DataRow("rigs/puck")]
    public void AVehicleFileIsFoundFromTheScenariosFolder(string model)
    {
        using var folder = new ScratchFolder();
        folder.Write("rigs/puck.toml", Puck);

        var craft = (VehicleModel)ScenarioFile.Load(folder.Write("run.toml", Table + $"model = '{model}'")).Vehicles[0].Craft;

        Assert.AreEqual(("puck", 2.0), (craft.Name, craft.MassKg));
    }

    [TestMethod]
    public void AnErrorInAVehicleFileNamesBothFiles()
    {
        using var folder = new ScratchFolder();
        folder.Write("puck.toml", Puck.Replace("0.1\n", "-0.1\n"));

        var message = Refusal(() => ScenarioFile.Load(folder.Write("run.toml", Table + "model = 'puck.toml'")));

        Assert.Contains("run.toml, line 6: vehicle.model:", message);
        Assert.Contains("puck.toml, line 3: radius_m: must not be negative", message);
    }
}
