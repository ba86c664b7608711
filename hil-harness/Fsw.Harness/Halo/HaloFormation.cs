using System.Text.Json.Nodes;
using Fsw.Core.Setup;
using Fsw.Harness.Formations;
using Fsw.Harness.Halo.Planning;
using Fsw.Harness.Scenarios;
using static Fsw.Harness.Halo.HaloWorld;

namespace Fsw.Harness.Halo;

/// <summary>Reconfiguration at L2: the [guidance] table, and what the planners need of the scenario.</summary>
/// <param name="UpdateCycles">Control cycles from one plan to the next.</param>
internal sealed record HaloFormation(HaloWorld World, LinkScale Scale, IReadOnlyList<Vec3> GoalsM, Weights Weights, double HorizonDays, int UpdateCycles, Solver Solver) : Formation
{
    public const double CycleDays = 0.01;

    /// <summary>The flight computer follows a plan about as briskly as the default weights move it.</summary>
    private const double FollowingRadPerDay = 1;

    public double UpdateDays => UpdateCycles * CycleDays;

    public IPlanner PlannerFor(Law law, int vehicle) => law == Law.LinearQuadratic
        ? new SoftTerminal(World.Field(), GoalsM[vehicle] / KmM, Weights, HorizonDays, shortestDays: UpdateDays, Solver)
        : new RecedingHorizon(World.Field(), GoalsM[vehicle] / KmM, Weights, HorizonDays, Solver);

    public override Vec3 PlannedGoalM(int vehicle) => GoalsM[vehicle];

    public override void Configure(Scenario scenario, int vehicle, Configuration configuration) =>
        configuration.LawValues = [(float)(FollowingRadPerDay * Scale.Seconds / DayS)];

    public override FormationFlight Begin(FormationGround ground) => new HaloFlight(this, ground);

    public override JsonObject Describe(Scenario scenario, int vehicle)
    {
        var (plan, thrusts) = FirstPlan(scenario, vehicle);
        return new()
        {
            ["halo_period_days"] = (float)World.PeriodDays,
            ["horizon_days"] = (float)HorizonDays,
            ["update_days"] = (float)UpdateDays,
            ["intervals"] = Solver.Intervals,
            ["terminal_weight"] = (float)Weights.Terminal,
            ["state_weight"] = (float)Weights.State,
            ["control_weight"] = (float)Weights.Control,
            ["first_plan_iterations"] = plan?.Iterations ?? 0,
            ["first_plan_peak_m_s2"] = (float)PeakOf(thrusts),
            ["first_plan_delta_v_m_s"] = (float)(thrusts.Sum(thrust => thrust.Length) * CycleDays * DayS),
            ["max_acceleration_m_s2"] = (float)AvailableMPerS2(scenario, vehicle),
            ["link_metre_m"] = (float)Scale.Metres,
            ["link_second_s"] = (float)Scale.Seconds,
        };
    }

    public override IEnumerable<string> Warnings(Scenario scenario)
    {
        foreach (var (index, vehicle) in scenario.Vehicles.Index())
        {
            var (peakMPerS2, availableMPerS2) = (PeakOf(FirstPlan(scenario, index).ThrustsMPerS2), AvailableMPerS2(scenario, index));
            if (peakMPerS2 > availableMPerS2)
            {
                yield return $"The first plan of '{vehicle.Name}' asks for {peakMPerS2:G2} m/s², and it has {availableMPerS2:G2}. "
                    + "The optimiser knows no limit, so the craft will lag and may overshoot: raise control_weight.";
            }
        }

        foreach (var warning in ScenarioWarnings.AboutSharedGoals(scenario))
            yield return warning;
    }

    private static double PeakOf(Vec3[] thrusts) => thrusts.Select(thrust => Math.Max(Math.Abs(thrust.X), Math.Max(Math.Abs(thrust.Y), Math.Abs(thrust.Z)))).DefaultIfEmpty().Max();

    private double AvailableMPerS2(Scenario scenario, int vehicle) => scenario.OnBoard.Vehicles[vehicle].Craft.RoughAccelerationMPerS2 * Scale.MPerS2;

    private (Plan? Plan, Vec3[] ThrustsMPerS2) FirstPlan(Scenario scenario, int index)
    {
        var vehicle = scenario.Vehicles[index];
        var plan = PlannerFor(scenario.Law, index).Replan(0, InKmAndDays(vehicle.StartM, vehicle.StartVelocityMPerS));
        return (plan, plan is null ? [] : [.. Enumerable.Range(0, (int)(HorizonDays / CycleDays)).Select(cycle => plan.ThrustAt(cycle * CycleDays) * KmPerDay2MPerS2)]);
    }
}
