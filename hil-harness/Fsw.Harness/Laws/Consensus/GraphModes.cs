using MathNet.Numerics.LinearAlgebra;

namespace Fsw.Harness.Laws.Consensus;

/// <summary>
/// The extreme eigenvalues λ of the graph's Laplacian, with the reference held still. Near its place a
/// formation moves in modes that obey s² + λ γ_v s + λ γ_ρ = 0.
/// </summary>
internal sealed record GraphModes(double Slowest, double Fastest)
{
    public static GraphModes Of(IReadOnlyList<GraphLink> links, int craft)
    {
        var laplacian = CreateMatrix.Dense<double>(craft, craft);
        foreach (var (a, b, weight, _, _) in links)
        {
            laplacian[a, b] = laplacian[b, a] = -weight;
            laplacian[a, a] += weight;
            laplacian[b, b] += weight;
        }

        double[] values = [.. laplacian.RemoveRow(0).RemoveColumn(0).Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real)];
        return new(values.Min(), values.Max());
    }

    /// <summary>No mode decays more slowly: one that swings loses λ γ_v / 2, and one that creeps at least γ_ρ / γ_v.</summary>
    public double DecayPerS(double positionGainMPerS2, double velocityGainMPerS2) => Math.Min(Slowest * velocityGainMPerS2 / 2, positionGainMPerS2 / velocityGainMPerS2);
}
