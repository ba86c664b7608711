using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Campaigns.Cases;
using Fsw.Harness.Flights.Campaigns.Hazards;
using Fsw.Harness.Flights.Campaigns.Storage;
using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Flights.Campaigns;

[TestClass]
public sealed class HazardDrawTests
{
    private static readonly Case[] Cases = [.. Enumerable.Range(0, 240).Select(WithHazards("table").CaseAt)];

    internal static Campaign WithHazards(string name)
    {
        var source = ScenarioFile.Find(name);
        var scenario = ScenarioFile.Load(source);
        return new(source, scenario with { Dispersions = scenario.Dispersions with { Hazards = true } });
    }

    [TestMethod]
    public void EveryCaseHasOneEventAndTheEventsAreEquallyCommon()
    {
        Assert.IsTrue(Cases.All(each => each.Drawn.Hazards.Count(kind => kind.IsEvent) == 1));
        foreach (var kind in HazardKinds.All.Where(kind => kind.Suits(Cases[0].Scenario)))
            Assert.AreEqual(kind.IsEvent ? 40 : 80, With(kind.Name).Count(), kind.IsEvent ? 18 : 22, kind.Name);
        Assert.IsGreaterThan(0, Cases.Sum(each => each.Drawn.LeftOut));
    }

    [TestMethod]
    public void ACasesTextHoldsAllThatWasDrawn()
    {
        foreach (var each in Cases)
        {
            Assert.AreEqual(each.Drawn.Scenario.Obstacles[^1].VelocityMPerS, each.Scenario.Obstacles[^1].VelocityMPerS);
            Assert.AreEqual(each.Drawn.Scenario.LastEventS, each.Scenario.LastEventS, 1e-3);
            Assert.IsGreaterThan(each.Scenario.LastEventS + 100, each.Scenario.DurationS);
            foreach (var (drawn, read) in each.Drawn.Scenario.Vehicles.Zip(each.Scenario.Vehicles))
            {
                CollectionAssert.AreEqual(drawn.Faults.Select(fault => (fault.GetType(), fault.StartS)).ToArray(), read.Faults.Select(fault => (fault.GetType(), fault.StartS)).ToArray());
                Assert.AreEqual(drawn.Errors.MarkerOffsetM, read.Errors.MarkerOffsetM);
            }
        }
    }

    [TestMethod]
    public void AShortFormationFlightMeetsItsFaults()
    {
        var scenario = WithHazards("pursuit-table").Scenario with { DurationS = 40 };

        foreach (var index in Enumerable.Range(0, 20))
            Assert.IsInRange(0, 20, CaseDraw.Of(scenario, index).Scenario.Vehicles.SelectMany(vehicle => vehicle.Faults).Max(fault => fault.StartS));
    }

    [TestMethod]
    public void AMovingObstacleWouldHitAVehicleThatFlewStraight()
    {
        foreach (var scenario in With("moving-obstacle"))
        {
            var obstacle = scenario.Obstacles[^1];
            var lane = new Segment(obstacle.PositionM, obstacle.PositionAt(120));
            Assert.Contains(vehicle => lane.DistanceTo(new Segment(vehicle.StartM, vehicle.Waypoints[0].PositionM)) < obstacle.RadiusM + vehicle.Craft.RadiusM, scenario.Vehicles);
        }
    }

    /// <summary>The plant shares no code with the draw's slide.</summary>
    [TestMethod]
    public void ADrifterThatIsAloneTouchesNothingWhileItSlides()
    {
        foreach (var scenario in With("drifter").Take(8))
        {
            var drifter = scenario.Vehicles.Single(vehicle => vehicle.Faults.OfType<FallingPressure>().Any());
            var result = Simulation.Fly(scenario with { Vehicles = [drifter], DurationS = drifter.Faults.OfType<FallingPressure>().Single().EndS }).Vehicles[0];
            Assert.IsGreaterThan(0, Math.Min(result.Closest.ClearanceM, result.ClosestToEdge.ClearanceM), scenario.Name);
            Assert.IsGreaterThan(0.005, result.FinalErrorM, scenario.Name);
        }
    }

