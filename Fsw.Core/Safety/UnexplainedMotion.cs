using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>What a window's motion has that the valves' work does not explain: a body-frame push and turn, in the layout's units.</summary>
internal sealed class UnexplainedMotion
{
    /// <summary>Its squared length under the weights: χ².</summary>
    public Real Misfit;

    /// <summary>Inverse variances.</summary>
    public Real PushWeight, TurnWeight;

    /// <summary>Its parts, each times its weight. The loops over every jet work out <see cref="Along"/> and <see cref="Size"/> from these, as a call costs more than the sum.</summary>
    public Real WeightedX, WeightedY, WeightedTurn;

    /// <param name="pushWeight">An inverse variance, as is the turn's.</param>
    public void Set(Real x, Real y, Real turn, Real pushWeight, Real turnWeight)
    {
        PushWeight = pushWeight;
        TurnWeight = turnWeight;
        Misfit = (WeightedX = pushWeight * x) * x + (WeightedY = pushWeight * y) * y + (WeightedTurn = turnWeight * turn) * turn;
    }

    /// <summary>Its weighted product with a jet's effect.</summary>
    public Real Along(JetRecord jet) => jet.X * WeightedX + jet.Y * WeightedY + jet.Turn * WeightedTurn;

    /// <summary>Its push along a jet's, as a share of that jet's.</summary>
    public Real PushShare(JetRecord jet) => Scalar.Ratio(jet.X * WeightedX + jet.Y * WeightedY, PushWeight * (jet.X * jet.X + jet.Y * jet.Y));

    /// <summary>The weighted product of a jet's effect with itself.</summary>
    public Real Size(JetRecord jet) => PushWeight * (jet.X * jet.X + jet.Y * jet.Y) + TurnWeight * jet.Turn * jet.Turn;

    /// <summary>The χ² of another motion under the same weights.</summary>
    public Real Weigh(Real x, Real y, Real turn) => PushWeight * (x * x + y * y) + TurnWeight * turn * turn;
}
