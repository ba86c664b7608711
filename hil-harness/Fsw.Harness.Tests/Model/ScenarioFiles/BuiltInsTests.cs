using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Model.ScenarioFiles;

[TestClass]
public sealed class BuiltInsTests
{
    [TestMethod]
    public void EveryScenarioLoadsWithNoWarningButThePapersPerigee()
    {
        foreach (var builtIn in BuiltIns.Scenarios)
        {
            var warnings = ScenarioWarnings.For(ScenarioFile.Load(builtIn.Name));

            Assert.StartsWith($"# {builtIn.Description}.\n", builtIn.Text);
            Assert.HasCount(builtIn.Name is "orbit" or "orbit-as-printed" ? 1 : 0, warnings, builtIn.Name);
        }
    }

    [TestMethod]
    public void TheOrbitalGoalsFormThePapersTriangleInBothVersions()
    {
        var (orbit, printed) = (ScenarioFile.Load("orbit"), ScenarioFile.Load("orbit-as-printed"));

        foreach (var (index, vehicle) in orbit.Vehicles.Index())
        {
            var cornerM = new Vec3(0, 50).RotatedAboutZ(index * Math.Tau / 3);
            Assert.IsLessThan(1e-6, (vehicle.Waypoints.Single().PositionM - cornerM).Length);
            Assert.IsTrue(vehicle.StartM == printed.Vehicles[index].StartM && vehicle.Waypoints.SequenceEqual(printed.Vehicles[index].Waypoints));
        }

        Assert.IsTrue(orbit.Obstacles.SequenceEqual(printed.Obstacles));
    }

    [TestMethod]
    [DataRow("reference", new[] { -120.0, 120, 120, -120, -120, 120, 120, -120 })]
    [DataRow("atmos", new[] { -120.0, 120, 120, -120, -120, 120, 120, -120 })]
    [DataRow("stanford", new[] { -114.61, 114.61, -114.61, 114.61, -114.61, 114.61, -114.61, 114.61 })]
    [DataRow("kentucky", new[] { 60.0, -60, 60, -60, 60, -60, 60, -60 })]
    [DataRow("spot", new[] { 49.92, -78.08, 70.46, -63.54, 81.08, -50.42, 57.44, -75.96 })]
    public void JetsHaveThePublishedSignedArms(string name, double[] armsMm) =>
        CollectionAssert.AreEqual(armsMm, VehicleFile.Load(name).Jets.Select(jet => Math.Round(1000 * jet.TorqueNm / jet.ThrustN, 6)).ToArray());

    [TestMethod]
    public void EveryVehicleCanPushEachWayWhileTurningEitherWay()
    {
        foreach (var builtIn in BuiltIns.Vehicles)
        {
            var actions = VehicleFile.Load(builtIn.Name).Jets.Select(jet => (jet.Direction.X, jet.Direction.Y, Math.Sign(jet.TorqueNm)));

            Assert.AreEqual(4 * 2, actions.Distinct().Count(), builtIn.Name);
        }
    }

    [TestMethod]
    public void ValvesAndSagAreAsPublished()
    {
        Assert.AreEqual(new Valves(ValveDrive.Pwm, 0.1, 0.01, 0.007, 0), VehicleFile.Load("reference").Valves);
        Assert.AreEqual(new Valves(ValveDrive.OnOff, 0.06, 0, 0.04, 0.01), VehicleFile.Load("kentucky").Valves);
        Assert.AreEqual(1.6 - 2 * 0.45, VehicleFile.Load("spot").Sag.FactorAt(0.45), 1e-12);
    }

    [TestMethod]
    public void NamesIgnoreCaseAndASlipGetsASuggestion()
    {
        Assert.AreEqual("orbit-leo", BuiltIns.Find("Orbit_LEO").Name);
        Assert.Contains("Did you mean 'stanford'?", Samples.Refusal(() => BuiltIns.Find("standford")));
        Assert.Contains("Did you mean 'first-order-smc'?", Samples.Refusal(() => Catalogue.ParseLaw("first-order")));
        foreach (var law in Enum.GetValues<Law>().Except([Law.Controller]))
            Assert.AreEqual(law, Catalogue.ParseLaw(LawNames.Of(law).ToUpperInvariant()));
        Samples.Refusal(() => Catalogue.ParseLaw("controller"));
    }
}
