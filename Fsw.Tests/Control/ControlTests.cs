using Fsw.Core.Control;

namespace Fsw.Tests.Control;

[TestClass]
public class ControlTests
{
    [TestMethod]
    public void TheFirstOrderLawIsEquation44()
    {
        // s = P e = (0.0144, −0.0036, 0), whose roots are 0.12 and 0.06.
        Rig rig = new Rig(Still(Law.FirstOrderSmc), 0.24, -0.06).Armed();
        Check.Near(new[] { -0.5 * 0.0144 - 0.02 * 0.12, 0.5 * 0.0036 + 0.02 * 0.06, 0 }, rig.Telemetry.CommandMPerS2, 1e-6, "command");
    }

    [TestMethod]
    public void TheTerminalLawIsEquation28()
    {
        // s = (0.03, −0.006, 0): outside the boundary layer, and 0.6 of the way across it.
        Rig rig = new Rig(Still(Law.TerminalSmc), 0.5, -0.1).Armed();
        const double First = -0.5 * (0.1 * 0.03 + 5e-4);
        Check.Near(new[] { First, 0.5 * (0.1 * 0.006 + 5e-4 * 0.6), 0 }, rig.Telemetry.CommandMPerS2, 1e-7, "command");

        // ṡ is now the first command, −0.00175, and 0.00175^(5/3) is 2.5413e-5.
        Telemetry telemetry = rig.Run(1).Telemetry;
        Check.Near(-2.5413e-5 / 0.1, telemetry.SwitchingMPerS.X - telemetry.SurfaceMPerS.X, 3e-6, "σ − s");
    }

    [TestMethod]
    public void BothLawsCancelOrbitalMotionOnTheGoal()
    {
        const double NSquared = 0.00108541028 * 0.00108541028;
        for (int law = 0; law < 2; law++)
        {
            Configuration configuration = Build.Orbit();
            configuration.Law = (Law)law;
            configuration.Gains.Lambda2 = 0;
            configuration.Waypoints[0] = Build.Waypoint(0, 200, 50, -100);
            Rig rig = new Rig(configuration, 200, 50, -100).Armed().Run(100);
            Check.Near(new[] { -600 * NSquared, 0, -100 * NSquared }, rig.Telemetry.CommandMPerS2, 1e-5, "command");
            Check.Near(new double[] { 200, 50, -100 }, rig.Telemetry.PositionM, 1e-3, "position");
        }
    }

    [TestMethod]
    public void ResetZeroesTheOutputsOfBothLaws()
    {
        for (int kind = 0; kind < 2; kind++)
        {
            Configuration configuration = Still((Law)kind);
            configuration.Waypoints[0] = Build.Waypoint(0, 1, 1, 1);
            TranslationLaw law = Build.LawAfter(3, configuration);
            Check.Between(1e-4, 1, law.CommandMPerS2.Z, "command");
            law.Reset();
            Check.Zero(law.CommandMPerS2, "command");
            Check.Zero(law.SurfaceMPerS, "s");
            Check.Zero(law.SwitchingMPerS, "σ");
            Check.Near(0, law.BoundMPerS3, 0, "bound");
        }
    }

    [TestMethod]
    public void TheAdaptiveBoundGrowsToItsLimit()
    {
        Configuration configuration = Still(Law.TerminalSmc);
        configuration.Gains.Eta = 0.01f;
        Rig rig = new Rig(configuration, 10).Armed();
        Check.Between(1e-5, 9e-4, rig.Run(1).Telemetry.BoundMPerS3, "bound at first");
        Check.Near(1e-3, rig.Run(8).Telemetry.BoundMPerS3, 2e-8, "bound later");
    }

    [TestMethod]
    public void AntiWindupStopsTheSpeedOvershooting()
    {
        Check.Between(0.19, 0.21, TopSpeedWithWeakThrust(antiWindup: true), "with it");
        Check.Between(0.21, 1, TopSpeedWithWeakThrust(antiWindup: false), "without it");
    }

    [TestMethod]
    public void HeadingHoldTurnsTheShortWayAgainstATorque()
    {
        Configuration configuration = Build.Table();
        configuration.Waypoints[0].HeadingRad = -2.8f;
        Rig rig = new Rig(configuration, 0, 0, 2.8).Armed();
        rig.Disturbance[2] = -0.02;
        rig.Run(200);
        Check.Near(2 * Series.Pi - 2.8, rig.Position[2], 0.01, "unwrapped heading");
        Check.Near(0.02, rig.Telemetry.TurnCommandRadPerS2, 0.01, "turn command");
    }

    private static double TopSpeedWithWeakThrust(bool antiWindup)
    {
        Configuration configuration = Still(Law.TerminalSmc);
        configuration.MaxAccelerationMPerS2 = 0.005f;
        configuration.Gains.AntiWindup = antiWindup;
        Rig rig = new Rig(configuration, -500).Armed();
        double top = 0;
        for (int i = 0; i < 110; i++)
        {
            if (rig.Run(1).Velocity[0] > top)
                top = rig.Velocity[0];
        }

        return top;
    }

    /// <summary>An orbit so slow that it is free space.</summary>
    private static Configuration Still(Law law)
    {
        Configuration configuration = Build.Orbit();
        configuration.Law = law;
        configuration.Orbit.MeanMotionRadPerS = 1e-8f;
        return configuration;
    }
}
