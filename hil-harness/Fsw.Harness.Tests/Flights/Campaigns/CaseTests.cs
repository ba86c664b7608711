using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Flights.Campaigns;

[TestClass]
public sealed class CaseTests
{
    private const string OnlyStartsVary = """
        [campaign]
        thrust_error = 0
        mass_error = 0
        jet_thrust_error = 0
        tilt_rad = 0
        latency_s = 0
        gap_s = 0
        heading_deg = 0
        position_m = 0
        obstacle_radius = 0
        swap_goals = false

        """;

    // The reference vehicle along its axis, and the default latency, a PWM period and its valves' delay.
    private const double BrakingMPerS2 = 2 * 0.819 * 0.5 / 18, ReactionS = 0.035 + 0.1 + 0.007;

    private static readonly Case[] TableCases = [.. Enumerable.Range(0, 300).Select(Campaign.Load("table").CaseAt)];

    [TestMethod]
    public void TheTableIsDispersedAsFarAsLabsFindIt()
    {
        Vehicle[] vehicles = [.. TableCases.SelectMany(each => each.Scenario.Vehicles)];
        AssertSpans(-0.3, 0.3, vehicles.Select(vehicle => vehicle.Errors.Thrust));
        AssertSpans(-0.15, 0.15, vehicles.Select(vehicle => vehicle.Errors.Mass));
        AssertSpans(-Math.PI, Math.PI, vehicles.Select(vehicle => vehicle.StartHeadingRad));
        AssertSpans(0, 5e-4, TableCases.Select(each => ((TableWorld)each.Scenario.World).TiltRad.Length));
        AssertSpans(0, 0.2, TableCases.Select(each => each.Scenario.Sensing.LatencyS));
        AssertSpans(0.04, 0.8, TableCases.Select(each => each.Drawn.Braking.Value));
        Assert.AreEqual(75, TableCases.Count(each => each.Drawn.Braking == 0.8), 25);
        Assert.IsTrue(vehicles.All(vehicle => vehicle.Faults is [Gaps { LongestS: 0.3 }]));
        Assert.AreEqual(0, TableCases.Sum(each => each.Drawn.TooWeak));

        CollectionAssert.AreEquivalent(BuiltIns.Vehicles.Select(each => each.Name).ToArray(), vehicles.Select(vehicle => ((VehicleModel)vehicle.Craft).Name).Distinct().ToArray());
        Assert.HasCount(4, TableCases.SelectMany(each => each.Drawn.Starts).DistinctBy(start => start.Aim));
    }

    [TestMethod]
    public void EveryStartAndGoalHasRoomAndEveryValveItsOwnRate()
    {
        foreach (var scenario in TableCases.Select(each => each.Scenario))
        {
            Assert.IsEmpty(ScenarioWarnings.For(scenario).Where(warning => !warning.Contains("wholly off the table")), scenario.Name);
            Assert.IsGreaterThan(0.05 - 1e-5, LeastClearanceM(scenario, [.. scenario.Vehicles.Select(vehicle => vehicle.StartM)]), scenario.Name);
            Assert.IsGreaterThan(0.05 - 1e-5, LeastClearanceM(scenario, [.. scenario.Vehicles.Select(vehicle => vehicle.Waypoints[0].PositionM)]), scenario.Name);
        }
    }

    [TestMethod]
    public void NoStopTouchesAndNearlyAllCasesHaveOneThatJustMisses()
    {
        double[] clearancesM = [.. TableCases.Select(each => LeastClearanceM(each.Scenario, [.. each.Drawn.Starts.Select(start => start.StopM)]))];
        Assert.IsGreaterThan(-1e-5, clearancesM.Min());
        Assert.IsGreaterThan(0.95 * clearancesM.Length, clearancesM.Count(clearanceM => clearanceM < 1e-3));
    }

    [TestMethod]
    public void AStartAtAnEdgeNeedsItsShareOfTheBraking()
    {
        var cases = Cases(Samples.Table + OnlyStartsVary, 200).Where(each => each.Scenario.Vehicles[0].StartVelocityMPerS.Y == 0).ToArray();
        Assert.IsGreaterThan(10, cases.Length);
        foreach (var each in cases)
            Assert.AreEqual(3 - 0.15, StoppingM(each, 0), 1e-3);
    }

    [TestMethod]
    public void AClosingPairSharesTheGapBetweenThem()
    {
        var cases = Cases($"{Samples.Table}[[vehicle]]\nstart_m = [2, 0]\ngoal_m = [-1, 0]\n{OnlyStartsVary}", 100)
            .Where(each => each.Drawn.Starts[0] is { Aim: Aim.Vehicle, VelocityMPerS.Y: 0 }).ToArray();
        Assert.IsGreaterThan(5, cases.Length);
        foreach (var each in cases)
        {
            Assert.IsLessThan(0, each.Scenario.Vehicles[1].StartVelocityMPerS.X);
            Assert.AreEqual(2 - 0.3, StoppingM(each, 0) + StoppingM(each, 1), 1e-3);
        }
    }

    [TestMethod]
    public void ZeroKeepsWhatTheScenarioSays()
    {
        var own = Samples.Table.WithWorld("tilt_rad = [1e-4, 0]") + "model = 'spot'\nthrust_error = 0.1\nstart_velocity_m_s = [0.01, 0]\n"
            + "waypoint = [{ t_s = 50, position_m = [0, 1], heading_deg = 90 }]\nfault = [{ kind = 'freeze', t_s = 3 }]\n";
        var (nominal, drawn) = (ScenarioFile.Parse(own), Cases($"{own}{OnlyStartsVary}braking = 0", 1).Single().Scenario);
        var (before, after) = (nominal.Vehicles[0], drawn.Vehicles[0]);

        Assert.AreEqual((nominal.World, nominal.Sensing, nominal.PeriodS), (drawn.World, drawn.Sensing, drawn.PeriodS));
        Assert.AreEqual((before.StartM, before.StartVelocityMPerS, 0.1, "spot"), (after.StartM, after.StartVelocityMPerS, after.Errors.Thrust, ((VehicleModel)after.Craft).Name));
        CollectionAssert.AreEqual(before.Waypoints.ToArray(), after.Waypoints.ToArray());
        CollectionAssert.AreEqual(before.Faults.ToArray(), after.Faults.ToArray());
    }

