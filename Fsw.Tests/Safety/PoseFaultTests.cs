namespace Fsw.Tests.Safety;

[TestClass]
public class PoseFaultTests
{
    private const double HalfTurnRad = 3.14159265;

    [TestMethod]
    public void ItFliesOnThroughHalfASecondWithoutPoses()
    {
        Trial trial = Trial.Cruising();
        for (int i = 0; i < 5; i++)
            Assert.IsTrue(trial.RunBlind(1).Expect(Mode.Flying).Shows(Status.PoseGap));
        Assert.IsFalse(trial.Run(1).Expect(Mode.Flying).Shows(Status.PoseGap));
        Assert.IsFalse(trial.Run(10).Showed(Status.NavigationLost | Status.PoseRejected));
        Check.Near(0.07, trial.Rig.Velocity[0], 0.01, "speed");
    }

    [TestMethod]
    public void PastThatItBrakesToRestAndThenClosesTheValves()
    {
        Trial trial = Trial.Cruising();
        double xM = trial.Rig.Position[0];
        Assert.IsTrue(trial.RunBlind(6).Expect(Mode.Braking).Shows(Status.NavigationLost));

        // Five seconds, and twice the 1.75 s that a stop from 0.07 m/s takes at 0.04 m/s².
        trial.RunBlind(70).Expect(Mode.Braking).RunBlind(30).Expect(Mode.Disarmed).ExpectAtRest();
        Check.Between(xM, xM + 0.2, trial.Rig.Position[0], "where it stopped");
    }

    [TestMethod]
    public void BrakingEndsWithinItsLimitAtAnySpeed()
    {
        // A stop would take 250 s. A cycle is 0.5 s.
        Configuration configuration = Build.Orbit();
        Trial trial = new Trial(configuration, vx: 5).RunBlind(2).Expect(Mode.Braking);
        int limitCycles = Limits.BrakingMs / 500;
        trial.RunBlind(limitCycles - 1).Expect(Mode.Braking).RunBlind(1).Expect(Mode.Disarmed);
    }

    [TestMethod]
    public void ABlindHoldLastsOnlyWhileTheGroundIsHeard()
    {
        Blind(heardCycles: 200, unlinkedMs: 0).Expect(Mode.Braking).RunBlind(27).Expect(Mode.Disarmed);
        Blind(heardCycles: 310, unlinkedMs: 0).Expect(Mode.Disarmed);
        Blind(heardCycles: 0, unlinkedMs: 12_000).RunBlind(120).Expect(Mode.Braking).RunBlind(10).Expect(Mode.Disarmed);
    }

    [TestMethod]
    public void ItResumesWhenPosesReturnWhileItBrakes()
    {
        foreach (int blindCycles in new[] { 8, 40 })
        {
            Trial trial = new Trial(Trial.Table(goalXM: 0.6f)).Run(30).RunBlind(blindCycles).Expect(Mode.Braking);
            Assert.IsFalse(trial.Run(13).Expect(Mode.Flying).Shows(Status.NavigationLost));
            trial.Run(300).ExpectAt(0.6, 0, 0.01);
            Check.Between(0, 0.63, trial.MostXM, "furthest x");
        }
    }

    [TestMethod]
    public void OnceTheValvesHaveClosedOnlyArmingOpensThem()
    {
        Trial trial = Trial.Cruising().RunBlind(110).Run(20).Expect(Mode.Disarmed);
        trial.Send(trial.Uplink.Arm(trial.NowUs, Rig.BootId)).Expect(Mode.Flying);
    }

    [TestMethod]
    public void BrakingOutranksAHoldAndReturnsToIt()
    {
        Trial trial = Trial.Cruising();
        trial.Send(trial.Uplink.Hold(trial.NowUs)).RunBlind(6).Expect(Mode.Braking).Run(13).Expect(Mode.Holding);
    }

    [TestMethod]
    public void APoseThatJumpsIsRejected() => AssertIgnores(axis: 1, error: 0.3);

    [TestMethod]
    public void APoseThatFlipsIsRejected() => AssertIgnores(axis: 2, error: HalfTurnRad);

    [TestMethod]
    public void APoseThatFreezesIsRejectedAndTheVehicleBrakes()
    {
        Trial trial = Trial.Cruising();
        double xM = trial.Rig.Position[0], yM = trial.Rig.Position[1], headingRad = trial.Rig.Position[2];
        for (int i = 0; i < 10; i++)
            Assert.AreEqual(i > 0, trial.Step(trial.Uplink.TablePose(trial.NowUs, xM, yM, headingRad)).Shows(Status.PoseRejected));
        trial.Expect(Mode.Braking);
        Check.Between(xM + 0.04, xM + 0.08, trial.Rig.Telemetry.PositionM.X, "estimate");
        Check.Counted(trial.Rig, refused: 9);
    }

