using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Device.Bench.Counting;

/// <summary>A short flight that makes the flight code work hard.</summary>
/// <param name="Group">Flights that differ only in their vehicle or scenario share one.</param>
/// <param name="Budget">Null for a user's scenario.</param>
internal sealed record CostFlight(string Group, string Name, Scenario Scenario, Budget? Budget = null)
{
    public const string NoFault = "no fault", DeadJet = "dead jet", StuckJet = "stuck jet", Shove = "shove";

    private const double DurationS = 30;

    // One obstacle is dead ahead, and three stand near the way.
    private static readonly (double X, double Y)[] FourM = [(0.4, 0.1), (-0.4, 1), (-0.3, -1), (1.5, -0.7)];
    private static readonly (double X, double Y)[] EightM = [.. FourM, (-1.3, 0.9), (-1.2, -0.9), (0.5, 1.2), (0.6, -1.1)];

    /// <summary>A controller thrusts at the goal, straight through what is in the way.</summary>
    public bool HasController { get; init; }

    /// <summary>The flight ends after this many flying cycles, summed over the vehicles.</summary>
    public int MaxCycles { get; init; } = int.MaxValue;

    /// <summary>The flights that the budgets hold for.</summary>
    public static IEnumerable<CostFlight> All()
    {
        foreach (var model in BuiltIns.Vehicles.Select(vehicle => vehicle.Name))
        {
            // The shove takes about all the braking that the vehicle has.
            var shoveMPerS = 0.7 * Math.Sqrt(FlightPlan.For(Table(model, FourM, ""))[0].Configuration.MaxAccelerationMPerS2);
            var shove = $"{{ kind = \"shove\", t_s = 2, velocity_m_s = [{shoveMPerS:R}, 0] }}";
            CostFlight Faulty(string group, string fault) => new(group, $"{model}, {group}", Table(model, FourM, fault), Budget.Fault);
            yield return new(NoFault, model, Table(model, FourM, ""), Budget.Nominal);
            yield return Faulty(DeadJet, "{ kind = \"dead-jet\", t_s = 0, jet = 1 }");
            yield return Faulty(StuckJet, "{ kind = \"stuck-jet\", t_s = 5, jet = 1 }");
            yield return Faulty(Shove, shove);
            if (model != "reference")
                continue;
            yield return new(NoFault, "eight bodies", Table(model, EightM, ""), Budget.Nominal);
            yield return new(Shove, "eight bodies, shove", Table(model, EightM, shove), Budget.Fault);
            yield return new("controller", "controller", Table(model, FourM, ""), Budget.Nominal) { HasController = true };
            yield return new("controller", "controller, eight bodies", Table(model, EightM, ""), Budget.Nominal) { HasController = true };
        }

        foreach (var (group, name, durationS, budgetUnits) in Catalogue.CountedScenarios)
            yield return new(group, name, ScenarioFile.Parse(BuiltIns.Find(name)!.Text) with { DurationS = durationS }, budgetUnits is { } limit ? Budget.OfLaw(group, limit) : Budget.Nominal);
    }

    /// <summary>What each vehicle that flew was given.</summary>
    public IEnumerable<BenchFlight> Record(CancellationToken stop, params IFlightObserver[] observers) =>
        BenchFlight.Record(Scenario, MaxCycles, HasController ? new HeadlongController() : null, observers, stop).Flights.Where(flight => flight.Flew);

    private static Scenario Table(string model, (double X, double Y)[] obstaclesM, string fault) => ScenarioFile.Parse($$"""
        duration_s = {{DurationS}}
        world = { kind = "table", size_m = [6, 6] }
        vehicle = [{ model = "{{model}}", start_m = [-1, 0], goal_m = [2, 0.2], heading_deg = 60, start_heading_deg = 0, fault = [{{fault}}] }]
        obstacle = [{{string.Join(", ", obstaclesM.Select(at => $"{{ position_m = [{at.X}, {at.Y}], radius_m = 0.3 }}"))}}]
        """);

    private sealed class HeadlongController : IUserController
    {
        private VehicleCommand? _command;

        public ControllerRecord Record { get; } = new("headlong", 0);

        public void Start(Scenario scenario, IReadOnlyList<FlightPlan> plans)
        {
        }

        public void Ask(ControllerStep step) => _command = new(CommandKind.Acceleration, step.Vehicles[0].GoalM - step.Vehicles[0].PositionM);

        public IReadOnlyList<VehicleCommand?> Collect() => [_command];
    }
}
