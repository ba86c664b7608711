using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Flights.Campaigns;

[TestClass]
public sealed class MissionCaseTests
{
    private static readonly string Inspect = BuiltIns.Find("inspect").Text, Dock = BuiltIns.Find("dock").Text;

    [TestMethod]
    [DataRow("inspect", 2)]
    [DataRow("dock", 5)]
    [DataRow("identify", 5)]
    public void AMissionKeepsItsGoalsRolesAndModelsAndScattersItsStarts(string name, double headingDeg)
    {
        var campaign = Campaign.Load(name);
        (Vehicle Drawn, Vehicle Own, Scenario In)[] vehicles =
            [.. Enumerable.Range(0, 60).Select(index => campaign.CaseAt(index).Scenario).SelectMany(each => each.Vehicles.Zip(ScenarioFile.Load(name).Vehicles, (drawn, own) => (drawn, own, each)))];
        foreach (var (drawn, own, _) in vehicles)
        {
            Assert.AreEqual((own.PointAt, own.SpinRadPerS, own.Dock, ((VehicleModel)own.Craft).Name), (drawn.PointAt, drawn.SpinRadPerS, drawn.Dock, ((VehicleModel)drawn.Craft).Name));
            CollectionAssert.AreEqual(Asked(own), Asked(drawn));
        }

        double MeantRad(Vehicle drawn, Vehicle own, Scenario scenario) =>
            drawn.PointAt?.Vehicle is { } other && scenario.Vehicles[other].StartM - drawn.StartM is var lineM ? Math.Atan2(lineM.Y, lineM.X) : own.StartHeadingRad;
        Assert.IsInRange(0.04, 0.05 + 1e-6, vehicles.Max(each => (each.Drawn.StartM - each.Own.StartM).Length));
        Assert.IsInRange(0.004, 0.005 + 1e-6, vehicles.Max(each => each.Drawn.StartVelocityMPerS.Length));
        Assert.IsInRange(0.8 * headingDeg, headingDeg + 1e-3, vehicles.Max(each => double.RadiansToDegrees(Math.Abs(each.Drawn.StartHeadingRad - MeantRad(each.Drawn, each.Own, each.In)))));
        Assert.IsLessThan(-0.25, vehicles.Min(each => each.Drawn.Errors.Thrust));
    }

    [TestMethod]
    public void TheUsersKeysWin()
    {
        var cases = Cases($"{Dock}[[obstacle]]\nposition_m = [1.3, 0.8]\nradius_m = 0.1\n[campaign]\nposition_m = 0.4\nheading_deg = 90\nbraking = 0.5\nobstacle_radius = 0.5\nmodels = ['reference']", 30);
        var chasers = cases.Select(each => each.Vehicles[0]).ToArray();

        Assert.IsInRange(0.3, 0.4 + 1e-6, chasers.Max(chaser => (chaser.StartM - new Vec3(-1.3, -0.6)).Length));
        Assert.IsInRange(1, Math.PI / 2, chasers.Max(chaser => Math.Abs(chaser.StartHeadingRad)));
        Assert.IsGreaterThan(0.05, chasers.Max(chaser => chaser.StartVelocityMPerS.Length));
        Assert.IsGreaterThan(0.13, cases.Max(each => each.Obstacles[0].RadiusM));
        Assert.IsTrue(cases.All(each => each.Obstacles[0].PositionM == new Vec3(1.3, 0.8) && each.Vehicles[1].Waypoints[0] == new Waypoint(0, new(0.3, 0), 0)));
        Assert.IsTrue(chasers.All(chaser => chaser is { Dock.With: 1, Craft: VehicleModel { Name: "reference" } }));
    }

    [TestMethod]
    [DataRow("swap_goals = true", "would give the mission of 'chaser' to another vehicle")]
    [DataRow("braking = 0.5\nstart_speed_m_s = 0.01", "cannot go with braking")]
    [DataRow("start_speed_m_s = 5", "metres a second")]
    [DataRow("hazards = true\nhazard_kinds = ['drifter']", "Choose from: outage, false-pose, dead-jet, stuck-jet.")]
    public void KeysThatWouldBreakAMissionAreRefused(string lines, string cause) => Assert.Contains(cause, Samples.Refusal(() => Cases($"{Dock}[campaign]\n{lines}", 1)));

