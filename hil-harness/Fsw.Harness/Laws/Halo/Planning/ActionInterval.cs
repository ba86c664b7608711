using Fsw.Harness.Laws.Halo.Dynamics;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Fsw.Harness.Laws.Halo.Planning;

/// <summary>
/// One interval's part of the discrete action Σ h w (H − λᵀẋ), where H = ½ q |e|² − ½ |λ_v|²/r + λᵀ(f + B u_hold).
/// Its unknowns come in blocks of six: the state at each node in turn, and between each two the costate at a Gauss point.
/// </summary>
internal sealed class ActionInterval
{
    public const int Block = 6;

    private static readonly Vec3[] Axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    private readonly ControlProblem _problem;
    private readonly GaussBasis _basis;
    private readonly double _days;
    private readonly (RelativeField Field, Vec3 Holding)[] _points;

    public ActionInterval(ControlProblem problem, GaussBasis basis, double startDay, double days)
    {
        (_problem, _basis, _days) = (problem, basis, days);
        _points = [.. basis.Points.Select(point => problem.FieldAt(startDay + point * days)).Select(field => (field, problem.Holding(field, problem.GoalKm)))];
    }

    /// <summary>The action's first derivatives. Once they are all balanced, the first block is the costate at the interval's start.</summary>
    public Motion[] Gradient(ReadOnlySpan<Motion> unknowns)
    {
        var (gradient, weights) = (new Motion[unknowns.Length], _problem.Weights);
        for (var point = 0; point < _basis.Count; point++)
        {
            var (field, holding) = _points[point];
            var (state, costate, weight) = (Sum(unknowns, _basis.Values[point]), unknowns[2 * point + 1], _basis.Weights[point]);
            var rate = new Motion(state.Velocity, _problem.Acceleration(field, state) + holding - costate.Velocity / weights.Control);
            var pull = new Motion(
                weights.State * (state.Position - _problem.GoalKm) + _problem.Gradient(field, state.Position, costate.Velocity),
                weights.State * state.Velocity + costate.Position - Coriolis(costate.Velocity));

            gradient[2 * point + 1] = default(Motion).Plus(rate, _days * weight).Plus(Sum(unknowns, _basis.Slopes[point]), -weight);
            for (var node = 0; node <= _basis.Count; node++)
                gradient[2 * node] = gradient[2 * node].Plus(pull, _days * weight * _basis.Values[point][node]).Plus(costate, -weight * _basis.Slopes[point][node]);
        }

        return gradient;
    }

    /// <summary>The action's second derivatives, a symmetric matrix.</summary>
    public DenseMatrix Hessian(ReadOnlySpan<Motion> unknowns)
    {
        var (size, weights) = (Block * unknowns.Length, _problem.Weights);
        var entries = new double[size * size];
        void Add(int row, int column, Vec3 values, bool mirror = false)
        {
            for (var axis = 0; axis < 3; axis++)
            {
                var value = values.Dot(Axes[axis]);
                entries[column * size + row + axis] += value;
                if (mirror)
                    entries[(row + axis) * size + column] += value;
            }
        }

        for (var point = 0; point < _basis.Count; point++)
        {
            var (values, slopes, weight, costate) = (_basis.Values[point], _basis.Slopes[point], _basis.Weights[point], Block * (2 * point + 1));
            var (field, at, share) = (_points[point].Field, Sum(unknowns, values).Position, _days * weight);
            for (var axis = 0; axis < 3; axis++)
            {
                var unit = Axes[axis];
                var (gradient, stiffness) = (_problem.Gradient(field, at, unit), weights.State * unit + _problem.Curvature(field, at, unknowns[2 * point + 1].Velocity, unit));
                Add(costate + 3, costate + 3 + axis, -share / weights.Control * unit);
                for (var node = 0; node <= _basis.Count; node++)
                {
                    var (position, velocity, slope) = (2 * Block * node + axis, 2 * Block * node + 3 + axis, -weight * slopes[node] * unit);
                    Add(costate, position, slope, mirror: true);
                    Add(costate, velocity, share * values[node] * unit, mirror: true);
                    Add(costate + 3, position, share * values[node] * gradient, mirror: true);
                    Add(costate + 3, velocity, share * values[node] * Coriolis(unit) + slope, mirror: true);
                    for (var other = 0; other <= _basis.Count; other++)
                    {
                        Add(2 * Block * other, position, share * values[node] * values[other] * stiffness);
                        Add(2 * Block * other + 3, velocity, share * values[node] * values[other] * weights.State * unit);
                    }
                }
            }
        }

        return new(size, size, entries);
    }

    /// <summary>As a matrix it is skew, so its transpose is its negative.</summary>
    private static Vec3 Coriolis(Vec3 velocity) => ThreeBody.Apparent(new(Vec3.Zero, velocity), RelativeField.TurnRadPerDay);

    private static Motion Sum(ReadOnlySpan<Motion> unknowns, double[] byNode)
    {
        var sum = default(Motion);
        for (var node = 0; node < byNode.Length; node++)
            sum = sum.Plus(unknowns[2 * node], byNode[node]);
        return sum;
    }
}
