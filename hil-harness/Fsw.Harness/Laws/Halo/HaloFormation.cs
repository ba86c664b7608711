using System.Text.Json.Nodes;
using Fsw.Core.Setup;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws.Halo.Planning;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using static Fsw.Harness.Laws.Halo.HaloWorld;

namespace Fsw.Harness.Laws.Halo;

/// <summary>Reconfiguration at L2: the [guidance] table, and what the planners need of the scenario.</summary>
/// <param name="UpdateCycles">Control cycles from one plan to the next.</param>
internal sealed record HaloFormation(HaloWorld World, LinkScale Scale, IReadOnlyList<Vec3> GoalsM, CostWeights Weights, double HorizonDays, int UpdateCycles, PlanSolver Solver) : FormationLaw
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

    public override GuidanceTimes[] TimeGuidance(Scenario scenario, TimeSpan warmUp, CancellationToken stop) => GuidanceBench.Run(scenario, this, warmUp, stop);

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
            var (plan, thrusts) = FirstPlan(scenario, index);
            var (peakMPerS2, availableMPerS2) = (PeakOf(thrusts), AvailableMPerS2(scenario, index));
            if (plan is null)
                yield return $"The first plan of '{vehicle.Name}' does not converge with max_iterations = {Solver.MaxIterations}. Until one does, the craft holds still.";
            if (peakMPerS2 > availableMPerS2)
            {
                yield return $"The first plan of '{vehicle.Name}' asks for {peakMPerS2:G2} m/s², and it has {availableMPerS2:G2}. "
                    + "The optimiser knows no limit, so the craft will lag and may overshoot: raise control_weight.";
            }
        }

        foreach (var warning in ScenarioWarnings.AboutSharedGoals(scenario).Concat(scenario.Safety ? AboutMargins(scenario) : []))
            yield return warning;
    }

    private static double PeakOf(Vec3[] thrusts) => thrusts.Select(thrust => Math.Max(Math.Abs(thrust.X), Math.Max(Math.Abs(thrust.Y), Math.Abs(thrust.Z)))).DefaultIfEmpty().Max();

    /// <summary>The safety filter's margin grows with the link's metre and with the thrust, so in a wide formation it is kilometres.</summary>
    private IEnumerable<string> AboutMargins(Scenario scenario)
    {
        var plans = FlightPlan.For(scenario);
        BodySettings Seen(int by, int other) => plans[by].Configuration.Bodies[FlightPlan.BodyIndex(by, other)];
        return from later in Enumerable.Range(0, plans.Length)
               from earlier in Enumerable.Range(0, later)
               let apartM = (GoalsM[later] - GoalsM[earlier]).Length
               let keepOutM = Scale.Metres * Seen(later, earlier).KeepOutM
               let keptM = keepOutM + Scale.Metres * Math.Max(Seen(later, earlier).MarginM, Seen(earlier, later).MarginM)
               where apartM > keepOutM && keptM - apartM > 2 * scenario.ToleranceM
               select $"The goals of '{plans[earlier].Vehicle.Name}' and '{plans[later].Vehicle.Name}' are {apartM / KmM:0.###} km apart, and the safety filter keeps them {keptM / KmM:0.###} km apart. "
                   + "Its margin grows with the formation's extent, max_acceleration_m_s2 and position_noise_m.";
    }

    private double AvailableMPerS2(Scenario scenario, int vehicle) => scenario.OnBoard.Vehicles[vehicle].Craft.RoughAccelerationMPerS2 * Scale.MPerS2;

    private (OptimalPlan? Plan, Vec3[] ThrustsMPerS2) FirstPlan(Scenario scenario, int index)
    {
        var vehicle = scenario.Vehicles[index];
        var plan = PlannerFor(scenario.Law, index).Replan(0, InKmAndDays(vehicle.StartM, vehicle.StartVelocityMPerS));
        return (plan, plan is null ? [] : [.. Enumerable.Range(0, (int)(HorizonDays / CycleDays)).Select(cycle => plan.ThrustAt(cycle * CycleDays) * KmPerDay2MPerS2)]);
    }
}
