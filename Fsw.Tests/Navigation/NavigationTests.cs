namespace Fsw.Tests.Navigation;

[TestClass]
public class NavigationTests
{
    // From rest, in m/s² and rad/s². The heading passes ±π several times.
    private static readonly double[] Drift = { 2e-3, -1e-3, 0.1 };

    [TestMethod]
    public void FreshPosesGiveTheStateAndTheDisturbance() => AssertTracksDrift(0, 0, 1);

    [TestMethod]
    public void LatePosesAreCarriedForward() => AssertTracksDrift(430_000, 0, 1);

    [TestMethod]
    public void UnevenStampsChangeNothing() => AssertTracksDrift(20_000, 95_000, 1);

    [TestMethod]
    public void PosesMayComeInBursts() => AssertTracksDrift(10_000, 50_000, 3);

    [TestMethod]
    public void TwoNoisyPosesAMicrosecondApartGiveNoSpike()
    {
        Rig rig = new Rig(Build.Table()).Ready().Run(30);
        uint stampUs = rig.NowUs;
        rig.Step(rig.Uplink.TablePose(stampUs, -0.001, 0, 0)).Step(rig.Uplink.TablePose(stampUs + 1, 0.001, 0, 0));
        Check.Counted(rig);
        Check.Near(0, rig.Telemetry.VelocityMPerS.X, 1e-3, "velocity");
    }

    [TestMethod]
    public void EqualAndBackwardStampsAreStale()
    {
        Rig rig = new Rig(Build.Table()).Ready();
        rig.Step(rig.Pose(), rig.Uplink.TablePose(rig.NowUs, 0.01, 0, 0), rig.Uplink.TablePose(rig.NowUs - 1, 0.01, 0, 0));
        Check.Counted(rig, stale: 2);
        Check.Zero(rig.Telemetry.PositionM, "position");
    }

    [TestMethod]
    public void NoiseAboutHalfATurnIsNoRotation()
    {
        Configuration configuration = Build.Table();
        configuration.PositionNoiseM = 0.0012f;
        Rig rig = new Rig(configuration).Configured();
        var random = new Seeded(1);
        for (int i = 0; i < 60; i++)
            rig.Step(rig.Uplink.TablePose(rig.NowUs, random.Within(0.002), 0, Series.Wrap(Series.Pi + random.Within(0.005))));
        Check.Near(Series.Pi, Series.Abs(rig.Telemetry.HeadingRad), 0.005, "heading");
        Check.Near(0, rig.Telemetry.TurnRateRadPerS, 0.01, "turn rate");
        Check.Near(0, rig.Telemetry.VelocityMPerS.X, 0.002, "velocity");
    }

    [TestMethod]
    public void OwnThrustIsNotTakenForADisturbance()
    {
        Rig rig = new Rig(Build.Table(), 1, 1, 1).Armed().Run(20);
        Check.Between(-0.07, -0.02, rig.Velocity[0], "speed gained");
        Check.Near(new double[3], rig.Telemetry.DisturbanceMPerS2, 2e-4, "disturbance");
    }

    [TestMethod]
    public void InOrbitTheDisturbanceIsWhatGravityDoesNotExplain()
    {
        var rig = new Rig(Build.Orbit(), 100, -50, 200);
        rig.Velocity[0] = rig.Velocity[1] = 0.3;
        rig.Disturbance[0] = 1e-4;
        rig.Disturbance[2] = -2e-4;
        rig.Ready().Run(40);
        Check.Near(rig.Disturbance, rig.Telemetry.DisturbanceMPerS2, 3e-6, "disturbance");
    }

    [TestMethod]
    public void WithoutPosesTheEstimateFollowsClohessyWiltshire()
    {
        // Vallado, example 6-14. Each step holds its first acceleration, which costs a centimetre in 300 s.
        Rig rig = new Rig(Build.Orbit()).Configured();
        rig.Step(rig.Uplink.OrbitState(rig.NowUs, 0, 0, 0, -0.1, -0.04, -0.02));
        for (int i = 0; i < 600; i++)
            rig.Step();
        Check.Near(new[] { -33.345724432, -1.473560307, -5.894530312 }, rig.Telemetry.PositionM, 0.01, "position");
        Check.Near(new[] { -0.120337094, 0.032387584, -0.018949032 }, rig.Telemetry.VelocityMPerS, 3e-5, "velocity");
    }

    private static void AssertTracksDrift(int lateUs, int jitterUs, int burst)
    {
        const int Cycles = 180, PeriodUs = 100_000;
        Rig rig = new Rig(Build.Table()).Configured();
        var random = new Seeded(2);
        uint startUs = rig.NowUs;
        for (int cycle = 1; cycle <= Cycles; cycle++)
        {
            var frames = new byte[cycle % burst == 0 ? burst : 0][];
            for (int i = 0; i < frames.Length; i++)
            {
                int atUs = (cycle - burst + i) * PeriodUs - lateUs - (int)random.Between(0, jitterUs);
                double halfSquareS2 = 0.5e-12 * atUs * atUs;
                frames[i] = rig.Uplink.TablePose(startUs + (uint)atUs, Drift[0] * halfSquareS2, Drift[1] * halfSquareS2, Series.Wrap(Drift[2] * halfSquareS2));
            }

            rig.Step(frames);
        }

        const double T = (Cycles - 1) * (PeriodUs / 1e6);
        Telemetry telemetry = rig.Telemetry;
        Check.Counted(rig);
        Check.Near(new[] { Drift[0] * T * T / 2, Drift[1] * T * T / 2, 0 }, telemetry.PositionM, 5e-5, "position");
        Check.Near(new[] { Drift[0] * T, Drift[1] * T, 0 }, telemetry.VelocityMPerS, 3e-5, "velocity");
        Check.Near(new[] { Drift[0], Drift[1], 0 }, telemetry.DisturbanceMPerS2, 1e-5, "disturbance");
        Check.Near(Series.Wrap(Drift[2] * T * T / 2), telemetry.HeadingRad, 1e-4, "heading");
        Check.Near(Drift[2] * T, telemetry.TurnRateRadPerS, 1e-4, "turn rate");
        Check.Near(Drift[2], telemetry.TurnDisturbanceRadPerS2, 1e-4, "turn disturbance");
    }
}
