using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>
/// Asks which one failed jet would explain the windows' residuals. Evidence that a jet is dead is
/// summed from window to window. A stuck jet shows whole in any window, and is convicted after two.
/// </summary>
internal sealed class JetDiagnosis
{
    /// <summary>χ² of three parts. Sound jets exceed it in a few windows in a hundred.</summary>
    public const float MaxMisfit = 9;

    // Evidence leaks, so that a small lasting error convicts nobody, and one window alone is never enough.
    private const float EvidenceLeak = 1.5f;
    private const float MaxEvidencePerWindow = 12;
    private const float EvidenceToSuspect = 2;
    private const float EvidenceToConvict = 15;
    private const float LeadToConvict = 4;

    private const float PartShare = 0.3f;
    private const float WholeShare = 0.6f;

    // A suspect must leave no more than this share of a large misfit unexplained.
    private const float UnexplainedShare = 0.3f;

    // A dead jet that is asked for all it has looks like its opposite stuck open. Taking it for dead is the mistake that mends itself.
    private const float StuckHandicap = 2;

    /// <summary>A bit for each jet.</summary>
    public int Dead;

    /// <summary>An index, or -1.</summary>
    public int Stuck = -1;

    /// <summary>What the likeliest dead jet leaves of this window's misfit.</summary>
    public Real LeftByDead;

    private readonly JetRecord[] jets;
    private readonly bool patient;
    private int stuckSuspect = -1, earlierSuspect = -1;
    private int retried;

    /// <param name="patient">A stuck jet is also watched for, so the windows can wait for a third. A shove shows in only two.</param>
    public JetDiagnosis(JetRecord[] jets, bool patient)
    {
        this.patient = patient;
        this.jets = jets;
    }

    /// <summary>True if some jet is suspected.</summary>
    public bool SeekDead(UnexplainedMotion residual, Real thrustFactor)
    {
        Real misfit = residual.Misfit, fitting = UnexplainedShare * misfit > MaxMisfit ? UnexplainedShare * misfit : MaxMisfit;
        Real most = 0, next = 0, left = misfit;
        Real weightedX = residual.WeightedX, weightedY = residual.WeightedY, weightedTurn = residual.WeightedTurn;
        Real pushWeight = residual.PushWeight, turnWeight = residual.TurnWeight;
        JetRecord[] all = jets;
        int suspect = 0;
        for (int i = 0; i < all.Length; i++)
        {
            JetRecord jet = all[i];
            Real x = jet.X, y = jet.Y, turn = jet.Turn, evidence = jet.Evidence - EvidenceLeak;
            Real along = x * weightedX + y * weightedY + turn * weightedTurn;
            if (along < 0f || evidence > 0f)
            {
                Real missing = thrustFactor * jet.Duty;
                Real saved = -missing * (along + along + missing * (pushWeight * (x * x + y * y) + turnWeight * turn * turn));
                if (misfit - saved < left)
                    left = misfit - saved;
                if (saved < 0f || misfit - saved < fitting)
                    evidence += saved < MaxEvidencePerWindow ? saved : MaxEvidencePerWindow;
            }

            if (evidence <= 0f)
            {
                jet.Evidence = 0;
                continue;
            }

            jet.Evidence = Scalar.Clamp(evidence, 2f * EvidenceToConvict);
            if (evidence > most)
            {
                next = most;
                most = evidence;
                suspect = i;
            }
            else if (evidence > next)
            {
                next = evidence;
            }
        }

        LeftByDead = left;
        if (most >= EvidenceToConvict && most >= next + LeadToConvict)
            ConvictOfDying(suspect);

        return most > EvidenceToSuspect;
    }

    /// <summary>Follows <see cref="SeekDead"/>. True if a stuck jet explains the residual best.</summary>
    /// <param name="mostFactor">The most that the jets may be giving, as a fraction of their description.</param>
    public bool SeekStuck(UnexplainedMotion residual, Real thrustFactor, Real mostFactor)
    {
        int lastSuspect = patient && earlierSuspect != stuckSuspect ? -1 : stuckSuspect;
        SuspectNoneStuck();
        Real misfit = residual.Misfit, allowed = UnexplainedShare * misfit, best = allowed < LeftByDead ? allowed : LeftByDead;
        if (misfit <= MaxMisfit)
            return false;
        if (Stuck >= 0)
        {
            // If the wrong jet was named, the right one supplies the turn, and only the missing push tells.
            if (patient && residual.PushShare(jets[Stuck]) < -WholeShare * thrustFactor)
                Stuck = -1;
            return false;
        }

        for (int i = 0; i < jets.Length; i++)
        {
            JetRecord jet = jets[i];
            Real along = residual.Along(jet);
            if (along <= 0f)
                continue;

            // The duty that came unasked. In the window where a fault begins, only part of it shows.
            Real size = residual.Size(jet), unasked = 1f - jet.Duty, found = Scalar.Ratio(along, size);
            Real least = PartShare * thrustFactor * unasked, most = mostFactor * unasked;
            Real fitted = found < least ? least : found > most ? most : found;
            Real left = misfit - fitted * (along + along - fitted * size);
            if (i == lastSuspect && found > WholeShare * thrustFactor * unasked && left < allowed && left < LeftByDead)
            {
                ConvictOfSticking(i);
                return true;
            }

            if (left + StuckHandicap >= best)
                continue;
            best = left + StuckHandicap;
            stuckSuspect = i;
        }

        return stuckSuspect >= 0;
    }

    /// <summary>All that <see cref="SeekStuck"/> does for a window without a misfit.</summary>
    public void SuspectNoneStuck()
    {
        earlierSuspect = stuckSuspect;
        stuckSuspect = -1;
    }

    public void Forget()
    {
        stuckSuspect = -1;
        foreach (JetRecord jet in jets)
            jet.Evidence = 0;
    }

    /// <summary>A second death is more often a sign that the first was misjudged, so each jet is tried again once.</summary>
    /// <remarks>A stuck jet that seems dead has come free, and is cleared.</remarks>
    public void ConvictOfDying(int index)
    {
        Forget();
        if (index == Stuck)
        {
            Stuck = -1;
            return;
        }

        int before = Dead;
        Dead = before & retried | 1 << index;
        retried |= before;
    }

    /// <summary>A stuck jet makes those that push against it look dead, so they get another chance.</summary>
    public void ConvictOfSticking(int index)
    {
        Stuck = index;
        Forget();
        if (patient)
        {
            Dead = 0;
            return;
        }

        JetRecord open = jets[index];
        for (int i = 0; i < jets.Length; i++)
        {
            JetRecord jet = jets[i];
            if (i == index || jet.X * open.X + jet.Y * open.Y + jet.Turn * open.Turn < 0f)
                Dead &= ~(1 << i);
        }
    }
}