    [TestMethod]
    public void AFileKeepsItsOwnVehiclesAndADeadJetIsOneJetOfOneVehicle()
    {
        Case[] cases = [.. Cases(BuiltIns.Find("table").Text + "[campaign]\ndead_jet = true", 80)];
        Assert.IsTrue(cases.SelectMany(each => each.Scenario.Vehicles).All(vehicle => ((VehicleModel)vehicle.Craft).Name == "reference"));
        var jets = cases.Select(each => each.Scenario.Vehicles.SelectMany(vehicle => vehicle.Faults).OfType<DeadJet>().Single().Jet);
        CollectionAssert.AreEquivalent(Enumerable.Range(0, 8).ToArray(), jets.Distinct().ToArray());
    }

    [TestMethod]
    public void TheLawAndTheSafetySwitchChangeNoCase()
    {
        var source = ScenarioFile.Find("table");
        string Text(Func<Scenario, Scenario> change) => new Campaign(source, change(ScenarioFile.Load(source))).CaseAt(7).Text;

        Assert.AreEqual(
            TableCases[7].Text.Replace("terminal-smc", "first-order-smc").Replace("safety = true", "safety = false"),
            Text(scenario => scenario with { Law = Law.FirstOrderSmc, Safety = false }));
        Assert.AreNotEqual(TableCases[7].Text, Text(scenario => scenario with { Seed = 2 }));
    }

    [TestMethod]
    public void EveryBuiltInWithGoalsGivesCasesThatTheFlightCodeTakes()
    {
        foreach (var campaign in BuiltIns.Scenarios.Where(each => ScenarioFile.Load(each.Name).Formation is null).Select(each => Campaign.Load(each.Name)))
        {
            for (var index = 0; index < 10; index++)
            {
                campaign.Check(index);
                Assert.IsTrue(campaign.CaseAt(index).Scenario.Vehicles.All(vehicle => vehicle.Craft.RadiusM > 0));
            }
        }
    }

    [TestMethod]
    public void FleetsThatAreTooWeakAreCounted() =>
        Assert.IsGreaterThan(0, Cases($"{Samples.Table}[campaign]\ntilt_rad = 0.008", 20).Sum(each => each.Drawn.TooWeak));

    [TestMethod]
    [DataRow("[campaign]\nroom_m = 4", "no room")]
    [DataRow("thrust_error = -0.9\nmass_error = 1\n[campaign]\nthrust_error = 0", "too little thrust")]
    [DataRow($"[[obstacle]]\nposition_m = [4, 0]\nradius_m = 3.5\n{OnlyStartsVary}", "no path")]
    [DataRow($"[[obstacle]]\nposition_m = [1, 0.001]\nvelocity_m_s = [0, 1e-6]\n{OnlyStartsVary}", "no path")]
    public void DispersionsThatLeaveNothingToFlyAreRefused(string lines, string cause) =>
        Assert.Contains(cause, Samples.Refusal(() => Cases(Samples.Table + lines, 1).Single()));

    [TestMethod]
    [DataRow("thrust_error = 30", "thrust_error", "fraction")]
    [DataRow("braking = 80", "braking", "fraction")]
    [DataRow("latency_s = 200", "latency_s", "milliseconds")]
    [DataRow("gaps_s = 0.1", "gaps_s", "Did you mean 'gap_s'?")]
    [DataRow("models = ['atmoss']", "models", "Did you mean 'atmos'?")]
    [DataRow("point_radius_m = 1", "point_radius_m", "applies to kind = \"orbit\"")]
    public void ABadTableIsRefusedByKeyAndLine(string line, string key, string cause) =>
        Samples.AssertRefused($"{Samples.Table}[campaign]\n{line}", $"7: campaign.{key}", cause);

    private static IEnumerable<Case> Cases(string toml, int count) =>
        Enumerable.Range(0, count).Select(new Campaign(new("test.toml", toml, Folder: ""), ScenarioFile.Parse(toml)).CaseAt);

    private static double StoppingM(Case flown, int vehicle)
    {
        var speedMPerS = flown.Scenario.Vehicles[vehicle].StartVelocityMPerS.Length;
        return speedMPerS * ReactionS + speedMPerS * speedMPerS / (2 * flown.Drawn.Braking.Value * BrakingMPerS2);
    }

    private static double LeastClearanceM(Scenario scenario, Vec3[] placesM) => placesM.Index().Min(place =>
        scenario.Obstacles.Select(obstacle => (obstacle.PositionM - place.Item).Length - obstacle.RadiusM)
            .Concat(placesM.Take(place.Index).Select((otherM, other) => (otherM - place.Item).Length - scenario.Vehicles[other].Craft.RadiusM))
            .Append(3 - Math.Max(Math.Abs(place.Item.X), Math.Abs(place.Item.Y)))
            .Min() - scenario.Vehicles[place.Index].Craft.RadiusM);

    private static void AssertSpans(double low, double high, IEnumerable<double> values)
    {
        var slack = 0.02 * (high - low);
        Assert.IsInRange(low - 1e-9, low + slack, values.Min());
        Assert.IsInRange(high - slack, high + 1e-9, values.Max());
    }
}
