namespace Fsw.Tests.Safety;

[TestClass]
public class GoalFrameTests
{
    [TestMethod]
    public void ASentGoalStandsUntilItIsReleased()
    {
        var trial = new Trial(Trial.Table());
        Assert.IsTrue(trial.Send(trial.Uplink.Goal(trial.NowUs, 0.2, -0.1, 0.5)).Run(250).ExpectAt(0.2, -0.1, 0.01).Shows(Status.Guided));
        Check.Near(0.5, trial.Rig.Position[2], 0.03, "heading");
        Assert.IsFalse(trial.Send(trial.Uplink.ReleaseGoal(trial.NowUs)).Run(250).ExpectAt(0, 0, 0.01).Shows(Status.Guided));
    }

    [TestMethod]
    public void InOrbitAGoalsThirdPartIsZ()
    {
        var trial = new Trial(Build.Orbit());
        trial.Send(trial.Uplink.Goal(trial.NowUs, 1, -1, 2)).Run(250).ExpectAt(1, -1, 0.02);
        Check.Near(2, trial.Rig.Position[2], 0.02, "z");
    }

    [TestMethod]
    public void AMovingReferenceIsFollowedAndLapsesUnlessRepeated()
    {
        // Steering for the point without its velocity would trail it by 0.15 m.
        const double SpeedMPerS = 0.03;
        var trial = new Trial(Trial.Table());
        for (int second = 0; second < 20; second++)
            trial.Send(trial.Uplink.Reference(trial.NowUs, SpeedMPerS * second, 0, 0, SpeedMPerS, 0, 0)).Run(9);
        Assert.IsTrue(trial.ExpectAt(SpeedMPerS * 20, 0, 0.02).Run(12).Shows(Status.Guided));
        Assert.IsFalse(trial.Run(12).Shows(Status.Guided));
        Check.Between(-0.08, -0.04, trial.Run(50).Rig.Velocity[0], "speed back to its waypoint");
    }

    [TestMethod]
    public void AMalformedGoalChangesNothing()
    {
        var trial = new Trial(Trial.Table());
        Uplink uplink = trial.Uplink;
        trial.Step(
            uplink.Goal(trial.NowUs, double.NaN, 0, 0),
            uplink.Goal(trial.NowUs, 20_001, 0, 0),
            uplink.Reference(trial.NowUs, 1, 0, 0, 101, 0, 0),
            Frames.With(uplink.Goal(trial.NowUs, 1, 0, 0), GoalLayout.Use, 3),
            Frames.With(uplink.Goal(trial.NowUs, 1, 0, 0), GoalLayout.Use, -1));
        Check.Counted(trial.Rig, refused: 5);
        Assert.IsFalse(trial.Run(30).ExpectAt(0, 0, 0.001).Showed(Status.Guided));
    }
}