    [TestMethod]
    public void AVehicleThatWasReallyMovedIsReacquired()
    {
        Trial trial = new Trial(Trial.Table()).Run(10);
        trial.Rig.Position[1] += 0.4;
        Assert.IsTrue(trial.Run(1).Shows(Status.PoseRejected));
        trial.Run(9).Expect(Mode.Braking).Run(20).Expect(Mode.Flying);
        Check.Near(trial.Rig.Position[1], trial.Rig.Telemetry.PositionM.Y, 0.01, "estimate");
        trial.Run(300).ExpectAt(0, 0, 0.01);
    }

    [TestMethod]
    public void AShoveIsFollowedWithoutLosingTheFix()
    {
        Trial trial = new Trial(Trial.Table()).Run(10);
        trial.Rig.Velocity[1] += 0.12;
        Assert.IsFalse(trial.Run(350).ExpectAt(0, 0, 0.01).Showed(Status.NavigationLost | Status.JetDead | Status.JetStuck));
    }

    [TestMethod]
    public void AHalfTurnTakenForAFlipEndsInThrustLost()
    {
        Trial trial = Trial.Cruising();
        trial.Rig.Position[2] += HalfTurnRad;
        trial.Send(trial.Uplink.Goal(trial.NowUs, -1, 0, 0)).RunUntil(Status.ThrustLost, 80).Expect(Mode.Disarmed);
    }

    [TestMethod]
    public void AMirroredHeadingDisarmsBeforeTheSpinIsFast()
    {
        Trial trial = new(Trial.Table());
        trial.PoseScale[2] = -1;
        trial.Send(trial.Uplink.Goal(trial.NowUs, 0, 0, 0.5)).RunUntil(Status.ThrustReversed, 60).Expect(Mode.Disarmed);
        Check.Between(-1.2, 1.2, trial.Rig.Velocity[2], "turn rate");
        Assert.IsTrue(trial.Run(20).Expect(Mode.Disarmed).Shows(Status.ThrustReversed) && trial.Shows(Status.ThrustLost));
        Assert.IsFalse(trial.Send(trial.Uplink.Arm(trial.NowUs, Rig.BootId)).Expect(Mode.Flying).Shows(Status.ThrustReversed));
    }

    [TestMethod]
    public void AMirroredAxisDisarmsBeforeTheSpeedIsHigh()
    {
        Trial trial = new(Trial.Table());
        trial.PoseScale[1] = -1;
        trial.Send(trial.Uplink.Goal(trial.NowUs, 1, 0.5, 0)).RunUntil(Status.ThrustReversed, 80).Expect(Mode.Disarmed);
        Check.Between(-0.12, 0.12, trial.Rig.Velocity[1], "speed");
    }

    /// <summary>For 0.4 s the poses are wrong. A twin gets true ones.</summary>
    private static void AssertIgnores(int axis, double error)
    {
        Trial trial = Trial.Cruising(), twin = Trial.Cruising().Run(24);
        trial.PoseError[axis] = error;
        for (int i = 0; i < 4; i++)
            Assert.IsTrue(trial.Run(1).Expect(Mode.Flying).Shows(Status.PoseRejected));
        trial.PoseError[axis] = 0;
        Assert.IsFalse(trial.Run(20).Expect(Mode.Flying).Shows(Status.PoseRejected));
        Check.Counted(trial.Rig, refused: 4);
        trial.ExpectAt(twin.Rig.Position[0], twin.Rig.Position[1], 0.002);
        Check.Near(twin.Rig.Position[2], trial.Rig.Position[2], 0.01, "heading");
    }

    private static Trial Blind(int heardCycles, int unlinkedMs)
    {
        Configuration configuration = Trial.Table();
        configuration.HasAdditions = true;
        configuration.Failsafe.BlindHoldMs = 30_000;
        configuration.Failsafe.UnlinkedHoldMs = unlinkedMs;
        configuration.Failsafe.TrimS = 10;
        Trial trial = new Trial(configuration).Run(20);
        for (int i = 0; i < heardCycles; i++)
            trial.Step(trial.Uplink.Bodies(trial.NowUs, false, new BodyReport[0]));
        return trial;
    }
}
