using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace Fsw.Harness.Laws.Halo.Planning;

/// <summary>
/// The polynomials of one interval, taken as 0 to 1. With s Gauss points the state has degree s, through s + 1 even nodes,
/// and the costate has a value at each Gauss point. The method then has order 2s.
/// </summary>
internal sealed class GaussBasis
{
    private readonly Polynomial[] _state, _costate;

    public GaussBasis(int points)
    {
        var rule = new GaussLegendreRule(0, 1, points);
        (Points, Weights) = (rule.Abscissas, rule.Weights);
        _state = Lagrange([.. Enumerable.Range(0, points + 1).Select(node => (double)node / points)]);
        _costate = Lagrange([0, .. Points]);
        Values = [.. Points.Select(point => _state.Select(shape => shape.Evaluate(point)).ToArray())];
        Slopes = [.. Points.Select(point => _state.Select(shape => shape.Differentiate().Evaluate(point)).ToArray())];
    }

    public static GaussBasis SixthOrder { get; } = new(3);

    public int Count => Points.Length;

    public double[] Points { get; }

    public double[] Weights { get; }

    /// <summary>Of each node's polynomial, by Gauss point and then by node.</summary>
    public double[][] Values { get; }

    public double[][] Slopes { get; }

    public double StateShape(int node, double at) => _state[node].Evaluate(at);

    /// <param name="node">0 for the interval's start, and then the Gauss points.</param>
    public double CostateShape(int node, double at) => _costate[node].Evaluate(at);

    private static Polynomial[] Lagrange(double[] nodes) =>
    [
        .. nodes.Select(own => nodes.Where(other => other != own)
            .Aggregate(new Polynomial(1.0), (product, other) => product * new Polynomial(-other / (own - other), 1 / (own - other)))),
    ];
}
