using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Flights.Runs;

[TestClass]
public sealed class ScoringTests
{
    [TestMethod]
    public void AnObstacleCrossedBetweenTwoCyclesIsAContact()
    {
        var watch = new ClearanceWatch(ScenarioFile.Parse(Samples.Orbit + "[[obstacle]]\nposition_m = [0, 10, 0.5]\nradius_m = 1"), 0);

        Assert.IsGreaterThan(9, watch.Update([new TrueState(0, new(0, 0), default, 0, 0)]));
        Assert.IsGreaterThan(9, watch.Update([new TrueState(1, new(0, 40), default, 0, 0)]));
        Assert.AreEqual(new Approach(-0.5, 0.25, "obstacle 1"), watch.Closest);
    }

    [TestMethod]
    public void ArrivalIsTheLastEntryIntoTheTolerance()
    {
        var scenario = ScenarioFile.Parse(Samples.Table);
        var score = new VehicleScore(scenario, 0);
        double[] xM = [0, 1, 0.9, 1.01, 1];
        for (var i = 0; i < xM.Length; i++)
            score.Add(new(0, new(i, new(xM[i], 0), default, 0, 0), new(new(0.3 * (i % 2), 0.4 * (i % 2)), 0.25), new(), scenario.Vehicles[0].GoalAt(i), 1));

        var result = score.Result();
        Assert.AreEqual((3.0, 1.0, 2.0, 1.0, 0.75), (result.ArrivalS.Value, result.DeltaVMPerS, result.ControlVariationMPerS2, result.ValveSeconds, result.TransitValveSeconds));
    }

    [TestMethod]
    public void AStoppedFlightDoesNotPass()
    {
        var result = Simulation.Fly(ScenarioFile.Parse(Samples.Table.Replace("[1, 0]", "[0, 0]")), stop: new(canceled: true));

        Assert.IsTrue(result.Vehicles[0].Passed);
        Assert.IsFalse(result.Passed);
    }
}
