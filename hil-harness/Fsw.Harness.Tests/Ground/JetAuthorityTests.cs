using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Ground;

[TestClass]
public sealed class JetAuthorityTests
{
    public static IEnumerable<string> Models => BuiltIns.Vehicles.Select(vehicle => vehicle.Name);

    /// <summary>The jet's partner pushes alone, and two cross jets cancel its torque.</summary>
    [TestMethod]
    public void ADeadJetLeavesReferenceAboutOneJetsPush()
    {
        var plan = PlanOf("reference");
        foreach (var jet in plan.Configuration.Table.Jets)
            Assert.IsInRange(0.4, 0.501, jet.LeftIfDead);
    }

    /// <summary>Its opposite, at the duty cap, leaves 0.181 of it; that is taken from the one other jet that pushes back.</summary>
    [TestMethod]
    public void AStuckJetLeavesReferenceLessThanADeadOne()
    {
        var plan = PlanOf("reference");
        foreach (var jet in plan.Configuration.Table.Jets)
            Assert.IsInRange(0.2, (0.819 - 0.181) / (2 * 0.819) + 0.001, jet.LeftIfStuck);
    }

    [TestMethod]
    [DynamicData(nameof(Models))]
    public void NoMoreIsClaimedThanALinearProgrammeFinds(string name)
    {
        var plan = PlanOf(name);
        var model = (VehicleModel)plan.Vehicle.Craft;
        foreach (var dead in Enumerable.Range(0, model.Jets.Count).Cast<int?>().Append(null))
        {
            var truth = new TrueJets(plan.Vehicle with { Faults = dead is { } jet ? [new DeadJet(jet)] : [] }, model);
            var bestMPerS2 = Enumerable.Range(0, 72).Min(i => truth.NetMPerS2(new Vec3(1, 0).RotatedAboutZ(Math.Tau * i / 72), Vec3.Zero));

            Assert.IsInRange(0.7 * bestMPerS2, 1.02 * bestMPerS2, JetAuthority.Of(model, plan.Configuration.Table, dead).PushMPerS2, $"Dead: {dead}");
        }
    }

    private static FlightPlan PlanOf(string model) => FlightPlan.For(ScenarioFile.Parse($"{Samples.Table}model = '{model}'"))[0];
}
