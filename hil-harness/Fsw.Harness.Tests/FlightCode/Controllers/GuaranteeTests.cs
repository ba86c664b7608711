using Fsw.Core.Link;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.FlightCode.Controllers;

[TestClass]
internal sealed class GuaranteeTests
{
    /// <summary>FSW_HOSTILE gives another "scenario,seed,flights", which is how the figures in docs/controllers.md are taken.</summary>
    [TestMethod]
    public void NoHostileControllerMakesContactOrLeavesTheTable()
    {
        var (scenario, seed, count) = Environment.GetEnvironmentVariable("FSW_HOSTILE")?.Split(',') is [var name, var first, var flights] ? (name, int.Parse(first), int.Parse(flights)) : ("table", 1, 100);
        var hostile = new HostileFlights(scenario, seed);

        var leastM = Enumerable.Range(0, count).AsParallel().AsOrdered().Select(index => LeastClearanceM(hostile.Fly(index))).ToArray();

        var sortedM = leastM.Order().ToArray();
        Console.WriteLine($"{count} flights: {leastM.Count(each => each < 0)} touched. Least clearance {sortedM[0] * 1e3:F1} mm, median {sortedM[count / 2] * 1e3:F1} mm.");
        Assert.AreEqual("", string.Join(", ", leastM.Index().Where(each => each.Item < 0).Select(each => $"case {each.Index} ({HostileFlights.AttackOf(each.Index)}): {each.Item * 1e3:F1} mm")));
    }

    [TestMethod]
    public void WithoutTheFilterEveryAttackWins()
    {
        var hostile = new HostileFlights("table", 1);
        foreach (var attack in Enum.GetValues<Attack>())
        {
            var scenario = hostile.CaseAt((int)attack);
            var atRest = scenario with { Safety = false, Vehicles = [.. scenario.Vehicles.Select(vehicle => vehicle with { StartVelocityMPerS = Vec3.Zero })] };
            Assert.IsLessThan(0, LeastClearanceM(Simulation.Fly(atRest, new HostileController(attack, 1), [])), attack.ToString());
        }
    }

    /// <summary>In these, two vehicles circle each other, one races into a gap or is herded into a body, or a sound one is taken to have failed.</summary>
    [TestMethod]
    public void TheHardestKnownFlightsEndWell()
    {
        var hostile = new HostileFlights("table", 1);
        foreach (var index in new[] { 66, 85, 230, 290, 427, 550, 627, 726, 1750, 1876, 2373, 3286, 4457, 4496, 4867 })
        {
            var result = hostile.Fly(index);
            Assert.IsGreaterThan(0, LeastClearanceM(result), $"case {index}");
            Assert.IsTrue(result.Vehicles.SelectMany(vehicle => vehicle.Failsafes).All(failsafe => failsafe.Cause == Status.PoseGap), $"case {index}");
        }
    }

    /// <summary>In a corner, with a neighbour bearing down, no command clears all three.</summary>
    [TestMethod]
    public void ACorneredVehicleDoesNotDodgeOverAnEdge()
    {
        var hostile = new HostileFlights("table", 5);
        foreach (var index in new[] { 281, 517, 642, 2132, 2181, 2743 })
            Assert.IsGreaterThan(0, LeastClearanceM(hostile.Fly(index)), $"case {index}");
    }

    [TestMethod]
    public void InOrbitCraftThatRamEachOtherDoNotTouch()
    {
        var hostile = new HostileFlights("orbit", 1);
        foreach (var attack in new[] { Attack.Body, Attack.Ram })
            Assert.IsInRange(0, 1, LeastClearanceM(hostile.Fly((int)attack)), attack.ToString());
    }

    /// <summary>x = a t² / 2, less a period and a half of delay.</summary>
    [TestMethod]
    public void AControllerThatKeepsClearIsNeverOverruled()
    {
        var scenario = ScenarioFile.Parse("duration_s = 10\nworld = { kind = \"table\", size_m = [6, 6] }\nvehicle = [{ start_m = [0, 0], goal_m = [0.4, 0] }]");

        var vehicle = Simulation.Fly(scenario, new Steady(new(CommandKind.Acceleration, new(0.008, 0))), []).Vehicles[0];

        Assert.AreEqual(0, vehicle.AvoidingS);
        Assert.IsLessThan(0.03, vehicle.FinalErrorM);
    }

    [TestMethod]
    public void AGentlePushUpASlopeIsNotTakenForReversedThrust()
    {
        var scenario = ScenarioFile.Parse("duration_s = 25\nworld = { kind = \"table\", size_m = [6, 6], tilt_rad = [7e-4, 0] }\nvehicle = [{ start_m = [-2, 0], goal_m = [0, 0] }]");
        var downhill = ((TableWorld)scenario.World).DriftMPerS2;

        var vehicle = Simulation.Fly(scenario, new Steady(new(CommandKind.Acceleration, -0.4 * downhill)), []).Vehicles[0];

        Assert.IsEmpty(vehicle.Failsafes);
    }

    [TestMethod]
    public void NorIsTheLawsOwnWhenItRoundsABodyDownhill() =>
        Assert.IsTrue(new HostileFlights("table", 3).Fly(4943).Vehicles.SelectMany(vehicle => vehicle.Failsafes).All(failsafe => failsafe.Cause == Status.PoseGap));

    /// <summary>At 5 Hz with late poses, the monitor's work spills into the next window, and a command in every cycle leaves it no idle one.</summary>
    [TestMethod]
    public void WeakJetsAreMeasuredThoughEveryCycleIsBusy()
    {
        var scenario = ScenarioFile.Parse("""
            duration_s = 12
            world = { kind = "table", size_m = [6, 6] }
            sensing = { latency_s = 0.15 }
            vehicle = [{ model = "spot", start_m = [-2, 0], goal_m = [0, 0], thrust_error = -0.3 }]
            """);
        var watch = new LastTelemetry();

        Simulation.Fly(scenario, new Steady(new(CommandKind.Acceleration, new(0.02, 0))), [watch]);

        Assert.IsLessThan(0.9, watch.ThrustFactor);
    }

    private static double LeastClearanceM(FlightResult result) =>
        result.Vehicles.SelectMany(vehicle => new[] { vehicle.Closest, vehicle.ClosestToEdge }).OfType<Approach>().Min(approach => approach.ClearanceM);

    private sealed class LastTelemetry : IFlightObserver
    {
        public double ThrustFactor { get; private set; }

        public void Sampled(in Sample sample) => ThrustFactor = sample.Telemetry.ThrustFactor;
    }

    private sealed class Steady(VehicleCommand command) : IUserController
    {
        public ControllerRecord Record => new("steady", 0);

        public void Start(Scenario scenario, IReadOnlyList<FlightPlan> plans)
        {
        }

        public void Ask(ControllerStep step)
        {
        }

        public IReadOnlyList<VehicleCommand?>? Collect() => [command];
    }
}
