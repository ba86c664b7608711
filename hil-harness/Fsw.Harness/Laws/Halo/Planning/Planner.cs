using Fsw.Harness.Laws.Halo.Dynamics;

namespace Fsw.Harness.Laws.Halo.Planning;

/// <summary>All that a flight knows of the optimiser. In kilometres and days.</summary>
internal interface IPlanner
{
    /// <summary>A plan from a state, or null if none was found.</summary>
    OptimalPlan? Replan(double day, Motion state);
}

/// <summary>The nonlinear law: its horizon always lies as far ahead, and each plan starts from the last.</summary>
internal sealed class RecedingHorizon(Func<double, RelativeField> fieldAt, Vec3 goalKm, CostWeights weights, double horizonDays, PlanSolver solver) : IPlanner
{
    private OptimalPlan? _last;

    public OptimalPlan? Replan(double day, Motion state)
    {
        var plan = solver.Solve(new(fieldAt, IsLinear: false, weights, goalKm, state, day, day + horizonDays), _last);
        _last = plan ?? _last;
        return plan;
    }
}

/// <summary>The baseline: linearised motion, and a soft terminal cost at a fixed time. When that time comes, a new leg begins.</summary>
/// <param name="shortestDays">A leg with less than this to go is over.</param>
internal sealed class SoftTerminal(Func<double, RelativeField> fieldAt, Vec3 goalKm, CostWeights weights, double legDays, double shortestDays, PlanSolver solver) : IPlanner
{
    public OptimalPlan? Replan(double day, Motion state) =>
        solver.Solve(new(fieldAt, IsLinear: true, weights, goalKm, state, day, legDays * Math.Ceiling((day + shortestDays) / legDays)));
}
