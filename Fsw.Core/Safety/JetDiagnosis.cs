using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>Asks which one failed jet would explain a window's residual, and convicts a jet that explains several.</summary>
internal sealed class JetDiagnosis
{
    private const int StrikesForDead = 3;
    private const int StrikesForStuck = 2;

    // A suspect must leave no more than this share of the misfit unexplained.
    private const float UnexplainedShare = 0.3f;

    // A dead jet that is asked for all it has looks like its opposite stuck open. Taking it for dead is the mistake that mends itself.
    private const float StuckHandicap = 2;

    /// <summary>A bit for each jet.</summary>
    public int Dead;

    /// <summary>An index, or -1.</summary>
    public int Stuck = -1;

    private readonly JetRecord[] jets;
    private int stuckSuspect, stuckStrikes;

    public JetDiagnosis(JetRecord[] jets)
    {
        this.jets = jets;
    }

    /// <summary>A window went as described, which clears the jets that worked hard in it.</summary>
    public void Acquit(Real busyDuty)
    {
        stuckStrikes = 0;
        foreach (JetRecord jet in jets)
        {
            if (jet.Duty > busyDuty)
                jet.DeadStrikes = 0;
        }
    }

    /// <summary>True if some jet explains the residual.</summary>
    /// <param name="residual">Body-frame push and turn, in the layout's units.</param>
    /// <param name="misfit">Its squared length under the two weights, which are inverse variances.</param>
    public bool Accuse(Vector residual, Real pushWeight, Real turnWeight, Real misfit, Real thrustFactor)
    {
        Real best = UnexplainedShare * misfit;
        int suspect = -1;
        bool stuck = false;
        for (int i = 0; i < jets.Length; i++)
        {
            JetRecord jet = jets[i];
            if (i == Stuck)
                continue;
            Real along = pushWeight * (jet.X * residual.X + jet.Y * residual.Y) + turnWeight * jet.Turn * residual.Z;
            Real size = pushWeight * (jet.X * jet.X + jet.Y * jet.Y) + turnWeight * jet.Turn * jet.Turn;

            // The duty that was missing, or that came unasked. The thrust may be off, so it gets some latitude.
            bool surplus = along > 0f;
            along = surplus ? along : -along;
            Real expected = thrustFactor * (surplus ? 1f - jet.Duty : jet.Duty), duty = Scalar.Ratio(along, size);
            duty = duty < 0.6f * expected ? 0.6f * expected : duty > 1.5f * expected ? 1.5f * expected : duty;
            Real left = misfit - duty * (along + along - duty * size) + (surplus ? StuckHandicap : 0);
            if (left >= best || (surplus && Stuck >= 0))
                continue;
            best = left;
            suspect = i;
            stuck = surplus;
        }

        stuckStrikes = !stuck ? 0 : suspect == stuckSuspect ? stuckStrikes + 1 : 1;
        stuckSuspect = suspect;
        if (stuckStrikes >= StrikesForStuck)
            ConvictOfSticking(suspect);
        else if (suspect >= 0 && !stuck && ++jets[suspect].DeadStrikes >= StrikesForDead)
            Dead |= 1 << suspect;
        return suspect >= 0;
    }

    /// <summary>A stuck jet makes those that push against it look dead, so they get another chance.</summary>
    private void ConvictOfSticking(int index)
    {
        Stuck = index;
        stuckStrikes = 0;
        JetRecord open = jets[index];
        for (int i = 0; i < jets.Length; i++)
        {
            JetRecord jet = jets[i];
            jet.DeadStrikes = 0;
            if (i == index || jet.X * open.X + jet.Y * open.Y + jet.Turn * open.Turn < 0f)
                Dead &= ~(1 << i);
        }
    }
}
