using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>What a window's motion has that the valves' work does not explain: a body-frame push and turn, in the layout's units.</summary>
internal sealed class UnexplainedMotion
{
    /// <summary>Its squared length under the weights: χ².</summary>
    public Real Misfit;

    private Real pushWeight, turnWeight;
    private Real weightedX, weightedY, weightedTurn;

    /// <param name="pushWeight">An inverse variance, as is the turn's.</param>
    public void Set(Real x, Real y, Real turn, Real pushWeight, Real turnWeight)
    {
        this.pushWeight = pushWeight;
        this.turnWeight = turnWeight;
        weightedX = pushWeight * x;
        weightedY = pushWeight * y;
        weightedTurn = turnWeight * turn;
        Misfit = weightedX * x + weightedY * y + weightedTurn * turn;
    }

    /// <summary>Its weighted product with a jet's effect.</summary>
    public Real Along(JetRecord jet) => jet.X * weightedX + jet.Y * weightedY + jet.Turn * weightedTurn;

    /// <summary>Its push along a jet's, as a share of that jet's.</summary>
    public Real PushShare(JetRecord jet) => Scalar.Ratio(jet.X * weightedX + jet.Y * weightedY, pushWeight * (jet.X * jet.X + jet.Y * jet.Y));

    /// <summary>The weighted product of a jet's effect with itself.</summary>
    public Real Size(JetRecord jet) => pushWeight * (jet.X * jet.X + jet.Y * jet.Y) + turnWeight * jet.Turn * jet.Turn;

    /// <summary>The χ² of another motion under the same weights.</summary>
    public Real Weigh(Real x, Real y, Real turn) => pushWeight * (x * x + y * y) + turnWeight * turn * turn;
}
