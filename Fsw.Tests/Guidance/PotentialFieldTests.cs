namespace Fsw.Tests.Guidance;

[TestClass]
public class PotentialFieldTests
{
    [TestMethod]
    public void InOrbitGuidanceDescendsEquation14()
    {
        for (int seed = 1; seed <= 8; seed++)
            AssertGradient(Build.Orbit(), new Seeded(seed), shaped: seed > 2);
    }

    [TestMethod]
    public void OnTheTableGuidanceDescendsEquation14()
    {
        for (int seed = 11; seed <= 14; seed++)
            AssertGradient(Build.SlowTable(), new Seeded(seed), shaped: seed > 11);
    }

    [TestMethod]
    public void SpreadOverARoundGuidanceKeepsNearTheGradient()
    {
        // Speeds reach 0.5 m/s here, so this is 3 % at every phase of the round.
        for (int seed = 21; seed <= 25; seed++)
            AssertGradient(Build.Table(), new Seeded(seed), shaped: true, cycles: seed - 6, toleranceMPerS: 0.015);
    }

    [TestMethod]
    public void TheGoalIsAtRestEvenBesideABody()
    {
        Configuration configuration = Build.Table();
        configuration.Bodies = new[] { Build.Body(0.5f, 0, 0, 0.4f) };
        Check.Zero(new Rig(configuration).Armed().Guidance, "guidance");
    }

    [TestMethod]
    public void ADerivedFieldBalancesThePullAtTheStandOff()
    {
        Check.Near(0, HeadOn(1.4, swirl: 0).X, 1e-4, "at the stand-off");
        Check.Between(0.01, 0.0701, HeadOn(1.35, swirl: 0).X, "inside it");
        Check.Between(-0.0701, -0.01, HeadOn(1.45, swirl: 0).X, "outside it");
    }

    [TestMethod]
    public void SwirlPassesABodyDeadAheadOnTheRight() => Check.Between(0.03, 0.0701, HeadOn(1.4, swirl: 1).Y, "sideways speed");

    [TestMethod]
    public void AReportMovesANeighbourAndItsAgeCounts()
    {
        Configuration configuration = Build.Table();
        configuration.Gains.Swirl = 0;
        configuration.Bodies = new[] { Build.Body(1, 0, 0, 0.4f) };
        configuration.Bodies[0].IsVehicle = true;
        Rig rig = new Rig(configuration, 1.4).Ready();
        var report = new BodyReport();
        report.PositionM.X = 0.95f;
        report.VelocityMPerS.X = 0.1f;
        rig.Step(rig.Pose(), rig.Uplink.Bodies(rig.NowUs - 500_000, false, new[] { report }), rig.Uplink.Arm(rig.NowUs, Rig.BootId));
        Check.Near(0, rig.Guidance.X, 1e-4, "at the stand-off");
        report.Index = 1;
        Check.Counted(rig.Step(rig.Uplink.Bodies(rig.NowUs, false, new[] { report })), refused: 1);
    }

    private static Vector HeadOn(double xM, float swirl)
    {
        Configuration configuration = Build.Table();
        configuration.Gains.Swirl = swirl;
        configuration.Bodies = new[] { Build.Body(1, 0, 0, 0.4f) };
        return new Rig(configuration, xM).Armed().Guidance;
    }

    /// <summary>With no swirl and no speed limit, the velocity asked for is −k∇U.</summary>
    private static void AssertGradient(Configuration configuration, Seeded random, bool shaped, int cycles = 3, double toleranceMPerS = 3e-5)
    {
        double depthM = configuration.Orbit == null ? 0 : 3;
        Gains gains = configuration.Gains;
        gains.Swirl = 0;
        gains.MaxSpeedMPerS = Limits.SpeedMPerS;
        gains.K.Set(0.5f, 0.8f, 1.1f);
        Fill(gains.P, 0.05f, random);
        Fill(gains.M, 0.2f, random);
        if (shaped)
            Fill(gains.N, 1, random);
        configuration.Waypoints[0] = Build.Waypoint(0, random.Within(3), random.Within(3), random.Within(depthM));
        configuration.Bodies = new BodySettings[3];
        for (int i = 0; i < 3; i++)
        {
            BodySettings body = configuration.Bodies[i] = Build.Body(random.Within(3), random.Within(3), random.Within(depthM), 0.01f);
            body.VelocityMPerS.Set(random.Within(0.3 * i), random.Within(0.3 * i), random.Within(0.1 * i * depthM));
            body.SigmaM2 = (float)random.Between(8, 20);
            body.Psi = (float)random.Between(0.5, 3);
            body.FieldReachM = 100;
        }

        Rig rig = new Rig(configuration, random.Within(3), random.Within(3), random.Within(depthM)).Armed().Run(cycles);
        double timeS = cycles * configuration.PeriodUs / 1e6;
        Vector at = rig.Telemetry.PositionM;
        double[] expected = { -gains.K.X, -gains.K.Y, depthM > 0 ? -gains.K.Z : 0 };
        for (int axis = 0; axis < 3; axis++)
        {
            const double StepM = 1e-4;
            double[] ahead = { at.X, at.Y, at.Z }, behind = { at.X, at.Y, at.Z };
            ahead[axis] += StepM;
            behind[axis] -= StepM;
            expected[axis] *= (Potential(configuration, ahead, timeS) - Potential(configuration, behind, timeS)) / (2 * StepM);
        }

        Check.Near(expected, rig.Guidance, toleranceMPerS, "guidance");
    }

    private static void Fill(SymmetricMatrix matrix, float size, Seeded random)
    {
        matrix.Xx = size * (1 + random.Within(0.3));
        matrix.Yy = size * (1 + random.Within(0.3));
        matrix.Zz = size * (1 + random.Within(0.3));
        matrix.Xy = size * random.Within(0.3);
        matrix.Xz = size * random.Within(0.3);
        matrix.Yz = size * random.Within(0.3);
    }

    private static double Potential(Configuration configuration, double[] at, double timeS)
    {
        Gains gains = configuration.Gains;
        Vector goal = configuration.Waypoints[0].PositionM;
        double ex = at[0] - goal.X, ey = at[1] - goal.Y, ez = at[2] - goal.Z;
        double potential = Form(gains.P, ex, ey, ez) / 2;
        foreach (BodySettings body in configuration.Bodies)
        {
            Vector from = body.PositionM, velocity = body.VelocityMPerS;
            double spread = Form(gains.N, at[0] - from.X - velocity.X * timeS, at[1] - from.Y - velocity.Y * timeS, at[2] - from.Z - velocity.Z * timeS);
            potential += Form(gains.M, ex, ey, ez) / 4 * body.Psi * Series.Exp(-spread / body.SigmaM2);
        }

        return potential;
    }

    private static double Form(SymmetricMatrix a, double x, double y, double z) =>
        a.Xx * x * x + a.Yy * y * y + a.Zz * z * z + 2 * (a.Xy * x * y + a.Xz * x * z + a.Yz * y * z);
}
