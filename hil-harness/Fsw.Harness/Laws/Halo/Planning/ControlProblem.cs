using Fsw.Harness.Laws.Halo.Dynamics;

namespace Fsw.Harness.Laws.Halo.Planning;

/// <summary>Of the cost ½ S |e(T)|² + ½ ∫ (q |e|² + r |u − u_hold|²) dt, where e is the error of position and velocity, in kilometres and days.</summary>
internal sealed record CostWeights(double Terminal = 10, double State = 1, double Control = 1);

/// <summary>One optimal control problem, in kilometres and days: to come to rest at a goal.</summary>
/// <param name="FieldAt">By the day.</param>
/// <param name="IsLinear">The motion is linearised about the virtual craft.</param>
internal sealed record ControlProblem(Func<double, RelativeField> FieldAt, bool IsLinear, CostWeights Weights, Vec3 GoalKm, Motion Start, double StartDay, double EndDay)
{
    public Vec3 Acceleration(in RelativeField field, Motion state) => IsLinear
        ? field.Gradient(Vec3.Zero, state.Position) + ThreeBody.Apparent(state with { Position = Vec3.Zero }, RelativeField.TurnRadPerDay)
        : field.Acceleration(state);

    public Vec3 Gradient(in RelativeField field, Vec3 at, Vec3 move) => field.Gradient(IsLinear ? Vec3.Zero : at, move);

    public Vec3 Curvature(in RelativeField field, Vec3 at, Vec3 weight, Vec3 move) => IsLinear ? Vec3.Zero : field.Curvature(at, weight, move);

    /// <summary>u_hold: the thrust that keeps a craft at rest at a place.</summary>
    public Vec3 Holding(in RelativeField field, Vec3 at) => -Acceleration(field, new(at, Vec3.Zero));
}
