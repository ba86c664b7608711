using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Plant;
using Fsw.Harness.Tests.Flights.Runs;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Plant;

/// <summary>Each fault as a user writes it, against what it must do to a pose or to the motion.</summary>
[TestClass]
public sealed class FaultTests
{
    private const double SpeedMPerS = 0.01;

    [TestMethod]
    public void ADropoutLosesExactlyItsPoses()
    {
        var cycles = Poses("kind = 'dropout', t_s = 1, duration_s = 0.5");
        CollectionAssert.AreEqual(Enumerable.Range(10, 5).ToArray(), Where(cycles, poses => poses.Length == 0));
    }

    [TestMethod]
    public void GapsComeAtTheirRateAndNeverJoin()
    {
        var cycles = Poses("kind = 'gaps', t_s = 0, rate_per_s = 0.2, longest_s = 0.3", count: 50_000);
        int[] lengths = [.. string.Concat(cycles.Select(poses => poses.Length)).Split('1', StringSplitOptions.RemoveEmptyEntries).Select(gap => gap.Length)];

        // A gap and the pose after it take 0.3 s on average, and then the wait is 4.9 s.
        Assert.AreEqual(5000 / 5.2, lengths.Length, 100);
        Assert.AreEqual((1, 3), (lengths.Min(), lengths.Max()));
    }

    [TestMethod]
    public void BurstsLoseNoPoseAndCrowdTheStamps()
    {
        var cycles = Poses("kind = 'bursts', t_s = 0, duration_s = 900, fraction = 0.25, max_poses = 3", count: 10_000);
        TrueState[] poses = [.. cycles.SelectMany(burst => burst)];

        Assert.HasCount(10_000, poses);
        Assert.AreEqual(3, cycles.Max(burst => burst.Length));
        Assert.IsTrue(poses.Index().All(pose => Math.Abs(pose.Item.PositionM.X - SpeedMPerS * pose.Index / 10) < 1e-9));
        double[] intervalsS = [.. poses.Zip(poses.Skip(1), (from, to) => to.TimeS - from.TimeS)];
        Assert.IsGreaterThan(0, intervalsS.Min());
        Assert.AreEqual((0.25 + 0.0625) / (1 + 0.25 + 0.0625), intervalsS.Count(intervalS => intervalS < 1e-3) / 9000.0, 0.015);
    }

    [TestMethod]
    public void APoseHeldForABurstDoesNotOutliveADropout()
    {
        var cycles = Poses("kind = 'bursts', t_s = 1, fraction = 1 }, { kind = 'dropout', t_s = 1.1, duration_s = 2");
        Assert.IsTrue(cycles.SelectMany(burst => burst).All(pose => Math.Abs(Error(pose).X) < 0.11 * SpeedMPerS));
    }

    [TestMethod]
    public void OutliersHaveTheirSizeAndRate()
    {
        Vec3[] errorsM = [.. Poses("kind = 'outliers', t_s = 0, rate_per_s = 0.5, size_m = 0.2", count: 20_000).Select(poses => Error(poses.Single())).Where(error => error.Length > 1e-6)];
        Assert.AreEqual(1000, errorsM.Length, 100);
        Assert.IsTrue(errorsM.All(error => Math.Abs(error.Length - 0.2) < 1e-8 && error.Z == 0));
    }

    [TestMethod]
    [DataRow("kind = 'jump', offset_m = [0.3, -0.1], turn_deg = 90", 0.3, -0.1, 0.5 + Math.PI / 2)]
    [DataRow("kind = 'flip'", 0, 0, 0.5 - Math.PI)]
    public void AJumpOrFlipShiftsThePoseWhileItLasts(string keys, double xM, double yM, double headingRad)
    {
        foreach (var (cycle, poses) in Poses($"{keys}, t_s = 1, duration_s = 2").Index())
        {
            var isActive = cycle is >= 10 and < 30;
            Assert.AreEqual(0, (Error(poses.Single()) - (isActive ? new(xM, yM) : Vec3.Zero)).Length, 1e-12);
            Assert.AreEqual(isActive ? headingRad : 0.5, poses[0].HeadingRad, 1e-12);
        }
    }

    [TestMethod]
    public void AFrozenPoseRepeatsUnderFreshStamps()
    {
        foreach (var (cycle, poses) in Poses("kind = 'freeze', t_s = 1, duration_s = 2").Index())
        {
            Assert.AreEqual(cycle / 10.0, poses.Single().TimeS, 1e-12);
            Assert.AreEqual(SpeedMPerS * (cycle is >= 10 and < 30 ? 0.9 : cycle / 10.0), poses[0].PositionM.X, 1e-12);
        }
    }

