namespace Fsw.Tests.Safety;

[TestClass]
public class JetFaultTests
{
    private const Status AnyJetFault = Status.JetDead | Status.JetStuck | Status.Crippled | Status.ThrustLost;

    [TestMethod]
    public void SoundJetsAreNotAccused()
    {
        var trial = new Trial(Trial.Table(), x: 0.6, y: -0.4);
        trial.Rig.Disturbance[0] = 4e-3;
        Assert.IsFalse(trial.Run(300).Showed(AnyJetFault));
        Check.Near(1, trial.Rig.Telemetry.ThrustFactor, 0.1, "thrust factor");
    }

    [TestMethod]
    public void ADeadJetIsFoundAndFlownAround()
    {
        Trial trial = new Trial(Trial.Table(goalXM: 1)) { DeadJets = 1 }.RunUntil(Status.JetDead, 100).Run(5);
        Assert.AreEqual(1, trial.Rig.Telemetry.DeadJets);
        for (int i = 0; i < 400; i++)
            Assert.AreEqual(0, trial.Run(1).Rig.Computer.Outputs.ValveOnTimeUs[0], "the dead valve");
        trial.Expect(Mode.Flying).ExpectAt(1, 0, 0.02);

        trial.DeadJets = 0;
        AssertOnlyAConfigurationClears(trial, Status.JetDead, Mode.Flying);
    }

    [TestMethod]
    public void AStuckJetIsFoundOpposedAndHeld()
    {
        for (int jet = 0; jet < 8; jet += 5)
        {
            Trial trial = new Trial(Trial.Table()).Run(20);
            trial.StuckJets = 1 << jet;
            trial.RunUntil(Status.JetStuck, 40).Run(200).Expect(Mode.Holding).ExpectAtRest().ExpectAt(0, 0, 0.3);
            Assert.AreEqual(1 << jet, trial.Rig.Telemetry.StuckJets);
            Check.Near(0, trial.Rig.Velocity[2], 0.05, "turn rate");
            trial.Send(trial.Uplink.Resume(trial.NowUs)).Expect(Mode.Holding);

            trial.StuckJets = 0;
            AssertOnlyAConfigurationClears(trial, Status.JetStuck, Mode.Holding);
        }
    }

    [TestMethod]
    public void WithTheAdditionsItFliesOnAgainstAStuckJetUntilThatComesFree()
    {
        Configuration configuration = Trial.Table(goalXM: 0.3f);
        configuration.HasAdditions = true;
        Trial trial = new Trial(configuration).Run(40);
        trial.StuckJets = 1;
        trial.RunUntil(Status.JetStuck, 10).Run(300).Expect(Mode.Flying).ExpectAt(0.3, 0, 0.02);
        Assert.AreEqual(1, trial.Rig.Telemetry.StuckJets);

        trial.StuckJets = 0;
        Assert.IsFalse(trial.Run(50).Shows(AnyJetFault));
    }

    [TestMethod]
    public void AValveThatComesFreeGivesBackTheWholeThrust()
    {
        Trial trial = new Trial(Trial.Table()).Run(20);
        trial.StuckJets = 1;
        trial.RunUntil(Status.JetStuck, 40).Run(100).StuckJets = 0;
        Assert.AreEqual(0, trial.Run(100).Expect(Mode.Holding).Rig.Telemetry.StuckJets);

        // With the valve stuck it would brake with a quarter of 0.04 m/s².
        trial.Rig.Velocity[0] += 0.15;
        Check.Between(-0.06, -0.03, trial.Run(15).Rig.Telemetry.CommandMPerS2.X, "braking");
    }

    [TestMethod]
    public void AJetThatCannotBeSparedEndsInAHold()
    {
        Configuration configuration = Trial.Table(goalXM: 5);
        configuration.Table.Jets[0].LeftIfDead = 0;
        Trial trial = new Trial(configuration) { DeadJets = 1 }.RunUntil(Status.Crippled, 100).Run(150).Expect(Mode.Holding).ExpectAtRest();

        trial.DeadJets = 0;
        AssertOnlyAConfigurationClears(trial, Status.Crippled, Mode.Holding);
    }

    [TestMethod]
    public void WithoutGasItDisarmsUntilItIsArmedAgain()
    {
        // It drifts, since noiseless poses of a vehicle that stands still would count as frozen.
        Trial trial = new Trial(Trial.Table(goalXM: 1), vx: 0.001) { DeadJets = 0xFF }.RunUntil(Status.ThrustLost, 150).Expect(Mode.Disarmed);
        trial.DeadJets = 0;
        Assert.IsTrue(trial.Run(20).Expect(Mode.Disarmed).Shows(Status.ThrustLost));
        Assert.IsFalse(trial.Send(trial.Uplink.Arm(trial.NowUs, Rig.BootId)).Run(50).Expect(Mode.Flying).Shows(AnyJetFault));
        Check.Between(0.1, 1, trial.MostXM, "x with gas");
    }

    private static void AssertOnlyAConfigurationClears(Trial trial, Status flag, Mode mode)
    {
        Assert.IsTrue(trial.Send(trial.Uplink.Disarm(trial.NowUs)).Send(trial.Uplink.Arm(trial.NowUs, Rig.BootId)).Expect(mode).Shows(flag));
        Assert.IsFalse(trial.Reconfigure().Run(5).Expect(Mode.Flying).Showed(AnyJetFault));
        Assert.AreEqual(0, trial.Rig.Telemetry.DeadJets | trial.Rig.Telemetry.StuckJets);
    }
}
