using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>Asks which one failed jet would explain a window's residual, and convicts it: of sticking after two windows, of being dead after three.</summary>
internal sealed class JetDiagnosis
{
    private const int StrikesForDead = 3;
    private const float PartShare = 0.3f;
    private const float WholeShare = 0.6f;

    // A suspect must leave no more than this share of the misfit unexplained.
    private const float UnexplainedShare = 0.3f;

    // A dead jet that is asked for all it has looks like its opposite stuck open. Taking it for dead is the mistake that mends itself.
    private const float StuckHandicap = 2;

    /// <summary>A bit for each jet.</summary>
    public int Dead;

    /// <summary>An index, or -1.</summary>
    public int Stuck = -1;

    private readonly JetRecord[] jets;
    private int stuckSuspect = -1;

    public JetDiagnosis(JetRecord[] jets)
    {
        this.jets = jets;
    }

    /// <summary>A window went as described, which clears the jets that worked hard in it.</summary>
    public void Acquit(Real busyDuty)
    {
        stuckSuspect = -1;
        foreach (JetRecord jet in jets)
        {
            if (jet.Duty > busyDuty)
                jet.DeadStrikes = 0;
        }
    }

    /// <summary>True if some jet explains the residual.</summary>
    /// <param name="residual">Body-frame push and turn, in the layout's units.</param>
    /// <param name="misfit">Its squared length under the two weights, which are inverse variances.</param>
    /// <param name="mostFactor">The most that the jets may be giving, as a fraction of their description.</param>
    public bool Accuse(Vector residual, Real pushWeight, Real turnWeight, Real misfit, Real thrustFactor, Real mostFactor)
    {
        Real allowed = UnexplainedShare * misfit, best = allowed, needed = misfit - allowed;
        int suspect = -1, lastSuspect = stuckSuspect;
        bool stuck = false, whole = false;
        for (int i = 0; i < jets.Length; i++)
        {
            JetRecord jet = jets[i];
            Real along = pushWeight * (jet.X * residual.X + jet.Y * residual.Y) + turnWeight * jet.Turn * residual.Z;
            Real size = pushWeight * (jet.X * jet.X + jet.Y * jet.Y) + turnWeight * jet.Turn * jet.Turn;
            if (along * along <= needed * size)
                continue;
            bool surplus = along > 0f;
            if (i == Stuck || (surplus && Stuck >= 0))
                continue;

            // The duty that came unasked, or was missing. In the window where a fault begins, only part of it shows.
            along = surplus ? along : -along;
            Real faulty = surplus ? 1f - jet.Duty : jet.Duty, found = Scalar.Ratio(along, size);
            Real least = PartShare * thrustFactor * faulty, most = mostFactor * faulty;
            Real fitted = found < least ? least : found > most ? most : found;
            Real left = misfit - fitted * (along + along - fitted * size);
            bool isWhole = found > WholeShare * thrustFactor * faulty;
            if (surplus && i == lastSuspect && isWhole && left < allowed)
            {
                ConvictOfSticking(i);
                return true;
            }

            left += surplus ? StuckHandicap : 0;
            if (left >= best)
                continue;
            best = left;
            suspect = i;
            stuck = surplus;
            whole = isWhole;
        }

        stuckSuspect = stuck ? suspect : -1;
        if (whole && !stuck && ++jets[suspect].DeadStrikes >= StrikesForDead)
            Dead |= 1 << suspect;
        return stuck || whole;
    }

    /// <summary>A stuck jet makes those that push against it look dead, so they get another chance.</summary>
    private void ConvictOfSticking(int index)
    {
        Stuck = index;
        stuckSuspect = -1;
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