    [TestMethod]
    public void LatePosesAreTrueAndInOrder()
    {
        var cycles = Poses("kind = 'latency', t_s = 1, duration_s = 2, extra_s = 0.45");
        CollectionAssert.AreEqual(Enumerable.Range(10, 4).ToArray(), Where(cycles, poses => poses.Length == 0));
        Assert.AreEqual(2 - 0.45, cycles[20].Single().TimeS, 1e-12);
        Assert.AreEqual(3, cycles[30].Single().TimeS, 1e-12);
        Assert.IsTrue(cycles.SelectMany(poses => poses).All(pose => Error(pose).Length < 1e-12));
    }

    [TestMethod]
    public void ASilentVehicleHearsNothingAndIsNotHeard()
    {
        var scenario = ScenarioFile.Parse($"duration_s = 4\n{WithFault("kind = 'silence', t_s = 1, duration_s = 2")}");
        var radio = new Radio();
        Simulation.Fly(scenario, [radio]);

        CollectionAssert.AreEqual(Enumerable.Range(10, 20).ToArray(), Where(radio.Cycles, cycle => cycle.FramesIn == 0));
        Assert.IsTrue(radio.Cycles[10..30].All(cycle => cycle.HeardUs == radio.Cycles[9].HeardUs));
        Assert.AreEqual(2_100_000u, radio.Cycles[30].HeardUs - radio.Cycles[9].HeardUs);
    }

    // Jet 1 gives 0.1 m/s² along x for 4 s, unless the fault interferes.
    [TestMethod]
    [DataRow("kind = 'dead-jet', jet = 1, t_s = 1", 0.1, 0)]
    [DataRow("kind = 'dead-jet', jet = 1, t_s = 1, duration_s = 2", 0.2, 0)]
    [DataRow("kind = 'dead-jet', jet = 2, t_s = 1", 0.4, 0)]
    [DataRow("kind = 'weak-jet', jet = 1, factor = 0.25, t_s = 1, duration_s = 2", 0.25, 0)]
    [DataRow("kind = 'stuck-jet', jet = 2, t_s = 1, duration_s = 2", 0.4, 0.2)]
    [DataRow("kind = 'pressure', factor = 0.5, t_s = 1", 0.25, 0)]
    [DataRow("kind = 'pressure', factor = 0.5, t_s = 1, ramp_s = 2", 0.1 + 0.1525 + 0.05, 0)]
    [DataRow("kind = 'shove', velocity_m_s = [0.05, -0.02], t_s = 1.03", 0.45, -0.02)]
    public void AFaultChangesTheVelocityAsItSays(string keys, double xMPerS, double yMPerS) =>
        Assert.AreEqual(0, (Fly(Rig.Table(Rig.IdealOnOff), WithFault(keys), Rig.Fire(1)).VelocityMPerS - new Vec3(xMPerS, yMPerS)).Length, 1e-12);

    [TestMethod]
    public void TheEnableLineDoesNotCloseAStuckJet()
    {
        var end = Fly(Rig.Table(Rig.IdealPwm), WithFault("kind = 'stuck-jet', jet = 1, t_s = 1"), Rig.Fire() with { Enabled = false });
        Assert.AreEqual(0.3, end.VelocityMPerS.X, 1e-12);
    }

    [TestMethod]
    public void AHandMovesOnceAndAShoveSpins()
    {
        var faults = WithFault("kind = 'moved', offset_m = [0.5, 0.2], turn_deg = 30, t_s = 1 }, { kind = 'shove', turn_rate_deg_s = 5, t_s = 2");
        var end = Fly(Rig.Table(Rig.IdealPwm), faults, Rig.Fire());
        Assert.AreEqual((new Vec3(0.5, 0.2), Vec3.Zero), (end.PositionM, end.VelocityMPerS));
        Assert.AreEqual(40, double.RadiansToDegrees(end.HeadingRad), 1e-9);
    }

    // Over a few seconds the orbit bends a path by less than a millimetre.
    [TestMethod]
    [DataRow("kind = 'moved', offset_m = [0, 0, 2]", 2 + 0.08)]
    [DataRow("kind = 'shove', velocity_m_s = [0, 0, 0.1]", 0.2 + 0.08)]
    [DataRow("kind = 'pressure', factor = 0", 0.06)]
    public void FaultsActInOrbit(string keys, double zM) =>
        Assert.AreEqual(zM, Fly(Rig.Orbit(Rig.PaperOrbit), WithFault($"{keys}, t_s = 2", Samples.Orbit), Rig.Push(new(0, 0, 0.01))).PositionM.Z, 1e-3);

