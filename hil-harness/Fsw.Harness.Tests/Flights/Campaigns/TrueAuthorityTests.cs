using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Flights.Campaigns;

[TestClass]
public sealed class TrueAuthorityTests
{
    private const double ReferenceJetMPerS2 = 0.819 * 0.5 / 18;

    [TestMethod]
    [DataRow("", 0, 2 * ReferenceJetMPerS2)]
    [DataRow("", 45, 2 * ReferenceJetMPerS2 * 1.4142135623731)]
    [DataRow("heading_deg = 45", 45, 2 * ReferenceJetMPerS2)]
    [DataRow("heading_deg = 45\nstart_heading_deg = 0", 45, 2 * ReferenceJetMPerS2)]
    [DataRow("thrust_error = -0.3\nmass_error = 0.15", 90, 2 * ReferenceJetMPerS2 * 0.7 / 1.15)]
    [DataRow("fault = [{ kind = 'dead-jet', jet = 1, t_s = 0 }]", 0, ReferenceJetMPerS2)]
    [DataRow("fault = [{ kind = 'dead-jet', jet = 1, t_s = 0 }]", 180, 2 * ReferenceJetMPerS2)]
    [DataRow("fault = [{ kind = 'stuck-jet', jet = 1, t_s = 0 }]", 180, 2 * ReferenceJetMPerS2 - 0.5 / 18)]
    [DataRow("fault = [{ kind = 'pressure', factor = 0.5, t_s = 0 }]", 0, ReferenceJetMPerS2)]
    public void TheReferenceVehicleByHand(string keys, double directionDeg, double expectedMPerS2) =>
        Assert.AreEqual(expectedMPerS2, Along(Samples.Table + keys, directionDeg), 1e-12);

    [TestMethod]
    [DataRow(0, 1)]
    [DataRow(90, 0)]
    [DataRow(180, -1)]
    public void TiltHelpsOneWayAndHindersTheOther(double directionDeg, double sign) =>
        Assert.AreEqual(2 * ReferenceJetMPerS2 + sign * 5e-4 * 9.80665, Along(Samples.Table.WithWorld("tilt_rad = [5e-4, 0]"), directionDeg), 1e-12);

    [TestMethod]
    public void SagTakesThrustOnADiagonal()
    {
        var vehicle = ScenarioFile.Parse(Samples.Table).Vehicles[0];
        var jets = new TrueJets(vehicle, (VehicleModel)vehicle.Craft with { Sag = new(OnsetDuty: 0.3, Slope: 2, Floor: 0.5) });
        Assert.AreEqual(2 * ReferenceJetMPerS2, jets.NetMPerS2(new(1, 0), Vec3.Zero), 1e-12);
        Assert.AreEqual(Math.Sqrt(8) * ReferenceJetMPerS2 * (1 - 2 * (0.819 / 2 - 0.3)), jets.NetMPerS2(new Vec3(1, 1).Direction, Vec3.Zero), 1e-12);
    }

    [TestMethod]
    public void TheReactionIsTheLatencyAndThePlantsOwnDelay()
    {
        foreach (var model in BuiltIns.Vehicles)
        {
            var scenario = ScenarioFile.Parse($"{Samples.Table}model = '{model.Name}'");
            var vehicle = scenario.Vehicles[0];
            var valves = ((VehicleModel)vehicle.Craft).Valves;
            var plant = Plants.For(scenario, vehicle);
            for (var cycle = 0; cycle < 2; cycle++)
                plant.Advance(new(true, [scenario.PeriodUs, 0, 0, 0, 0, 0, 0, 0], Vec3.Zero));

            var firstThrustS = TrueAuthority.Of(scenario, vehicle).ReactionS - scenario.Sensing.LatencyS - valves.RampS / 2;
            Assert.AreEqual(0, plant.StateAt(firstThrustS - 1e-4).VelocityMPerS.Length, model.Name);
            Assert.IsGreaterThan(0, plant.StateAt(firstThrustS + 1e-4).VelocityMPerS.Length, model.Name);
        }
    }

    [TestMethod]
    public void TheNonlinearPlantStopsWhereAnOrbitStartSaysWithinTheThrustLimit()
    {
        var campaign = Campaign.Load("orbit");
        foreach (var flown in Enumerable.Range(0, 10).Select(campaign.CaseAt))
        {
            foreach (var (vehicle, start) in flown.Scenario.Vehicles.Zip(flown.Drawn.Starts))
            {
                var (plant, authority) = (Plants.For(flown.Scenario, vehicle), TrueAuthority.Of(flown.Scenario, vehicle));
                var back = -vehicle.StartVelocityMPerS.Direction;
                for (var state = plant.State; state.VelocityMPerS.Dot(back) < 0; state = plant.State)
                {
                    var brakingMPerS2 = flown.Drawn.Braking.Value * authority.AlongMPerS2(back, state.TimeS, state.PositionM, state.VelocityMPerS);
                    var thrust = back * brakingMPerS2 - authority.AmbientMPerS2(state.TimeS, state.PositionM, state.VelocityMPerS);
                    plant.Advance(new(state.TimeS >= authority.ReactionS, [], thrust / vehicle.Errors.Factor));
                }

                Assert.AreEqual(0, (plant.State.PositionM - start.StopM).Length, 0.3 + 0.01 * (start.StopM - vehicle.StartM).Length);
            }
        }
    }

    private static double Along(string toml, double directionDeg)
    {
        var scenario = ScenarioFile.Parse(toml);
        return TrueAuthority.Of(scenario, scenario.Vehicles[0]).AlongMPerS2(new Vec3(1, 0).RotatedAboutZ(double.DegreesToRadians(directionDeg)), 0, Vec3.Zero, Vec3.Zero);
    }
}