    [TestMethod]
    public void ACloseGoalIsOneToFiveCentimetresFromSomething()
    {
        foreach (var scenario in With("close-goal").Where(scenario => !scenario.Vehicles.Any(vehicle => vehicle.Faults.OfType<FallingPressure>().Any())))
        {
            var gapsM = scenario.Vehicles.SelectMany(vehicle =>
            {
                var goalM = vehicle.Waypoints[0].PositionM;
                return scenario.Obstacles.Take(2).Select(obstacle => (obstacle.PositionM - goalM).Length - obstacle.RadiusM)
                    .Concat(scenario.Vehicles.Where(other => !ReferenceEquals(other, vehicle)).Select(other => (other.Waypoints[0].PositionM - goalM).Length - other.Craft.RadiusM))
                    .Append(3 - Math.Max(Math.Abs(goalM.X), Math.Abs(goalM.Y))).Select(rangeM => rangeM - vehicle.Craft.RadiusM);
            });
            Assert.IsInRange(0.00999, 0.05001, gapsM.Min(), scenario.Name);
        }
    }

    /// <summary>The vehicle has 0.0228 m/s² to escape with, so half a metre aside takes it about 7 s.</summary>
    [TestMethod]
    [DataRow(5, false)]
    [DataRow(12, true)]
    public void AnEscapeNeedsTime(double warningS, bool exists)
    {
        var scenario = ScenarioFile.Parse(Samples.Table);
        var intruder = new Intruder(timeS => new(timeS - warningS, 0), 0.3, 0, 30);
        Assert.AreEqual(exists, TrueEscape.AllHaveOne(scenario, intruder, [Vec3.Zero], _ => 0));
    }

    [TestMethod]
    public void HazardsAreCountedByKindAndSurviveAMerge()
    {
        using var scratch = new ScratchFolder();
        var whole = Tool.Call("campaign", "table", "--hazards", "--runs", "6", "--out", scratch.PathOf("whole"), "--json").Json;
        foreach (var shard in "12")
            Tool.Call("campaign", "table", "--hazards", "--runs", "6", "--shard", $"{shard}/2", "--out", scratch.PathOf($"{shard}"));
        Tool.Call("merge", scratch.PathOf("1"), scratch.PathOf("2"), "--out", scratch.PathOf("merged"));
        RunRow[] rows = [.. RunsCsv.Read(scratch.PathOf("whole/runs.csv"))];

        Assert.AreEqual(File.ReadAllText(scratch.PathOf("whole/campaign.json")), File.ReadAllText(scratch.PathOf("merged/campaign.json")));
        Assert.AreEqual(Cases.Take(6).Sum(each => each.Drawn.LeftOut), (int)whole["left_out_draws"]);
        Assert.AreEqual(Cases.Take(6).Sum(each => each.Drawn.Hazards.Count), whole["hazards"].AsObject().Sum(kind => (int)kind.Value["runs"]));
        Assert.Contains(rows[0].Hazards.Split(' ')[^1], File.ReadAllText(scratch.PathOf("whole/report.html")));
    }

    [TestMethod]
    public void AWorldWithoutHazardsSaysSo()
    {
        var refused = Tool.Call("campaign", "halo-resize", "--hazards", "--runs", "1");
        Assert.AreEqual(2, refused.Status);
        Assert.Contains("--hazards does not apply", refused.Error);
    }

    [TestMethod]
    public void KindsCanBeChosenByName()
    {
        using var scratch = new ScratchFolder();
        Campaign Of(string kinds) => Campaign.Load(scratch.Write("lab.toml", $"{Samples.Table}[campaign]\nhazards = true\nhazard_kinds = [{kinds}]\n"));

        Assert.IsTrue(Enumerable.Range(0, 9).Select(Of("'outage'").CaseAt).All(each => each.Drawn.Hazards is [{ Name: "outage" }]));
        Assert.Contains("has 'drifter'. Choose from: moving-obstacle,", Assert.ThrowsExactly<InputException>(() => Of("'drifter'")).Message);
    }

    private static IEnumerable<Scenario> With(string kind) => Cases.Where(each => each.Drawn.Hazards.Any(drawn => drawn.Name == kind)).Select(each => each.Scenario);
}
