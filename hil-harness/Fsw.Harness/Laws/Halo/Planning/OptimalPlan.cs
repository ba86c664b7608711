using Fsw.Harness.Laws.Halo.Dynamics;

namespace Fsw.Harness.Laws.Halo.Planning;

/// <summary>A solved <see cref="ControlProblem"/>, in kilometres and days. Past its end it rests where it ended.</summary>
/// <param name="unknowns">As <see cref="ActionInterval"/> orders them, with the state between two intervals once.</param>
/// <param name="startCostates">At the start of each interval.</param>
internal sealed class OptimalPlan(ControlProblem problem, GaussBasis basis, Motion[] unknowns, Motion[] startCostates, int iterations)
{
    /// <summary>How many linear systems it took.</summary>
    public int Iterations => iterations;

    public Motion StateAt(double day)
    {
        if (day > problem.EndDay)
            return unknowns[^1] with { Velocity = Vec3.Zero };
        var (interval, part) = Locate(day);
        var state = default(Motion);
        for (var node = 0; node <= basis.Count; node++)
            state = state.Plus(unknowns[2 * (interval * basis.Count + node)], basis.StateShape(node, part));
        return state;
    }

    public Motion CostateAt(double day)
    {
        var (interval, part) = Locate(day);
        var costate = default(Motion).Plus(startCostates[interval], basis.CostateShape(0, part));
        for (var point = 0; point < basis.Count; point++)
            costate = costate.Plus(unknowns[2 * (interval * basis.Count + point) + 1], basis.CostateShape(point + 1, part));
        return costate;
    }

    public Vec3 ThrustAt(double day) => day > problem.EndDay
        ? problem.Holding(problem.FieldAt(day), unknowns[^1].Position)
        : problem.Holding(problem.FieldAt(day), problem.GoalKm) - CostateAt(day).Velocity / problem.Weights.Control;

    private (int Interval, double Part) Locate(double day)
    {
        var place = startCostates.Length * Math.Clamp((day - problem.StartDay) / (problem.EndDay - problem.StartDay), 0, 1);
        var interval = Math.Min((int)place, startCostates.Length - 1);
        return (interval, place - interval);
    }
}
