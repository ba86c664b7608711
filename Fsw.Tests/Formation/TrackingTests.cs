using Fsw.Core.Formation.Tracking;

namespace Fsw.Tests.Formation;

[TestClass]
public class TrackingTests
{
    private const double PeriodS = 0.5, SpeedMPerS = 0.1;

    [TestMethod]
    public void TheCovarianceSettlesWhereTheContinuousFiltersDoes()
    {
        // Under white jerk the Kalman-Bucy filter is a Butterworth one, with P = r [2 2 1; 2 3 2; 1 2 2].
        const float Step = 0.02f;
        var covariance = new TargetCovariance();
        covariance.Open(TargetCovariance.Wide);
        for (int i = 0; i < 600; i++)
        {
            covariance.Advance(Step, Step);
            covariance.Weigh(1, 0, 0, 1);
            covariance.Shrink();
        }

        Check.Near(new[] { 2.0, 2, 1 }, new Vector { X = covariance.Pp / Step, Y = covariance.Pv / Step, Z = covariance.Pa / Step }, 0.05, "first row");
        Check.Near(new[] { 3.0, 2, 2 }, new Vector { X = covariance.Vv / Step, Y = covariance.Va / Step, Z = covariance.Aa / Step }, 0.05, "the rest");
    }

    [TestMethod]
    public void TheManifoldStartsAtTheVehicleWhateverItsSpeed()
    {
        // By the time that it is armed it has drifted to the slot's x, so v_r has no x.
        var rig = new Rig(Tracking(), 4.6, 30);
        rig.Velocity[0] = 0.15;
        rig.Armed();
        Check.Zero(rig.Telemetry.SurfaceMPerS, "s");
        Check.Near(0.15, rig.Telemetry.SwitchingMPerS.X, 0.01, "q");
        for (int i = 0; i < 40; i++)
            Check.Near(new double[3], rig.Run(1).Telemetry.SurfaceMPerS, 1e-4, "s");
        Check.Near(new double[3], rig.Telemetry.SwitchingMPerS, 0.01, "q");
    }

    [TestMethod]
    public void OffsetsAloneGiveTheTargetsVelocityAndTheSlot()
    {
        Rig rig = new Rig(Tracking(), 5).Armed();
        rig.Disturbance[2] = 1e-3;
        Follow(rig, 0, 360);
        Check.Near(SpeedMPerS, rig.Telemetry.LawWords[TargetLayout.VelocityWord + 1] / 1e6, 1e-4, "the target's speed");
        Check.Near(5, rig.Position[0], 2e-3, "x");
        Check.Near(360 * PeriodS * SpeedMPerS, rig.Position[1], 2e-3, "y");
        Check.Near(0, rig.Position[2], 2e-3, "z");
    }

    [TestMethod]
    public void AnOutlierIsIgnoredAndAJumpThatLastsIsFollowed()
    {
        Rig rig = new Rig(Tracking(), 5).Armed();
        Follow(rig, 0, 30);
        Sight(rig, 30, xM: 2);
        Check.Near(0, EstimateXM(rig), 1e-3, "after one");
        Follow(rig, 31, 33);
        for (int cycle = 33; cycle < 36; cycle++)
            Sight(rig, cycle, xM: 2);
        Check.Near(2, EstimateXM(rig), 1e-3, "after three");
    }

    [TestMethod]
    public void ATargetThatIsNoLongerSeenIsPredictedAndThenGivenUp()
    {
        Rig rig = new Rig(Tracking(), 5).Armed();
        Assert.AreEqual((int)TargetTrack.Unseen, rig.Telemetry.LawWords[TargetLayout.TrackWord]);
        Follow(rig, 0, 60);
        Assert.AreEqual((int)TargetTrack.Tracked, rig.Run(30).Telemetry.LawWords[TargetLayout.TrackWord]);
        Check.Near(89 * PeriodS * SpeedMPerS, rig.Telemetry.LawWords[TargetLayout.PositionWord + 1] / 1e5, 0.05, "the prediction");

        // The settled covariance, carried over three time constants: 0.1 (2 + 12 + 36 + 54 + 40.5 + 12.15) cm².
        Check.Near(0.0396, rig.Telemetry.LawWords[TargetLayout.PositionSigmaWord] / 1e5, 2e-3, "its deviation");
        Assert.AreEqual((int)TargetTrack.Lost, rig.Run(100).Telemetry.LawWords[TargetLayout.TrackWord]);
        Check.Near(0, rig.Velocity[1], 2e-3, "the vehicle's speed");
    }

    [TestMethod]
    public void AFrameOfTheWrongLengthOrRangeIsRefused()
    {
        Rig rig = new Rig(Tracking(), 5).Armed();
        rig.Step(rig.Pose(), rig.Uplink.LawFrame(rig.NowUs, new int[6]), rig.Uplink.LawFrame(rig.NowUs, new int[2]), rig.Uplink.LawFrame(rig.NowUs, new[] { 0, int.MinValue, 0 }));
        Check.Counted(rig, refused: 3);
        Assert.AreEqual((int)TargetTrack.Unseen, rig.Telemetry.LawWords[TargetLayout.TrackWord]);
    }

    /// <summary>The slot is 5 m along x from a target that does not cooperate.</summary>
    private static Configuration Tracking()
    {
        Configuration configuration = Build.Orbit();
        configuration.Law = Law.Tracking;
        configuration.Waypoints = new[] { Build.Waypoint(0, 5, 0) };
        configuration.LawValues = new[] { 0.4f, 5, 0, 0, 0, 0.2f, 0.5f, 0.01f, 0, 0.1f, 0.1f, 0, 1, 0 };
        return configuration;
    }

    private static double EstimateXM(Rig rig) => rig.Telemetry.LawWords[TargetLayout.PositionWord] / 1e5;

    private static void Follow(Rig rig, int first, int end)
    {
        for (int cycle = first; cycle < end; cycle++)
            Sight(rig, cycle, 0);
    }

    private static void Sight(Rig rig, int cycle, double xM) => rig.Step(rig.Pose(), rig.Uplink.LawFrame(
        rig.NowUs, new[] { (int)((xM - rig.Position[0]) * 1e5), (int)((cycle * PeriodS * SpeedMPerS - rig.Position[1]) * 1e5), (int)(-rig.Position[2] * 1e5) }));
}
