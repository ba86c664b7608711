using MathNet.Numerics.Providers.LinearAlgebra;
using static Fsw.Harness.Ground.Transfers.LinearOrbit;

namespace Fsw.Harness.Ground.Transfers;

/// <summary>A node's origin, weighted by <paramref name="Row"/>, must come to at least <paramref name="Least"/>.</summary>
/// <param name="Slack">A shortfall that is too small to matter.</param>
internal sealed record NodeBound(int Node, double[] Row, double Least, double Slack);

/// <summary>
/// The thrust of least Δv between two states, by iteratively reweighted least squares: each round finds the least
/// Σ u²/w within its bounds, and then takes w = |u|, or less where that would pass the thrust's limit.
/// </summary>
internal sealed class LeastFuel
{
    private const int MaxBoundsTried = 40;

    // A step that has stopped thrusting keeps this share of the mean, so that it can start again.
    private const double LeastWeightShare = 1e-3;
    private const double Ridge = 1e-13;

    private readonly LinearOrbit _orbit;
    private readonly double _limitMPerS2;
    private readonly NodeBound[] _arrival;
    private readonly Vec3[] _weights, _primer, _thrustMPerS2;
    private readonly double[][] _origins;

    // For each node, the weighted Gramian of the steps before it.
    private readonly double[][] _gramians;

    public LeastFuel(LinearOrbit orbit, RelativeState from, Vec3 goalM, double limitMPerS2)
    {
        (_orbit, _limitMPerS2) = (orbit, limitMPerS2);
        Vec3[] axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        _arrival =
        [
            .. axes.Select(axis => new NodeBound(orbit.Steps, orbit.Row(orbit.Steps, axis, Vec3.Zero), axis.Dot(goalM), 0)),
            .. axes.Select(axis => new NodeBound(orbit.Steps, orbit.Row(orbit.Steps, Vec3.Zero, axis), 0, 0)),
        ];
        (_primer, _thrustMPerS2) = (new Vec3[orbit.Steps], new Vec3[orbit.Steps]);
        _weights = [.. _primer.Select(_ => new Vec3(1, 1, 1) * limitMPerS2)];
        _origins = [.. Enumerable.Range(0, orbit.Steps + 1).Select(_ => Parts(from))];
        _gramians = [.. _origins.Select(_ => new double[Size * Size])];
    }

    /// <summary>The most that any axis is asked for.</summary>
    public double PeakMPerS2 => _thrustMPerS2.Max(thrust => Math.Max(Math.Abs(thrust.X), Math.Max(Math.Abs(thrust.Y), Math.Abs(thrust.Z))));

    /// <summary>One round. The transfer may still break a bound or the limit.</summary>
    public Transfer Improve(IReadOnlyList<NodeBound> bounds)
    {
        SumGramians();
        List<NodeBound> held = [.. _arrival];
        for (var tried = 0; tried < MaxBoundsTried; tried++)
        {
            Apply(held, Multipliers(held));
            if (bounds.MaxBy(Shortfall) is not { } worst || !(Shortfall(worst) > 1) || held.Contains(worst))
                break;
            held.Add(worst);
        }

        var totalMPerS2 = _thrustMPerS2.Sum(thrust => thrust.Length);
        var floorMPerS2 = LeastWeightShare * totalMPerS2 / _orbit.Steps + 1e-12 * _limitMPerS2;
        for (var step = 0; step < _orbit.Steps; step++)
        {
            var (weight, primer) = (_thrustMPerS2[step].Length + floorMPerS2, _primer[step]);
            _weights[step] = new(Limited(weight, primer.X), Limited(weight, primer.Y), Limited(weight, primer.Z));
        }

        return new(_orbit.StartS, _orbit.StepS, [.. _origins.Select((origin, node) => _orbit.StateAt(node, origin))], totalMPerS2 * _orbit.StepS);
    }

    private static double Dot(double[] a, double[] b, int from = 0) =>
        a[0] * b[from] + a[1] * b[from + 1] + a[2] * b[from + 2] + a[3] * b[from + 3] + a[4] * b[from + 4] + a[5] * b[from + 5];

    private static Vec3 Each(Vec3 a, Vec3 b) => new(a.X * b.X, a.Y * b.Y, a.Z * b.Z);

    private double Limited(double weight, double primer) => Math.Min(weight, _limitMPerS2 / Math.Abs(primer));

    private double Shortfall(NodeBound bound) => (bound.Least - Dot(bound.Row, _origins[bound.Node])) / bound.Slack;

    private void SumGramians()
    {
        for (var step = 0; step < _orbit.Steps; step++)
        {
            var (effects, before, after) = (_orbit.Effects[step], _gramians[step], _gramians[step + 1]);
            for (var row = 0; row < Size; row++)
            {
                var weighted = Each(_weights[step], effects[row]);
                for (var column = 0; column <= row; column++)
                    after[row * Size + column] = after[column * Size + row] = before[row * Size + column] + weighted.Dot(effects[column]);
            }
        }
    }

    private double Coupling(NodeBound a, NodeBound b)
    {
        var (gramian, sum) = (_gramians[Math.Min(a.Node, b.Node)], 0.0);
        for (var row = 0; row < Size; row++)
            sum += a.Row[row] * Dot(b.Row, gramian, row * Size);
        return sum;
    }

    /// <summary>Meets the held bounds exactly, and lets go of those that would pull where they may only push.</summary>
    private double[] Multipliers(List<NodeBound> held)
    {
        while (true)
        {
            double[] scales = [.. held.Select(bound => 1 / Math.Sqrt(Coupling(bound, bound)))];
            var (size, couplings) = (held.Count, new double[held.Count * held.Count]);
            for (var row = 0; row < size; row++)
            {
                for (var column = 0; column <= row; column++)
                    couplings[row * size + column] = couplings[column * size + row] = row == column ? 1 + Ridge : scales[row] * scales[column] * Coupling(held[row], held[column]);
            }

            double[] scaled = [.. held.Select((bound, i) => scales[i] * (bound.Least - Dot(bound.Row, _origins[0])))];
            ManagedLinearAlgebraProvider.Instance.LUSolve(1, couplings, size, scaled);
            var weakest = Enumerable.Range(Size, held.Count - Size).Where(i => scaled[i] < 0).OrderBy(i => scaled[i]).FirstOrDefault(-1);
            if (weakest < 0)
                return [.. scaled.Select((each, i) => each * scales[i])];
            held.RemoveAt(weakest);
        }
    }

    private void Apply(List<NodeBound> held, double[] multipliers)
    {
        var (costate, latestFirst, next) = (new double[Size], Enumerable.Range(0, held.Count).OrderByDescending(i => held[i].Node).ToArray(), 0);
        for (var step = _orbit.Steps - 1; step >= 0; step--)
        {
            for (; next < latestFirst.Length && held[latestFirst[next]].Node > step; next++)
            {
                for (var part = 0; part < Size; part++)
                    costate[part] += multipliers[latestFirst[next]] * held[latestFirst[next]].Row[part];
            }

            var primer = Vec3.Zero;
            for (var part = 0; part < Size; part++)
                primer += _orbit.Effects[step][part] * costate[part];
            (_primer[step], _thrustMPerS2[step]) = (primer, Each(_weights[step], primer));
        }

        for (var step = 0; step < _orbit.Steps; step++)
        {
            for (var part = 0; part < Size; part++)
                _origins[step + 1][part] = _origins[step][part] + _orbit.Effects[step][part].Dot(_thrustMPerS2[step]);
        }
    }
}
