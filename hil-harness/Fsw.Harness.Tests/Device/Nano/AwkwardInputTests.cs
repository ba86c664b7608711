using System.Runtime.InteropServices;
using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Core.Setup;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Device.Nano;

/// <summary>Input that makes zeros, overflows and wrapped integers, which are where nanoCLR and .NET part ways.</summary>
[TestClass]
public class AwkwardInputTests
{
    private static readonly Interpreter Nano = new();
    private static readonly int[] EdgeWords = [0, 1, -1, int.MaxValue, int.MinValue, 0x8000, 0xFFFF, Frame.MaxPositionCounts, -Frame.MaxPositionCounts, Frame.MaxSpeedCounts, -Frame.MaxSpeedCounts];
    private static readonly int[] Signs = [-1, 1];

    private static readonly (Scenario Scenario, string Label)[] Cases =
    [
        .. from world in new[] { "table", "orbit" }
           from law in new[] { Law.TerminalSmc, Law.FirstOrderSmc }
           select (ScenarioFile.Load(world) with { Law = law }, $"{world}, {law}"),
        (ScenarioFile.Load("pursuit-table"), "pursuit-table"),
        (ScenarioFile.Load("pursuit-nonlinear") with { Sensing = ScenarioFile.Load("orbit").Sensing }, "pursuit-nonlinear"),
        (ScenarioFile.Load("tracking-cooperative"), "tracking-cooperative"),
        (ScenarioFile.Load("tracking-table"), "tracking-table"),
        (ScenarioFile.Load("consensus"), "consensus"),
        (ScenarioFile.Load("table") with { HasController = true }, "table, controller"),
        (ScenarioFile.Load("orbit") with { HasController = true }, "orbit, controller"),
        (ScenarioFile.Load("halo-resize"), "halo-resize"),
    ];

    [ClassCleanup]
    public static void CleanUp() => Nano.Dispose();

    [TestMethod]
    public void ExactlyOnTheGoal() => Compare((flight, plan, label) =>
    {
        foreach (var goalM in new[] { Vec3.Zero, plan.Vehicle.Waypoints[0].PositionM })
        {
            plan.Configuration.Waypoints[0].PositionM.Set(goalM);
            flight.Boot($"{label}, at {goalM}", plan.Configuration);
            flight.Arm(goalM);
            Repeat(30, _ => flight.Step([flight.Pose(goalM), .. flight.Orders()]));
        }
    });

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void OnTheCentreOfABodyThatIsStill(bool goalIsThereToo) => Compare((flight, plan, label) =>
    {
        if (goalIsThereToo)
            plan.Configuration.Waypoints[0].PositionM.Set(Vec3.Zero);
        var obstacle = plan.Configuration.Bodies[^1];
        obstacle.VelocityMPerS.Set(Vec3.Zero);

        // Arming inside a keep-out zone may be refused, so there the body is also reported onto an armed vehicle.
        obstacle.PositionM.Set(Vec3.Zero);
        flight.Boot($"{label}, from the start", plan.Configuration);
        flight.TryArm(Vec3.Zero);
        Repeat(20, _ => flight.Step([flight.Pose(Vec3.Zero), .. flight.Orders()]));

        foreach (var body in plan.Configuration.Bodies)
            body.PositionM.Set(new Vec3(1000, 0, 0));
        flight.Boot($"{label}, reported", plan.Configuration);
        flight.Arm(Vec3.Zero);
        Repeat(20, _ => flight.Step([flight.Pose(Vec3.Zero), flight.Report(0, Vec3.Zero), flight.Report(plan.Configuration.Bodies.Length - 1, Vec3.Zero), .. flight.Orders()]));
    });

