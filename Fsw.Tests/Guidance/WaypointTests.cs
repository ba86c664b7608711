namespace Fsw.Tests.Guidance;

[TestClass]
public class WaypointTests
{
    [TestMethod]
    public void EachGoalStartsAtItsTimeAfterArming()
    {
        // The second is overtaken within a cycle. All are far, so the speed is the limit.
        Configuration configuration = Build.SlowTable();
        configuration.Waypoints = new[] { Build.Waypoint(0, 30, 0), Build.Waypoint(2250, -30, 0), Build.Waypoint(2500, 0, 30), Build.Waypoint(4001, -18, -24) };
        Rig rig = new Rig(configuration).Armed();
        Check.Near(new[] { 0.07, 0, 0 }, rig.Run(4).Guidance, 1e-3, "at 2 s");
        Check.Near(new[] { 0, 0.07, 0 }, rig.Run(1).Guidance, 1e-3, "at 2.5 s");
        Check.Near(new[] { 0, 0.07, 0 }, rig.Run(3).Guidance, 1e-3, "at 4 s");
        Check.Near(new[] { -0.042, -0.056, 0 }, rig.Run(1).Guidance, 1e-3, "at 4.5 s");
        Check.Near(new[] { -0.042, -0.056, 0 }, rig.Run(5).Guidance, 1e-3, "after the last");
    }

    [TestMethod]
    public void ANewGoalTakesEffectWithinARoundWithNoKick()
    {
        Configuration configuration = Build.Table();
        configuration.Waypoints = new[] { Build.Waypoint(0, 30, 0), Build.Waypoint(500, -30, 0) };
        configuration.Bodies = new[] { Build.Body(0, 20, 0, 1), Build.Body(0, -20, 0, 1), Build.Body(20, 20, 0, 1), Build.Body(20, -20, 0, 1) };
        Rig rig = new Rig(configuration).Armed().Run(5 + 5);
        for (int cycle = 0; cycle < 12; cycle++)
            Check.Near(new[] { -0.07, 0, 0 }, rig.Run(1).Guidance, 1e-4, "the second leg");
    }

    [TestMethod]
    public void ANewConfigurationRestartsTheMission()
    {
        Configuration configuration = Build.Table();
        configuration.Waypoints = new[] { Build.Waypoint(0, 30, 0), Build.Waypoint(200, -30, 0) };
        Rig rig = new Rig(configuration).Armed().Run(4);
        Check.Near(-0.07, rig.Guidance.X, 1e-4, "the second leg");
        Check.Near(0.07, rig.Step(rig.Uplink.Disarm(rig.NowUs)).Armed().Guidance.X, 1e-4, "the first leg again");
    }
}
