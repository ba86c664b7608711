using Fsw.Core.Numerics;

namespace Fsw.Core.Actuation;

/// <summary>
/// Allocates and modulates in one pass, with no search, where every jet has an opposite and at most one pair has a failed jet.
/// With a each lead jet's effect, a pair's signed duty for a request r is u = aᵀ(Σ a aᵀ)⁻¹ r, which gives r with the least Σu².
/// </summary>
internal sealed class PairModulator : PulseModulator
{
    // Opposites that are not quite in line miss a share of the request, the skew. Unless it is slight, the next cycle makes it up.
    private const float SlightSkew = 1e-3f, MaxSkew = 0.4f;

    // The other pairs cannot stand in for one that gives all but this share of its own direction.
    private const float MinSpare = 0.02f;

    // Null if the layout is not one of pairs.
    private readonly JetPair? first;
    private readonly Real skew;

    // No request whose square is below this takes any jet to the cap.
    private readonly Real easySquared;

    // What the pairs' skew left undone in the last cycle, times the period.
    private Real undoneXUs, undoneYUs, undoneTurnUs;

    // The pair with a failed jet. The detour is a / (1 − aᵀ(Σ a aᵀ)⁻¹ a) of its lead.
    private JetPair? hurt;
    private Real detourX, detourY, detourTurn, heldUs;
    private bool leadLost, oppositeLost;

    public PairModulator(Jet[] jets, int periodUs, int minPulseUs, int maxPulseUs, int[] onTimeUs)
        : base(jets, periodUs, minPulseUs, maxPulseUs, onTimeUs)
    {
        int unpaired = jets.Length;
        for (int i = 0; i < jets.Length; i++)
        {
            for (int later = i + 1; later < jets.Length; later++)
            {
                if (jets[later] != jets[i].Opposite)
                    continue;
                first = new JetPair(jets[i], i, later, first);
                jets[i].Duty = 1f;
                unpaired -= 2;
            }
        }

        var inverse = new SymmetricMatrix();
        JetAllocator.Invert(jets, inverse, JetAllocator.SlightRidge, everyJet: false);
        var row = new Vector();
        Real axes = 0, steepest = 0;
        for (JetPair? pair = first; pair != null; pair = pair.Next)
        {
            Jet lead = pair.Lead, opposite = lead.Opposite!;
            inverse.Multiply(lead.X, lead.Y, lead.Turn, row);
            axes += row.X * lead.X + row.Y * lead.Y + row.Z * lead.Turn;
            Real strength = lead.StrengthOverOpposite, slope = row.Dot(row);
            row.Scale(periodUs);
            pair.XUs = row.X;
            pair.YUs = row.Y;
            pair.TurnUs = row.Z;
            row.Set(pair.SkewX = lead.X + strength * opposite.X, pair.SkewY = lead.Y + strength * opposite.Y, pair.SkewTurn = lead.Turn + strength * opposite.Turn);
            skew += Scalar.Sqrt(slope * row.Dot(row));
            if (strength > 1f)
                slope *= strength * strength;
            if (slope > steepest)
                steepest = slope;
        }

        Real maxDuty = Scalar.Ratio(maxPulseUs, periodUs);
        easySquared = Scalar.Ratio(maxDuty * maxDuty, steepest);
        if (skew < SlightSkew)
            skew = 0;
        if (unpaired > 0 || axes < 2.995f || skew > MaxSkew)
            first = null;
    }

    public override void Reset()
    {
        base.Reset();
        undoneXUs = undoneYUs = undoneTurnUs = 0;
    }

    /// <summary>Call while the jets have their described effects. False if <see cref="Fire"/> cannot serve what is left.</summary>
    /// <param name="dead">A bit for each jet.</param>
    /// <param name="stuck">The index of a jet that is stuck open, or -1. Its opposite cannot be used either.</param>
    public bool Exclude(int dead, int stuck)
    {
        hurt = null;
        heldUs = 0;
        for (JetPair? pair = first; pair != null; pair = pair.Next)
        {
            bool sticks = stuck == pair.LeadValve || stuck == pair.OppositeValve;
            if (!sticks && ((dead >> pair.LeadValve | dead >> pair.OppositeValve) & 1) == 0)
                continue;
            Jet lead = pair.Lead;
            Real spare = 1f - Scalar.Ratio(pair.XUs * lead.X + pair.YUs * lead.Y + pair.TurnUs * lead.Turn, PeriodUs);
            if (hurt != null || spare < MinSpare + 0.5f * skew)
                return false;
            hurt = pair;
            Real gain = Scalar.Ratio(1f, spare);
            detourX = gain * lead.X;
            detourY = gain * lead.Y;
            detourTurn = gain * lead.Turn;
            leadLost = sticks || (dead >> pair.LeadValve & 1) != 0;
            oppositeLost = sticks || (dead >> pair.OppositeValve & 1) != 0;
        }

        return first != null;
    }

