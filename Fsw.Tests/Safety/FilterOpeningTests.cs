namespace Fsw.Tests.Safety;

/// <summary>The reference lies in the middle of a neighbour, so only the filter decides how the vehicle meets it.</summary>
[TestClass]
public class FilterOpeningTests
{
    private const float NeighbourXM = 0.5f, KeepOutM = 0.3f, MarginM = 0.02f;
    private const double TouchXM = NeighbourXM - KeepOutM, SpeedMPerS = 0.01;

    [TestMethod]
    public void InsideTheCorridorItMayTouchButNoFasterThanAsked()
    {
        Trial trial = NewTrial();
        for (int i = 0; i < 300 && trial.Rig.Position[0] < TouchXM; i++)
            Ask(trial, body: 0, axisY: 0);
        Check.Between(TouchXM, TouchXM + 0.002, trial.Rig.Position[0], "x");
        Check.Between(0.002, SpeedMPerS, trial.Rig.Velocity[0], "speed at the touch");
    }

    [TestMethod]
    public void OutsideTheCorridorItStaysShut() => ExpectShut(body: 0, axisY: 0.3);

    [TestMethod]
    public void AnOpeningForAnotherNeighbourLeavesItShut() => ExpectShut(body: 1, axisY: 0);

    [TestMethod]
    public void ItShutsOnAHoldOrAPlainReferenceAndBacksAway()
    {
        for (int way = 0; way < 2; way++)
        {
            Trial trial = NewTrial();
            for (int i = 0; i < 300 && trial.Rig.Position[0] < TouchXM - 0.012; i++)
                Ask(trial, body: 0, axisY: 0);
            if (way == 0)
                trial.Send(trial.Uplink.Hold(trial.NowUs));
            for (int i = 0; i < 80; i++)
            {
                if (way == 0)
                    Ask(trial, body: 0, axisY: 0);
                else
                    Report(trial).Send(trial.Uplink.Reference(trial.NowUs, NeighbourXM, 0, 0, 0, 0, 0));
            }

            Check.Between(TouchXM - 0.012, TouchXM, trial.MostXM, "furthest x");
            Check.Between(0, TouchXM - 0.8 * MarginM, trial.Rig.Position[0], "x");
        }
    }

    [TestMethod]
    public void AnOpeningForAnObstacleOrNoBodyIsRefused()
    {
        foreach (int body in new[] { -1, 2, 3 })
        {
            Trial trial = NewTrial();
            Assert.IsFalse(Ask(trial, body, axisY: 0).Shows(Status.Guided));
        }
    }

    private static void ExpectShut(int body, double axisY)
    {
        Trial trial = NewTrial();
        for (int i = 0; i < 150; i++)
            Ask(trial, body, axisY);
        Check.Between(TouchXM - 2 * MarginM, TouchXM - MarginM / 2, trial.MostXM, "furthest x");
    }

    private static Trial NewTrial()
    {
        Configuration configuration = Trial.Table();
        configuration.SafetyFilter = true;
        configuration.Bodies = new[] { Body(NeighbourXM, true), Body(5, true), Body(7, false) };
        return new Trial(configuration);
    }

    private static BodySettings Body(float xM, bool isVehicle)
    {
        BodySettings body = Build.Body(xM, 0, 0, KeepOutM);
        body.IsVehicle = isVehicle;
        body.AccelerationMPerS2 = 0.04f;
        body.KeepOutM = KeepOutM;
        body.MarginM = MarginM;
        body.FieldReachM = 0;
        return body;
    }

    /// <summary>Two cycles.</summary>
    private static Trial Ask(Trial trial, int body, double axisY) =>
        Report(trial).Send(trial.Uplink.Goal(trial.NowUs, GoalLayout.Reference, new double[] { NeighbourXM, 0, 0, 0, 0, 0 }, new[] { body, axisY == 0 ? -1 : -0.954, axisY, 0, 0.018, SpeedMPerS }));

    private static Trial Report(Trial trial)
    {
        BodyReport near = new(), far = new() { Index = 1 };
        near.PositionM.X = NeighbourXM;
        far.PositionM.X = 5;
        return trial.Send(trial.Uplink.Bodies(trial.NowUs, false, new[] { near, far }));
    }
}
