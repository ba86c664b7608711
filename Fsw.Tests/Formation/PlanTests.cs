namespace Fsw.Tests.Formation;

[TestClass]
public class PlanTests
{
    private const float PoleRadPerS = 0.1f;

    [TestMethod]
    public void OnItsPlanItGivesThePlannedThrust()
    {
        Rig rig = Following(0, 0, 300_000);

        Check.Near(new[] { 0, 0.003, 0 }, rig.Telemetry.CommandMPerS2, 1e-7, "command");
    }

    [TestMethod]
    public void OffItsPlanADoublePolePullsItBack()
    {
        Rig rig = Following(0.5, -0.01, 0);

        Check.Near(new[] { 0, PoleRadPerS * PoleRadPerS * 0.5 - 2 * PoleRadPerS * 0.01, 0 }, rig.Telemetry.CommandMPerS2, 1e-7, "command");
    }

    [TestMethod]
    public void WhenThePlanLapsesItComesToRest()
    {
        Rig rig = Following(0, 0, 1_000_000).Run(5);
        Check.Near(0.025, rig.Velocity[1], 0.01, "speed under the plan");

        Check.Near(0, rig.Run(60).Velocity[1], 2e-4, "speed");
    }

    [TestMethod]
    public void AThrustOutOfRangeOrOfTheWrongSizeIsRefused()
    {
        Rig rig = Following(0, 0, 300_000);
        rig.Step(rig.Pose(), rig.Uplink.LawFrame(rig.NowUs, new[] { 0, int.MinValue, 0 }), rig.Uplink.LawFrame(rig.NowUs, new[] { 0, 0 }));

        Assert.AreEqual(2, rig.Telemetry.Counters.Refused);
        Check.Near(0.003, rig.Telemetry.CommandMPerS2.Y, 1e-3, "command");
    }

    private static Rig Following(double yM, double speedMPerS, int thrustCounts)
    {
        Configuration configuration = Build.Orbit();
        configuration.Law = Law.RecedingHorizon;
        configuration.LawValues = new[] { PoleRadPerS };
        Rig rig = new Rig(configuration).Armed();
        return rig.Step(rig.Pose(), rig.Uplink.Reference(rig.NowUs, 0, yM, 0, 0, speedMPerS, 0), rig.Uplink.LawFrame(rig.NowUs, new[] { 0, thrustCounts, 0 }));
    }
}