    /// <summary>Keeps a stuck jet's opposite open for this share of each period, until the next <see cref="Exclude"/>.</summary>
    public void Hold(Jet opposing, Real duty) => heldUs = PeriodUs * duty * (opposing == hurt!.Lead ? 1f : -opposing.StrengthOverOpposite);

    /// <summary>Sets the on-times as <see cref="PulseModulator.Update"/> does. Returns the share of the request that is met.</summary>
    public Real Fire(Real x, Real y, Real turn)
    {
        Real period = PeriodUs;
        if (period <= 0f)
            return 0;
        if (skew > 0f)
        {
            x += undoneXUs / period;
            y += undoneYUs / period;
            turn += undoneTurnUs / period;
            undoneXUs = undoneYUs = undoneTurnUs = 0;
        }

        // Without one pair, the others' duties of least Σu² are their usual ones for r plus u times the detour.
        JetPair? spared = hurt;
        if (spared != null)
        {
            Real duty = (spared.XUs * x + spared.YUs * y + spared.TurnUs * turn) / period;
            if (duty > 0f ? leadLost : oppositeLost)
            {
                x += duty * detourX;
                y += duty * detourY;
                turn += duty * detourTurn;
            }
            else
            {
                spared = null;
            }
        }

        Real share = 1f;
        if (x * x + y * y + turn * turn > easySquared)
        {
            share = ShareWithinCap(x, y, turn, spared);
            x *= share;
            y *= share;
            turn *= share;
        }

        Real firedX = 0, firedY = 0, firedTurn = 0;
        int[] pulses = OnTimeUs;
        int maxUs = MaxPulseUs;
        for (JetPair? pair = first; pair != null; pair = pair.Next)
        {
            Jet jet = pair.Lead;
            int valve;
            Real openUs = pair != spared ? pair.XUs * x + pair.YUs * y + pair.TurnUs * turn : heldUs;
            if (openUs < 0f)
            {
                if (skew > 0f && pair != spared)
                {
                    undoneXUs += openUs * pair.SkewX;
                    undoneYUs += openUs * pair.SkewY;
                    undoneTurnUs += openUs * pair.SkewTurn;
                }

                openUs *= -jet.StrengthOverOpposite;
                jet = jet.Opposite!;
                pulses[pair.LeadValve] = 0;
                valve = pair.OppositeValve;
            }
            else
            {
                pulses[pair.OppositeValve] = 0;
                valve = pair.LeadValve;
            }

            int owedUs = jet.OwedUs + (int)(openUs + 0.5f);
            if (jet.Opposite!.OwedUs > 0)
                owedUs = CancelDebts(owedUs, jet);
            if (owedUs < ThresholdUs || openUs <= 0f)
            {
                pulses[valve] = 0;
                jet.OwedUs = owedUs;
                continue;
            }

            int pulseUs = owedUs > maxUs ? maxUs : owedUs < MinPulseUs ? MinPulseUs : owedUs;
            pulses[valve] = pulseUs;
            owedUs -= pulseUs;
            jet.OwedUs = owedUs > maxUs ? maxUs : owedUs;
            openUs = pulseUs;
            firedX += openUs * jet.X;
            firedY += openUs * jet.Y;
            firedTurn += openUs * jet.Turn;
        }

        Vector fired = Fired;
        fired.X = firedX / period;
        fired.Y = firedY / period;
        fired.Z = firedTurn / period;
        return share;
    }

    private Real ShareWithinCap(Real x, Real y, Real turn, JetPair? spared)
    {
        Real maxUs = MaxPulseUs, peakUs = maxUs;
        for (JetPair? pair = first; pair != null; pair = pair.Next)
        {
            Real openUs = pair.XUs * x + pair.YUs * y + pair.TurnUs * turn;
            if (openUs < 0f)
                openUs *= -pair.Lead.StrengthOverOpposite;
            if (openUs > peakUs && pair != spared)
                peakUs = openUs;
        }

        return peakUs > 0f ? maxUs / peakUs : 0;
    }
}