    [TestMethod]
    public void TimedWaypointsThatMayBeSwappedAreDrawnAsPlainGoals()
    {
        var cases = Cases($"{Samples.Table}waypoint = [{{ t_s = 50, position_m = [0, 1] }}]\n[campaign]\nswap_goals = true", 5);
        Assert.HasCount(5, cases.DistinctBy(each => each.Vehicles[0].Waypoints[1].PositionM));
        Assert.Contains("scatters the starts of a mission", Samples.Refusal(() => Cases($"{Samples.Table}[campaign]\nstart_speed_m_s = 0.01", 1)));
    }

    [TestMethod]
    public void AStartThatIsTightGetsNoTighter()
    {
        var cases = Cases($"{Samples.Table}spin_deg_s = 1\n[[obstacle]]\nposition_m = [0, 0.26]\nradius_m = 0.1", 40);
        Assert.IsInRange(0.26 - 2e-6, 0.27, cases.Min(each => (each.Vehicles[0].StartM - new Vec3(0, 0.26)).Length));
    }

    [TestMethod]
    public void ACaseHasTimeForItsDwellsAndForItsWeakerVehicles()
    {
        double DurationS(string dwell, string thrustError) =>
            Cases(Inspect.Replace("dwell_s = 2", $"dwell_s = {dwell}").Replace("point_at", $"thrust_error = {thrustError}\npoint_at") + "[campaign]\ntilt_rad = 0", 1)[0].DurationS;

        Assert.AreEqual(DurationS("2", "0") + 8 * 100, DurationS("102", "0"), 1);
        Assert.IsGreaterThan(1.15 * DurationS("2", "0"), DurationS("2", "-0.5"));
    }

    [TestMethod]
    public void HazardsLeaveAMissionsGeometryAloneAndMeetAllOfIt()
    {
        var campaign = CampaignOf($"{Inspect}[campaign]\nhazards = true");
        Case[] cases = [.. Enumerable.Range(0, 60).Select(campaign.CaseAt)];

        Assert.AreEqual("dead-jet false-pose markers outage stuck-jet", string.Join(' ', cases.SelectMany(each => each.Drawn.Hazards).Select(kind => kind.Name).Distinct().Order()));
        Assert.IsTrue(cases.All(each => each.Scenario.Obstacles is [] && Asked(each.Scenario.Vehicles[0]).SequenceEqual(Asked(campaign.Scenario.Vehicles[0]))));
        Assert.IsGreaterThan(200, cases.Max(each => each.Scenario.LastEventS));
    }

    [TestMethod]
    [DataRow("marker_turn_error_deg = 20")]
    [DataRow("hazards = true")]
    public void ADrawnMarkerTurnWidensTheHeadingsToleranceByItself(string line)
    {
        var cases = Cases($"heading_tolerance_deg = 2\n{Samples.Table}marker_turn_error_deg = 1\n[campaign]\n{line}", 20);
        foreach (var each in cases)
            Assert.AreEqual(2 + Math.Abs(double.RadiansToDegrees(each.Vehicles[0].Errors.MarkerTurnRad) - 1), double.RadiansToDegrees(each.HeadingToleranceRad), 1e-3);
        Assert.IsGreaterThan(0.1, cases.Max(each => each.HeadingToleranceRad));
    }

    /// <summary>The times of waypoints in turn are estimates, and a pointing vehicle's headings follow from its start.</summary>
    private static Waypoint[] Asked(Vehicle vehicle) =>
    [
        .. vehicle.Waypoints.Where(goal => goal.Kind != WaypointKind.Implied)
            .Select(goal => goal with { TimeS = goal.Kind == WaypointKind.Timed ? goal.TimeS : 0, HeadingRad = vehicle.PointAt is null ? goal.HeadingRad : 0 }),
    ];

    private static Campaign CampaignOf(string toml) => new(new("test.toml", toml, Folder: ""), ScenarioFile.Parse(toml));

    private static Scenario[] Cases(string toml, int count) => [.. Enumerable.Range(0, count).Select(CampaignOf(toml).CaseAt).Select(each => each.Scenario)];
}
