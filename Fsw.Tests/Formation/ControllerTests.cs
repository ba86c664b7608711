namespace Fsw.Tests.Formation;

[TestClass]
public class ControllerTests
{
    private const float TopSpeedMPerS = 0.2f, TopTurnRadPerS = 0.3f;

    [TestMethod]
    public void ASafeAccelerationIsFlownAsItIs()
    {
        Rig rig = Ask(Flying(Build.Orbit()), 1, GoalLayout.AskedAcceleration, 0.004, -0.002, 0.001);

        Check.Near(new[] { 0.004, -0.002, 0.001 }, rig.Telemetry.CommandMPerS2, 1e-7, "command");
        Check.Near(new[] { 0.004, -0.002, 0.001 }, rig.Telemetry.WantedMPerS2, 1e-7, "command before the filter");
        Assert.AreEqual((int)Status.Commanded, (int)(rig.Telemetry.Status & (Status.Commanded | Status.Avoiding | Status.Saturated)));
    }

    [TestMethod]
    public void AVelocityIsReachedAgainstATilt()
    {
        Rig rig = Flying(Build.Table());
        rig.Disturbance[0] = 0.004;
        Ask(rig, 150, GoalLayout.AskedVelocity, -0.03, 0.02, 0);

        Check.Near(-0.03, rig.Velocity[0], 1e-3, "x speed");
        Check.Near(0.02, rig.Velocity[1], 1e-3, "y speed");
    }

    [TestMethod]
    public void AGoalAndAHeadingAreReached()
    {
        Rig rig = Flying(Build.Table());
        for (int i = 0; i < 350; i++)
            rig.Step(rig.Pose(), rig.Uplink.Goal(rig.NowUs, GoalLayout.AskedGoal, new[] { 0.3, -0.2, 1, 0, 0, 0 }, null));

        Check.Near(0.3, rig.Position[0], 0.005, "x");
        Check.Near(-0.2, rig.Position[1], 0.005, "y");
        Check.Near(1, rig.Position[2], 0.02, "heading");
    }

    [TestMethod]
    public void ATurnAccelerationIsFlownUpToTheTopRate()
    {
        const int Use = GoalLayout.AskedVelocity + GoalLayout.TurnAccelerates;
        Rig rig = Ask(Flying(Build.Table()), 20, Use, 0, 0, 0.05);
        Check.Near(0.1, rig.Velocity[2], 0.01, "turn rate after 2 s");

        Check.Near(TopTurnRadPerS, Ask(rig, 80, Use, 0, 0, 10).Velocity[2], 0.015, "top turn rate");
    }

    [TestMethod]
    public void FullThrustEndsAtTheTopSpeed()
    {
        Rig rig = Ask(Flying(Build.Table()), 120, GoalLayout.AskedAcceleration, 10, 0, 0);

        Check.Near(TopSpeedMPerS, rig.Velocity[0], 0.004, "speed");
        Check.Near(0.04, rig.Telemetry.WantedMPerS2.X, 0.002, "command before the filter");
    }

    [TestMethod]
    public void FullThrustAtAnEdgeStopsAtItsMargin()
    {
        Configuration configuration = Build.Table();
        configuration.Table.ReachXM = 0.6f;
        configuration.Table.EdgeMarginM = 0.02f;
        Rig rig = Flying(configuration);
        for (int i = 0; i < 200; i++)
            Check.Between(-1, 0.59, Ask(rig, 1, GoalLayout.AskedAcceleration, 10, 0, 0).Position[0], "x");

        Check.Near(0.58, rig.Position[0], 0.005, "x at the end");
    }

    [TestMethod]
    public void WhenTheCommandsStopItHoldsAndDoesNotGoToItsGoal()
    {
        Rig rig = Ask(Flying(Build.Table()), 40, GoalLayout.AskedAcceleration, 0.02, 0, 0).Run(100);
        double heldM = rig.Position[0];

        Check.Between(0.16, 0.4, heldM, "where it stopped");
        Check.Near(heldM, rig.Run(100).Position[0], 0.005, "x");
    }

    [TestMethod]
    public void APlainGoalFrameHandsItBackToTheScenariosLaw()
    {
        Rig rig = Ask(Flying(Build.Table()), 40, GoalLayout.AskedVelocity, 0.05, 0, 0);
        rig.Step(rig.Pose(), rig.Uplink.ReleaseGoal(rig.NowUs)).Run(300);

        Check.Near(0, rig.Position[0], 0.005, "x");
        Assert.AreEqual(0, (int)(rig.Telemetry.Status & Status.Commanded));
    }

    [TestMethod]
    public void AHoldOutranksTheController()
    {
        Rig rig = Flying(Build.Table());
        Ask(rig.Step(rig.Pose(), rig.Uplink.Hold(rig.NowUs)), 30, GoalLayout.AskedAcceleration, 10, 0, 0);

        Check.InMode(Mode.Holding, rig);
        Check.Near(0, rig.Position[0], 1e-3, "x");
    }

    [TestMethod]
    public void CommandsOutOfRangeOrForAnotherLawAreRefused()
    {
        Rig rig = Flying(Build.Table());
        Ask(Ask(Ask(rig, 1, GoalLayout.AskedAcceleration, 11, 0, 0), 1, GoalLayout.AskedVelocity, 0, -101, 0), 1, GoalLayout.AskedGoal + 1, 0, 0, 0);
        Check.Counted(rig, refused: 3);

        Check.Counted(Ask(new Rig(Build.Table()).Armed(), 1, GoalLayout.AskedVelocity, 0.01, 0, 0), refused: 1);
    }

    private static Rig Flying(Configuration configuration)
    {
        configuration.LawValues = new[] { (float)(int)configuration.Law, TopSpeedMPerS, TopTurnRadPerS };
        configuration.Law = Law.Controller;
        return new Rig(configuration).Armed();
    }

    /// <param name="third">About the heading on the table.</param>
    private static Rig Ask(Rig rig, int cycles, int use, double x, double y, double third)
    {
        double scale = use == GoalLayout.AskedAcceleration ? TelemetryLayout.WantedScale : 1;
        for (int i = 0; i < cycles; i++)
            rig.Step(rig.Pose(), rig.Uplink.Goal(rig.NowUs, use, new[] { 0, 0, 0, x * scale, y * scale, third * scale }, null));
        return rig;
    }
}
