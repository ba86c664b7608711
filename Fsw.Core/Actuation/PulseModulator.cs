using Fsw.Core.Numerics;

namespace Fsw.Core.Actuation;

/// <summary>Turns duties into on-times. What is too short to fire, or over the cap, is owed to a later period.</summary>
internal class PulseModulator
{
    /// <summary>The mean push and turn of this period's pulses, in the layout's units.</summary>
    public readonly Vector Fired = new();

    private protected readonly int[] OnTimeUs;
    private protected readonly Real PeriodUs;
    private protected readonly int MinPulseUs, MaxPulseUs, ThresholdUs;

    private readonly Jet[] jets;

    public PulseModulator(Jet[] jets, int periodUs, int minPulseUs, int maxPulseUs, int[] onTimeUs)
    {
        this.jets = jets;
        OnTimeUs = onTimeUs;
        PeriodUs = periodUs;
        MinPulseUs = minPulseUs;
        MaxPulseUs = maxPulseUs;

        // With one size of pulse, firing at half of it keeps the error centred on zero.
        ThresholdUs = MinPulseUs == MaxPulseUs ? MinPulseUs / 2 + 1 : MinPulseUs > 0 ? MinPulseUs : 1;
    }

    public virtual void Reset()
    {
        Fired.Set(0, 0, 0);
        foreach (Jet jet in jets)
            jet.OwedUs = 0;
    }

    /// <summary>Sets the duties to as much of each open time as one period holds, and takes that off it. What is too short to fire is dropped.</summary>
    public void Take(int[] leftUs)
    {
        for (int i = 0; i < jets.Length; i++)
        {
            int pulseUs = leftUs[i] < MaxPulseUs ? leftUs[i] : MaxPulseUs;
            leftUs[i] -= pulseUs;
            jets[i].OwedUs = 0;
            jets[i].Duty = pulseUs < MinPulseUs ? 0 : Scalar.Ratio(pulseUs, PeriodUs);
        }
    }

    public void Update()
    {
        Jet[] all = jets;
        int[] pulses = OnTimeUs;
        Real period = PeriodUs, x = 0, y = 0, turn = 0;
        System.Array.Clear(pulses, 0, all.Length);
        for (int i = all.Length - 1; i >= 0; i--)
        {
            // A jet waits for a cycle in which it is wanted, so an old debt never fires against a new request.
            if (all[i].Duty <= 0f)
                continue;

            Jet jet = all[i];
            int owedUs = jet.OwedUs + (int)(jet.Duty * period + 0.5f);
            if (jet.Opposite is { OwedUs: > 0 })
                owedUs = CancelDebts(owedUs, jet);
            if (owedUs >= ThresholdUs)
            {
                int pulseUs = pulses[i] = owedUs > MaxPulseUs ? MaxPulseUs : owedUs < MinPulseUs ? MinPulseUs : owedUs;
                owedUs -= pulseUs;
                if (owedUs > MaxPulseUs)
                    owedUs = MaxPulseUs;
                Real open = pulseUs;
                x += open * jet.X;
                y += open * jet.Y;
                turn += open * jet.Turn;
            }

            jet.OwedUs = owedUs;
        }

        if (period > 0f)
            Fired.Set(x / period, y / period, turn / period);
    }

    /// <summary>Impulse owed to both of two opposed jets would only waste gas. Returns what is still owed to the first.</summary>
    private protected static int CancelDebts(int owedUs, Jet jet)
    {
        Jet opposite = jet.Opposite!;
        int leftUs = opposite.OwedUs - (int)((Real)owedUs * jet.StrengthOverOpposite);
        opposite.OwedUs = leftUs > 0 ? leftUs : 0;
        return leftUs > 0 ? 0 : (int)((Real)(-leftUs) * opposite.StrengthOverOpposite);
    }
}
