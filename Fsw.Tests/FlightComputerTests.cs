namespace Fsw.Tests;

[TestClass]
public class FlightComputerTests
{
    [TestMethod]
    public void ItBootsClosedAndObeysNothingUntilConfigured()
    {
        var rig = new Rig(Build.Table(), 1);
        Check.Closed(rig);
        Check.InMode(Mode.Unconfigured, rig.Run(12).Arm());
        Check.Closed(rig);
        Assert.AreEqual(Rig.BootId, rig.Telemetry.BootId);
    }

    [TestMethod]
    public void ArmingNeedsAFix()
    {
        Rig rig = new Rig(Build.Table(), 1).Configured().Run(3).Arm();
        Check.InMode(Mode.Disarmed, rig);
        Check.Closed(rig);
        rig.Run(10);
        for (int i = 0; i < 11; i++)
            rig.Step();
        Check.InMode(Mode.Disarmed, rig.Step(rig.Uplink.Arm(rig.NowUs, Rig.BootId)));
        Check.InMode(Mode.Flying, rig.Run(12).Arm());
        Assert.IsTrue(rig.Computer.Outputs.Enabled);
    }

    [TestMethod]
    public void ArmingNeedsThisBootAndThisConfiguration()
    {
        Rig rig = new Rig(Build.Table()).Ready();
        byte[] otherBoot = rig.Uplink.Arm(rig.NowUs, Rig.BootId + 1);
        rig.Uplink.Configure(Build.Orbit());
        Check.InMode(Mode.Disarmed, rig.Step(otherBoot, rig.Uplink.Arm(rig.NowUs, Rig.BootId)));
        Check.Counted(rig, refused: 2);
    }

    [TestMethod]
    public void DisarmClosesEverythingInTheSameCycle()
    {
        foreach (Configuration configuration in new[] { Build.Table(), Build.Orbit() })
        {
            Rig rig = new Rig(configuration, 1).Armed().Run(5);
            Check.Between(-1, -1e-3, rig.Telemetry.CommandMPerS2.X, "command");
            Check.InMode(Mode.Disarmed, rig.Step(rig.Pose(), rig.Uplink.Disarm(rig.NowUs)));
            Check.Closed(rig);
            Check.Zero(rig.Telemetry.CommandMPerS2, "command");
        }
    }

    [TestMethod]
    public void EvenALateAbortHoldsUntilItIsCleared()
    {
        Rig rig = new Rig(Build.Table(), 1).Armed().Run(5);
        Check.InMode(Mode.Aborted, rig.Step(rig.Uplink.Abort(rig.NowUs - 3_000_000)));
        Check.Closed(rig);
        Check.InMode(Mode.Aborted, rig.Step(rig.Uplink.Disarm(rig.NowUs)).Ready().Arm());
        Check.Closed(rig);
        Check.InMode(Mode.Disarmed, rig.Step(rig.Uplink.ClearAbort(rig.NowUs)));
        Check.InMode(Mode.Flying, rig.Arm());
    }

    [TestMethod]
    public void AClockThatWrapsChangesNoOutput()
    {
        Rig plain = new Rig(Build.Table(), 1, 0.5).Armed().Run(15);
        foreach (uint startUs in new[] { uint.MaxValue - 2_000_000, int.MaxValue - 2_000_000u })
        {
            Rig wrapped = new Rig(Build.Table(), 1, 0.5) { NowUs = startUs }.Armed().Run(15);
            Check.Counted(wrapped);
            Check.Near(plain.Position[0], wrapped.Position[0], 0, "position");
        }
    }

    [TestMethod]
    public void ItFliesRoundAnObstacleOnATiltedTable()
    {
        Configuration configuration = Build.Table();
        configuration.Bodies = new[] { Build.Body(0.6f, 0, 0, 0.3f) };
        Rig rig = new Rig(configuration, 1.2, 0.02, 1).Armed();
        rig.Disturbance[1] = 2e-3;
        for (int i = 0; i < 600; i++)
        {
            double x = rig.Run(1).Position[0] - 0.6, y = rig.Position[1];
            Check.Between(0.21 * 0.21, 1, x * x + y * y, "squared range to the obstacle");
        }

        Check.Near(0, rig.Position[0], 0.003, "x");
        Check.Near(0, rig.Position[1], 0.003, "y");
        Check.Near(0, rig.Position[2], 0.02, "heading");
    }

    [TestMethod]
    public void ItReachesItsGoalInOrbitAgainstADisturbance()
    {
        Rig rig = new Rig(Build.Orbit(), 3, -4, 2).Armed();
        rig.Disturbance[0] = rig.Disturbance[2] = 1e-3;
        rig.Run(300);
        foreach (double offsetM in rig.Position)
            Check.Near(0, offsetM, 0.005, "offset from the goal");
    }
}