    [TestMethod]
    public void ZeroRelativeSpeed() => Compare((flight, plan, label) =>
    {
        var keepOutM = plan.Configuration.Bodies[0].KeepOutM;
        foreach (var (speedMPerS, rangeM) in new[] { (0, keepOutM), (0, plan.Configuration.Bodies[0].StandOffM), (0.0625, keepOutM), (0.0625, 0) })
        {
            var (startM, velocityMPerS) = (plan.Vehicle.StartM, new Vec3(0, speedMPerS, 0));
            flight.Boot($"{label}, {speedMPerS} m/s, {rangeM} m apart", plan.Configuration);
            flight.Arm(startM);
            Repeat(30, cycle =>
            {
                var atM = startM + velocityMPerS * (cycle * plan.Configuration.PeriodS);
                flight.Step([flight.Pose(atM, velocityMPerS), flight.Report(0, atM + new Vec3(rangeM, 0, 0), velocityMPerS), .. flight.Orders()]);
            });
        }
    });

    [TestMethod]
    public void StampsThatRepeatOrRunBackward() => CompareArmed((flight, plan) =>
    {
        var periodUs = plan.Configuration.PeriodUs;
        int[] agesUs = [0, periodUs, periodUs - 1, 3 * periodUs, 0, -Limits.FrameLeadUs, -Limits.FrameLeadUs - 1, Limits.FrameAgeUs, Limits.FrameAgeUs + 1, int.MinValue, int.MaxValue];
        var staleBefore = flight.Telemetry.Counters.Stale;
        foreach (var (first, second) in agesUs.SelectMany(first => agesUs.Select(second => (first, second))))
        {
            var atM = plan.Vehicle.StartM;
            flight.Step([flight.Pose(atM, ageUs: first), flight.Pose(atM + new Vec3(1e-3, 0, 0), ageUs: second), flight.Report(0, atM * 0.5, atM * 0.01, second), .. flight.Orders()]);
        }

        Assert.AreNotEqual(staleBefore, flight.Telemetry.Counters.Stale);
    });

    [TestMethod]
    public void AClockThatStandsJumpsOrRunsBackward() => CompareArmed((flight, plan) =>
    {
        foreach (var stepUs in new[] { 0, 1, -1, -plan.Configuration.PeriodUs, 2_000_001, int.MaxValue, int.MinValue })
        {
            Repeat(30, cycle =>
            {
                if (cycle < 5)
                    flight.NowUs += (uint)(stepUs - plan.Configuration.PeriodUs);
                flight.Step([flight.Pose(plan.Vehicle.StartM), flight.Report(0, Vec3.Zero), .. flight.Orders()]);
            });
        }
    });

    [TestMethod]
    [DataRow(0u)]
    [DataRow(0x8000_0000u)]
    public void AClockThatWrapsInFlight(uint wrapUs) => Compare((flight, plan, label) =>
    {
        flight.Boot(label, plan.Configuration, wrapUs - 60 * (uint)plan.Configuration.PeriodUs);
        flight.Arm(plan.Vehicle.StartM);
        Assert.IsLessThan(0, (int)(flight.NowUs - wrapUs));
        Repeat(90, _ => flight.Step([flight.Pose(plan.Vehicle.StartM, ageUs: 35_000), flight.Report(0, Vec3.Zero, new(0.01, 0, 0), ageUs: 135_000), .. flight.Orders()]));
        Assert.IsGreaterThan(0, (int)(flight.NowUs - wrapUs));
    });

    [TestMethod]
    public void PosesAndReportsAtTheirLimits() => Compare((flight, plan, label) =>
    {
        var random = new Random(1);
        Repeat(6, run =>
        {
            flight.Boot($"{label}, run {run}", plan.Configuration);
            flight.Arm(plan.Vehicle.StartM);
            Repeat(6, _ => HoldAtLimits(flight, random, cycles: run == 0 ? 40 : run));
        });
    });

