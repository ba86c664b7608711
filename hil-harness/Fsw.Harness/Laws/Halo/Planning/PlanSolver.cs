using Fsw.Harness.Laws.Halo.Dynamics;

namespace Fsw.Harness.Laws.Halo.Planning;

/// <summary>
/// Quasilinearisation, which is Newton's method on the conditions of optimality. They are discretised by making the
/// action stationary, so each iteration's system is symmetric and the step from one interval to the next is symplectic.
/// </summary>
internal sealed record PlanSolver(int Intervals = 10, int MaxIterations = 10)
{
    /// <summary>Of the largest term that the gradients could hold.</summary>
    private const double Tolerance = 1e-13;

    public GaussBasis Basis { get; init; } = GaussBasis.SixthOrder;

    /// <summary>Null if it does not converge.</summary>
    /// <param name="warm">An earlier plan to start from. Without one it starts from rest at the goal.</param>
    public OptimalPlan? Solve(ControlProblem problem, OptimalPlan? warm = null)
    {
        var (days, stride, weights) = ((problem.EndDay - problem.StartDay) / Intervals, 2 * Basis.Count, problem.Weights);
        ActionInterval[] intervals = [.. Enumerable.Range(0, Intervals).Select(i => new ActionInterval(problem, Basis, problem.StartDay + i * days, days))];
        var (unknowns, goal) = (Guess(problem, warm, days), new Motion(problem.GoalKm, Vec3.Zero));
        ReadOnlySpan<Motion> Own(int interval) => unknowns.AsSpan(interval * stride, stride + 1);

        for (var iteration = 0; ; iteration++)
        {
            Motion[][] gradients = [.. intervals.Select((interval, i) => interval.Gradient(Own(i)))];
            var terminalGradient = default(Motion).Plus(unknowns[^1].Plus(goal, -1), weights.Terminal);
            var scale = unknowns.Max(Size) * (1 + weights.Terminal + days * (1 + weights.State + 1 / weights.Control));
            if (!double.IsFinite(scale))
                return null;
            if (Imbalance(gradients, terminalGradient) <= Tolerance * scale)
                return new(problem, Basis, unknowns, [.. gradients.Select(gradient => gradient[0])], iteration);
            if (iteration == MaxIterations)
                return null;

            var changes = ChainSystem.Solve([.. intervals.Select((interval, i) => interval.Hessian(Own(i)))], gradients, weights.Terminal, terminalGradient);
            for (var i = 0; i < unknowns.Length; i++)
                unknowns[i] = unknowns[i].Plus(changes[i], 1);
        }
    }

    private static double Size(Motion block) => block.Position.Length + block.Velocity.Length;

    /// <summary>The largest derivative of the whole action. At the end of an interval, the next one or the terminal cost adds its own.</summary>
    private static double Imbalance(Motion[][] gradients, Motion terminalGradient) => gradients
        .Select((gradient, i) => gradient[1..^1].Append(gradient[^1].Plus(i + 1 < gradients.Length ? gradients[i + 1][0] : terminalGradient, 1)).Sum(Size))
        .Aggregate(Math.Max);

    private Motion[] Guess(ControlProblem problem, OptimalPlan? warm, double days)
    {
        List<Motion> unknowns = [problem.Start];
        for (var interval = 0; interval < Intervals; interval++)
        {
            for (var point = 0; point < Basis.Count; point++)
            {
                unknowns.Add(warm?.CostateAt(problem.StartDay + days * (interval + Basis.Points[point])) ?? default);
                unknowns.Add(warm?.StateAt(problem.StartDay + days * (interval + (point + 1.0) / Basis.Count)) ?? new(problem.GoalKm, Vec3.Zero));
            }
        }

        return [.. unknowns];
    }
}
