using Fsw.Core;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Tests.Device.Nano;

namespace Fsw.Harness.Tests.Laws.Halo;

/// <summary>One flight computer, in the link's units. It is at rest on the virtual craft, where nothing pulls it.</summary>
[TestClass]
public sealed class PlanLawTests
{
    private static readonly int[] Thrust = [100_000, -200_000, 300_000];
    private static readonly Vec3 ThrustMPerS2 = new(0.001, -0.002, 0.003);

    private readonly TwinFlight _flight = new();

    public PlanLawTests()
    {
        _flight.Boot("plan", FlightPlan.For(ScenarioFile.Parse("""
            world = { kind = "halo" }
            sensing = { position_noise_m = 0, velocity_noise_m_s = 0 }
            vehicle = [{ start_km = [0, 0, 0], goal_km = [0, 2, 0] }]
            """))[0].Configuration);
        _flight.Arm(Vec3.Zero);
    }

    [TestMethod]
    public void ItAddsACriticallyDampedSpringToThePlannedThrust()
    {
        const double PoleRadPerS = 0.1;
        Step(Reference(new(1, 0, 0), new(0, 0.1, 0)), Planned(Thrust));

        AssertCommands(ThrustMPerS2 + new Vec3(PoleRadPerS * PoleRadPerS, 2 * PoleRadPerS * 0.1, 0));
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void WithOnlyHalfOfAPlanItRests(bool hasReference)
    {
        Step(hasReference ? Reference(new(1, 0, 0), Vec3.Zero) : Planned(Thrust));

        AssertCommands(Vec3.Zero);
    }

    [TestMethod]
    [DataRow(Limits.ReferenceLifeMs, 0.01)]
    [DataRow(Limits.ReferenceLifeMs + 100, 0)]
    public void APlanWhoseThrustIsNotRenewedIsDropped(int ageMs, double expectedMPerS2)
    {
        Step(Reference(Vec3.Zero, Vec3.Zero), Planned([0, 0, 0]));
        for (var waitedMs = 100; waitedMs < ageMs; waitedMs += 100)
            Step(Reference(Vec3.Zero, Vec3.Zero));
        Step(Reference(new(1, 0, 0), Vec3.Zero));

        AssertCommands(new(expectedMPerS2, 0, 0));
    }

    [TestMethod]
    [DataRow(new[] { 1, 1 })]
    [DataRow(new[] { 1, 1, 1, 1 })]
    [DataRow(new[] { 1, 1, int.MaxValue })]
    [DataRow(new[] { 1, int.MinValue, 1 })]
    public void AFrameOfTheWrongLengthOrRangeChangesNothing(int[] words)
    {
        Step(Reference(Vec3.Zero, Vec3.Zero), Planned(Thrust), Planned(words));

        AssertCommands(ThrustMPerS2);
    }

    [TestMethod]
    public void FarFromTheReferenceTheSurfaceStaysWithinItsTelemetryWord()
    {
        Step(Reference(new(Limits.PositionM, 0, 0), Vec3.Zero), Planned(Thrust));

        Assert.AreEqual(-Limits.SpeedMPerS, _flight.Telemetry.SurfaceMPerS.ToVec3().X, 1e-3);
    }

    private byte[] Reference(Vec3 atM, Vec3 velocityMPerS) => _flight.Uplink.Reference(_flight.NowUs, atM.X, atM.Y, atM.Z, velocityMPerS.X, velocityMPerS.Y, velocityMPerS.Z);

    private byte[] Planned(int[] words) => _flight.Uplink.LawFrame(_flight.NowUs, words);

    private void Step(params byte[][] frames) => _flight.Step([_flight.Pose(Vec3.Zero), .. frames]);

    private void AssertCommands(Vec3 expectedMPerS2) =>
        Assert.IsLessThan(1e-7, (_flight.Telemetry.CommandMPerS2.ToVec3() - expectedMPerS2).Length, $"{_flight.Telemetry.CommandMPerS2.ToVec3()}");
}