    [TestMethod]
    public void EachSettingAtEachOfItsLimits()
    {
        var (random, tried, armed) = (new Random(2), 0, 0);
        Compare((flight, plan, label) =>
        {
            foreach (var (setting, direction) in Setting.Within(plan.Configuration).ToArray().SelectMany(setting => Signs.Select(sign => (setting, sign))))
            {
                var usual = setting.Get();
                setting.PushToLimit(plan.Configuration, direction);
                tried++;
                armed += FlyBriefly(flight, plan, $"{label}, {setting.Name} {(direction > 0 ? "up" : "down")}", random) ? 1 : 0;
                setting.Set(usual);
            }
        });
        Assert.IsGreaterThan(400, tried);
        Assert.IsGreaterThan(tried * 3 / 4, armed);
    }

    [TestMethod]
    public void ManySettingsAtTheirLimitsAtOnce()
    {
        var (random, armed) = (new Random(3), 0);
        Compare((flight, plan, label) => Repeat(24, run =>
        {
            var settings = Setting.Within(plan.Configuration).Select(setting => (Setting: setting, Usual: setting.Get())).ToArray();
            random.Shuffle(settings);
            foreach (var (setting, _) in settings[..(settings.Length >> run % 4)])
                setting.PushToLimit(plan.Configuration, Signs[random.Next(2)]);
            armed += FlyBriefly(flight, plan, $"{label}, run {run}", random) ? 1 : 0;
            foreach (var (setting, usual) in settings)
                setting.Set(usual);
        }));
        Assert.IsGreaterThan(24, armed);
    }

    [TestMethod]
    public void RandomBytes() => CompareArmed((flight, plan) =>
    {
        var random = new Random(4);
        Repeat(60, _ => flight.Step([flight.Pose(plan.Vehicle.StartM), .. Enumerable.Range(0, random.Next(2 * Limits.FramesPerCycle)).Select(_ =>
        {
            var bytes = new byte[random.Next(Frame.MaxWords * sizeof(int) + 9)];
            random.NextBytes(bytes);
            return bytes;
        })]));
        Assert.AreNotEqual(0, flight.Telemetry.Counters.Corrupt);
    });

    [TestMethod]
    public void MutatedFramesWithGoodChecksums() => Compare((flight, plan, label) =>
    {
        var random = new Random(5);
        Repeat(20, run =>
        {
            flight.Tamper = frame => frame;
            flight.Boot($"{label}, run {run}", plan.Configuration);
            flight.Arm(plan.Vehicle.StartM);
            flight.Tamper = frame => random.Next(3) == 0 ? Mutated(frame, random) : frame;
            Repeat(30, _ =>
            {
                var (uplink, atM) = (flight.Uplink, plan.Vehicle.StartM);
                byte[][] frames = [flight.Pose(atM), flight.Report(0, atM * 0.5), .. random.Next(10) == 0 ? [uplink.Disarm(flight.NowUs), .. uplink.Configure(plan.Configuration)] : flight.Orders()];
                flight.Step([.. frames.Select(flight.Tamper)]);
            });
        });
    });

    [TestMethod]
    public void OpeningsOfTheFilterWithEdgeWords() => CompareArmed((flight, plan) =>
    {
        var (random, atM) = (new Random(7), plan.Vehicle.StartM);
        Repeat(60, _ =>
        {
            var opening = flight.Uplink.Goal(flight.NowUs, GoalLayout.Reference, [atM.X, atM.Y, atM.Z, 0, 0, 0], [0, random.Next(-1, 2), 0, 0, random.Next(2), 0.01 * random.Next(2)]);
            var words = MemoryMarshal.Cast<byte, int>(opening.AsSpan()).ToArray();
            Mutate(words.AsSpan(GoalLayout.Partner..GoalLayout.OpeningEnd), random);
            Frame.Seal(words, opening);
            flight.Step([flight.Pose(atM), flight.Report(0, atM - new Vec3(random.Next(3) * plan.Vehicle.Craft.RadiusM, 0)), opening, .. flight.Orders()]);
        });
    });

