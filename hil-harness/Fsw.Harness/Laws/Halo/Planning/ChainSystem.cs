using Fsw.Harness.Laws.Halo.Dynamics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Fsw.Harness.Laws.Halo.Planning;

/// <summary>
/// The sparse symmetric system of one iteration. Neighbouring intervals share only the state between them, so they are
/// eliminated one by one from the last, and the cost is linear in their number.
/// </summary>
internal static class ChainSystem
{
    private const int Block = ActionInterval.Block;

    /// <summary>The change of every unknown that cancels the gradients. The first state is given, and does not change.</summary>
    /// <param name="hessians">Each interval's. They are overwritten.</param>
    /// <param name="terminalWeight">With <paramref name="terminalGradient"/>, what the terminal cost adds at the last state.</param>
    public static Motion[] Solve(DenseMatrix[] hessians, Motion[][] gradients, double terminalWeight, Motion terminalGradient)
    {
        var own = hessians[0].RowCount - Block;
        var responses = new Matrix<double>[hessians.Length];

        // The cost to go from a shared state: its second derivatives, and in a seventh column its first.
        Matrix<double> toGo = (terminalWeight * DenseMatrix.CreateIdentity(Block)).Append(Column([terminalGradient]));
        for (var interval = hessians.Length - 1; interval >= 0; interval--)
        {
            var (hessian, gradient) = (hessians[interval], Column(gradients[interval]));
            for (var row = 0; row < Block; row++)
            {
                gradient[own + row, 0] += toGo[row, Block];
                for (var column = 0; column < Block; column++)
                    hessian[own + row, own + column] += toGo[row, column];
            }

            var first = hessian.SubMatrix(0, own + Block, 0, Block).Append(gradient);
            responses[interval] = hessian.SubMatrix(Block, own, Block, own).LU().Solve(first.SubMatrix(Block, own, 0, Block + 1));
            toGo = first.SubMatrix(0, Block, 0, Block + 1) - hessian.SubMatrix(0, Block, Block, own) * responses[interval];
        }

        List<Motion> changes = [default];
        foreach (var response in responses)
        {
            var change = response * new DenseVector([.. Parts(changes[^1]), 1]);
            for (var i = 0; i < own; i += Block)
                changes.Add(new(-new Vec3(change[i], change[i + 1], change[i + 2]), -new Vec3(change[i + 3], change[i + 4], change[i + 5])));
        }

        return [.. changes];
    }

    private static double[] Parts(Motion block) => [block.Position.X, block.Position.Y, block.Position.Z, block.Velocity.X, block.Velocity.Y, block.Velocity.Z];

    private static DenseMatrix Column(Motion[] blocks) => new(Block * blocks.Length, 1, [.. blocks.SelectMany(Parts)]);
}
