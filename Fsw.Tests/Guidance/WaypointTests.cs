namespace Fsw.Tests.Guidance;

[TestClass]
public class WaypointTests
{
    [TestMethod]
    public void EachGoalStartsAtItsTimeAfterArming()
    {
        // The second is overtaken within a cycle. All are far, so the speed is the limit.
        Configuration configuration = Build.Table();
        configuration.Waypoints = new[] { Build.Waypoint(0, 30, 0), Build.Waypoint(450, -30, 0), Build.Waypoint(500, 0, 30), Build.Waypoint(801, -18, -24) };
        Rig rig = new Rig(configuration).Armed();
        Check.Near(new[] { 0.07, 0, 0 }, rig.Run(4).Guidance, 1e-4, "at 0.4 s");
        Check.Near(new[] { 0, 0.07, 0 }, rig.Run(1).Guidance, 1e-4, "at 0.5 s");
        Check.Near(new[] { 0, 0.07, 0 }, rig.Run(3).Guidance, 1e-4, "at 0.8 s");
        Check.Near(new[] { -0.042, -0.056, 0 }, rig.Run(1).Guidance, 1e-4, "at 0.9 s");
        Check.Near(new[] { -0.042, -0.056, 0 }, rig.Run(5).Guidance, 1e-4, "after the last");
    }

    [TestMethod]
    public void ANewConfigurationRestartsTheMission()
    {
        Configuration configuration = Build.Table();
        configuration.Waypoints = new[] { Build.Waypoint(0, 30, 0), Build.Waypoint(200, -30, 0) };
        Rig rig = new Rig(configuration).Armed().Run(3);
        Check.Near(-0.07, rig.Guidance.X, 1e-4, "the second leg");
        Check.Near(0.07, rig.Step(rig.Uplink.Disarm(rig.NowUs)).Armed().Guidance.X, 1e-4, "the first leg again");
    }
}