    [TestMethod]
    [DataRow("kind = 'dropot'\nt_s = 1", "7: vehicle.fault.kind", "Did you mean 'dropout'?")]
    [DataRow("t_s = 1", "6: vehicle.fault", "'kind' is missing")]
    [DataRow("kind = 'dropout'", "6: vehicle.fault", "'t_s' is missing")]
    [DataRow("kind = 'dropout'\nt_s = -1", "8: vehicle.fault.t_s", "negative")]
    [DataRow("kind = 'dropout'\nt_s = 1\nduration_s = 0", "9: vehicle.fault.duration_s", "must be from")]
    [DataRow("kind = 'dropout'\nt_s = 1\njet = 1", "9: vehicle.fault.jet", "unknown key")]
    [DataRow("kind = 'dead-jet'\nt_s = 1\njet = 0", "9: vehicle.fault.jet", "counted from 1")]
    [DataRow("kind = 'stuck-jet'\nt_s = 1\njet = 9", "9: vehicle.fault.jet", "from 1 to 8")]
    [DataRow("kind = 'weak-jet'\nt_s = 1\njet = 1\nfactor = 50", "10: vehicle.fault.factor", "fraction")]
    [DataRow("kind = 'latency'\nt_s = 1\nextra_s = 200", "9: vehicle.fault.extra_s", "milliseconds")]
    [DataRow("kind = 'gaps'\nt_s = 1\nlongest_s = 300", "9: vehicle.fault.longest_s", "milliseconds")]
    [DataRow("kind = 'bursts'\nt_s = 1\nmax_poses = 9", "9: vehicle.fault.max_poses", "from 2 to 8")]
    [DataRow("kind = 'jump'\nt_s = 1", "6: vehicle.fault", "'offset_m' is missing")]
    [DataRow("kind = 'shove'\nt_s = 1\nduration_s = 1", "9: vehicle.fault.duration_s", "at once")]
    public void ABadFaultIsRefusedByKeyAndLine(string lines, string place, string cause) =>
        Samples.AssertRefused($"{Samples.Table}[[vehicle.fault]]\n{lines}", place, cause);

    [TestMethod]
    [DataRow("kind = 'dead-jet', jet = 1", "kind")]
    [DataRow("kind = 'flip'", "kind")]
    [DataRow("kind = 'moved', turn_deg = 5", "turn_deg")]
    public void OrbitHasNoJetsOrHeading(string keys, string key) =>
        Samples.AssertRefused(WithFault($"{keys}, t_s = 1", Samples.Orbit), $"6: vehicle.fault.{key}", "applies to kind = \"table\"");

    [TestMethod]
    [DataRow("kind = 'gaps', t_s = 0", 5)]
    [DataRow("kind = 'bursts', t_s = 10, duration_s = 20", 35)]
    [DataRow("kind = 'pressure', t_s = 10, ramp_s = 30, factor = 0.9", 45)]
    public void AnEarlyEndWaitsForEveryFault(string keys, double endS)
    {
        var result = Flight.Of($"end_after_hold_s = 5\n{WithFault(keys).Replace("[1, 0]", "[0, 0]")}").Result;
        Assert.AreEqual((true, endS), (result.Passed, result.FlownS));
    }

    private static string WithFault(string keys, string scenario = Samples.Table) => $"{scenario}fault = [{{ {keys} }}]";

    private static Vec3 Error(TrueState pose) => pose.PositionM - new Vec3(SpeedMPerS * pose.TimeS, 0);

    private static int[] Where<T>(List<T> cycles, Func<T, bool> holds) => [.. cycles.Index().Where(cycle => holds(cycle.Item)).Select(cycle => cycle.Index)];

    /// <summary>What arrives in each cycle from a noiseless sensor on a coasting vehicle.</summary>
    private static List<TrueState[]> Poses(string keys, int count = 50)
    {
        var scenario = ScenarioFile.Parse(WithFault(keys)) with { Sensing = new(0, 0, 0, 0) };
        var vehicle = scenario.Vehicles[0] with { StartVelocityMPerS = new(SpeedMPerS, 0), StartHeadingRad = 0.5 };
        var plant = Plants.For(scenario, vehicle);
        var sensor = new SensorFaults(vehicle.Faults, new Sensor(scenario.Sensing, plant, new(1, 0)), scenario.PeriodS, new(1, 1));
        List<TrueState[]> cycles = [];
        for (; cycles.Count < count; plant.Advance(default))
            cycles.Add([.. sensor.Measure(plant.State.TimeS)]);
        return cycles;
    }

    private static TrueState Fly(Rig rig, string toml, Actuation command)
    {
        var plant = rig.Build();
        var faults = new PlantFaults(ScenarioFile.Parse(toml).Vehicles[0].Faults, plant);
        for (var cycle = 0; cycle < 40; cycle++)
        {
            faults.Apply();
            plant.Advance(command);
        }

        return plant.State;
    }

    private sealed class Radio : IFlightObserver
    {
        private int _framesIn;

        public List<(int FramesIn, uint HeardUs)> Cycles { get; } = [];

        public void Stepped(int vehicle, uint nowUs, ReadOnlySpan<byte[]> frames, IFlightCode code) => _framesIn = frames.Length;

        public void Sampled(in Sample sample) => Cycles.Add((_framesIn, sample.Telemetry.TimeUs));
    }
}