    [TestMethod]
    public void MutatedConfigurationsWithGoodChecksums()
    {
        var (random, outcomes) = (new Random(6), new HashSet<bool>());
        Compare((flight, plan, label) => Repeat(60, run =>
        {
            var codec = new ConfigurationCodec(new int[ConfigurationLayout.MaxTotalWords], reading: false);
            plan.Configuration.ReadOrWrite(codec);
            Mutate(codec.Words.AsSpan(..codec.WordsUsed), random);
            flight.Boot($"{label}, run {run}", plan.Configuration);
            flight.Step(flight.Uplink.Upload(codec.Words, codec.WordsUsed));
            outcomes.Add(flight.Telemetry.FaultyConfigurationWord == 0);
            if (flight.Telemetry.FaultyConfigurationWord == 0 && flight.TryArm(plan.Vehicle.StartM))
                Repeat(5, _ => flight.Step(flight.Pose(plan.Vehicle.StartM)));
        }));
        Assert.HasCount(2, outcomes, "Some must be accepted and some refused.");
    }

    private static void Compare(Action<TwinFlight, FlightPlan, string> script)
    {
        var (driver, flight) = (Nano.Driver, new TwinFlight());
        foreach (var (scenario, label) in Cases)
        {
            var before = flight.FlyingCycles;
            flight.LawFrames = new(scenario);
            script(flight, flight.LawFrames.Plan, label);
            Assert.IsGreaterThan(before + 1, flight.FlyingCycles, $"{label}: the law hardly ran.");
        }

        flight.AssertSameBits(driver);
    }

    private static void CompareArmed(Action<TwinFlight, FlightPlan> script) => Compare((flight, plan, label) =>
    {
        flight.Boot(label, plan.Configuration);
        flight.Arm(plan.Vehicle.StartM);
        script(flight, plan);
    });

    private static bool FlyBriefly(TwinFlight flight, FlightPlan plan, string label, Random random)
    {
        flight.Boot(label, plan.Configuration);
        if (!flight.TryArm(plan.Vehicle.StartM))
            return false;
        Repeat(6, cycle => flight.Step(flight.Pose(plan.Vehicle.StartM + new Vec3(0, 1e-4 * cycle, 0))));
        Repeat(2, _ => HoldAtLimits(flight, random, cycles: 3));
        return true;
    }

    private static void HoldAtLimits(TwinFlight flight, Random random, int cycles)
    {
        Vec3 Corner(double limit) => new Vec3(random.Next(-1, 2), random.Next(-1, 2), random.Next(-1, 2)) * limit;
        var (atM, velocityMPerS, bodyM, bodyMPerS) = (Corner(Limits.PositionM), Corner(Limits.SpeedMPerS), Corner(Limits.PositionM), Corner(Limits.SpeedMPerS));
        Repeat(cycles, _ => flight.Step([flight.Pose(atM, velocityMPerS, headingRad: atM.Z), flight.Report(0, bodyM, bodyMPerS), .. flight.Orders()]));
    }

    private static byte[] Mutated(byte[] frame, Random random)
    {
        var words = MemoryMarshal.Cast<byte, int>(frame).ToArray();
        if (random.Next(8) == 0)
            Array.Resize(ref words, random.Next(Frame.HeaderWords + 1, Frame.MaxWords + 1));
        else
            Mutate(words.AsSpan(..^1), random);
        var bytes = new byte[words.Length * sizeof(int)];
        Frame.Seal(words, bytes);
        return bytes;
    }

    private static void Mutate(Span<int> words, Random random)
    {
        ref var word = ref words[random.Next(words.Length)];
        word = random.Next(2) == 0 ? word ^ 1 << random.Next(32) : EdgeWords[random.Next(EdgeWords.Length)];
    }

    private static void Repeat(int times, Action<int> action)
    {
        for (var turn = 0; turn < times; turn++)
            action(turn);
    }
}
