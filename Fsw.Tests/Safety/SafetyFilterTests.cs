namespace Fsw.Tests.Safety;

[TestClass]
public class SafetyFilterTests
{
    private const float KeepOutM = 0.3f, MarginM = 0.02f;

    [TestMethod]
    public void ASafeCommandIsLeftAlone()
    {
        Trial filtered = new(Blocked(bodyYM: 0.8f)), bare = new(Blocked(bodyYM: 0.8f, filter: false));
        for (int i = 0; i < 150; i++)
        {
            int[] onTimeUs = filtered.Run(1).Rig.Computer.Outputs.ValveOnTimeUs, bareOnTimeUs = bare.Run(1).Rig.Computer.Outputs.ValveOnTimeUs;
            for (int jet = 0; jet < 8; jet++)
                Assert.AreEqual(bareOnTimeUs[jet], onTimeUs[jet], "valve");
        }

        Check.Between(0.8, 2, filtered.MostXM, "it passed the body, at x");
        Assert.IsFalse(filtered.Showed(Status.Avoiding | Status.NoSafeCommand));
    }

    [TestMethod]
    public void ItKeepsEitherLawOutOfAnObstacleAndSaysSo()
    {
        foreach (Law law in new[] { Law.TerminalSmc, Law.FirstOrderSmc })
        {
            Trial filtered = new Trial(Blocked(law: law)).Run(150), bare = new Trial(Blocked(law: law, filter: false)).Run(150);
            Check.Between(KeepOutM * KeepOutM, 0.36 * 0.36, filtered.LeastRangeSquaredM2, "least squared range");
            Assert.IsTrue(filtered.Showed(Status.Avoiding));
            Assert.IsFalse(filtered.Showed(Status.NoSafeCommand));
            Check.Between(0, 0.01, bare.LeastRangeSquaredM2, "least squared range without the filter");
            Assert.IsFalse(bare.Showed(Status.Avoiding));
        }
    }

    [TestMethod]
    public void ItKeepsTheVehicleOnTheTable()
    {
        Trial trial = new Trial(Edged(0.5f)).Run(200).ExpectAtRest();
        Check.Between(0.45, 0.5, trial.MostXM, "furthest x");
        Assert.IsTrue(trial.Showed(Status.Avoiding));
    }

    [TestMethod]
    public void ItGivesWayToAMovingObstacle()
    {
        Configuration configuration = Blocked(bodyYM: 0.1f);
        configuration.Waypoints = new[] { Build.Waypoint(0, 0, 0) };
        configuration.Bodies[0].VelocityMPerS.X = -0.05f;
        var trial = new Trial(configuration);
        for (int cycle = 2; cycle < 220; cycle++)
        {
            double x = trial.Run(1).Rig.Position[0] - (0.8 - 0.005 * cycle), y = trial.Rig.Position[1] - 0.1;
            Check.Between(KeepOutM * KeepOutM, 1, x * x + y * y, "squared range");
        }
    }

    [TestMethod]
    public void WithNoSafeCommandItBrakesAsHardAsItCanAndSaysSo()
    {
        // From 0.3 m/s a stop takes a metre, and it is armed 0.6 m from the edge.
        Trial trial = new Trial(Edged(1), vx: 0.3).Run(5);
        double speedMPerS = trial.Rig.Velocity[0];
        for (int i = 0; i < 20; i++)
            Assert.IsTrue(trial.Run(1).Expect(Mode.Flying).Shows(Status.NoSafeCommand));

        // Two jets at the longest pulse, for 2 s.
        Check.Near(2 * 0.5 * 0.819 / 18 * 2, speedMPerS - trial.Rig.Velocity[0], 0.005, "speed lost");
    }

    [TestMethod]
    public void ASilentNeighbourStaysAnObstacleUntilItIsHeardAgain()
    {
        // Its first report moves it into the way.
        Configuration configuration = Blocked(bodyYM: 5);
        configuration.Bodies[0].IsVehicle = true;
        configuration.Bodies[0].AccelerationMPerS2 = 0.04f;
        var trial = new Trial(configuration);
        Assert.IsFalse(Report(trial, yM: 0).Run(15).Showed(Status.NeighbourSilent));
        Assert.IsTrue(trial.Run(20).Shows(Status.NeighbourSilent));
        Check.Between(0.4, 0.8 - KeepOutM, trial.Run(120).Expect(Mode.Flying).MostXM, "furthest x");

        for (int second = 0; second < 10; second++)
            Assert.IsFalse(Report(trial, yM: 5).Run(9).Shows(Status.NeighbourSilent));
        Check.Between(0.8, 2, trial.MostXM, "furthest x once the way is clear");
    }

    private static Trial Report(Trial trial, float yM)
    {
        var report = new BodyReport();
        report.PositionM.Set(0.8f, yM, 0);
        return trial.Send(trial.Uplink.Bodies(trial.NowUs, false, new[] { report }));
    }

    /// <summary>A body 0.8 m along the way to the goal. It has no field, so only the filter avoids it.</summary>
    private static Configuration Blocked(float bodyYM = 0, bool filter = true, Law law = Law.TerminalSmc)
    {
        Configuration configuration = Trial.Table(goalXM: 2);
        BodySettings body = Build.Body(0.8f, bodyYM, 0, KeepOutM);
        body.KeepOutM = KeepOutM;
        body.MarginM = MarginM;
        body.FieldReachM = 0;
        configuration.Bodies = new[] { body };
        configuration.SafetyFilter = filter;
        configuration.Law = law;
        return configuration;
    }

    /// <summary>The goal lies beyond the table's edge.</summary>
    private static Configuration Edged(float reachXM)
    {
        Configuration configuration = Trial.Table(goalXM: 3);
        configuration.Table.ReachXM = reachXM;
        configuration.Table.EdgeMarginM = MarginM;
        return configuration;
    }
}
