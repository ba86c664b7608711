using Fsw.Core.Numerics;

namespace Fsw.Core.Actuation;

/// <summary>Turns duties into on-times. What is too short to fire, or over the cap, is owed to a later period.</summary>
internal sealed class PulseModulator
{
    /// <summary>The mean push and turn of this period's pulses, in the layout's units.</summary>
    public readonly Vector Fired = new();

    private readonly Jet[] jets;
    private readonly int[] onTimeUs;
    private readonly Real periodUs;
    private readonly int minPulseUs, maxPulseUs, thresholdUs;

    public PulseModulator(Jet[] jets, int periodUs, int minPulseUs, int maxPulseUs, int[] onTimeUs)
    {
        this.jets = jets;
        this.onTimeUs = onTimeUs;
        this.periodUs = periodUs;
        this.minPulseUs = minPulseUs;
        this.maxPulseUs = maxPulseUs;

        // With one size of pulse, firing at half of it keeps the error centred on zero.
        thresholdUs = minPulseUs == maxPulseUs ? minPulseUs / 2 + 1 : minPulseUs > 0 ? minPulseUs : 1;
    }

    public void Reset()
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
            int pulseUs = leftUs[i] < maxPulseUs ? leftUs[i] : maxPulseUs;
            leftUs[i] -= pulseUs;
            jets[i].OwedUs = 0;
            jets[i].Duty = pulseUs < minPulseUs ? 0 : Scalar.Ratio(pulseUs, periodUs);
        }
    }

    public void Update()
    {
        Jet[] all = jets;
        int[] pulses = onTimeUs;
        Real period = periodUs, x = 0, y = 0, turn = 0;
        System.Array.Clear(pulses, 0, all.Length);
        for (int i = all.Length - 1; i >= 0; i--)
        {
            // A jet waits for a cycle in which it is wanted, so an old debt never fires against a new request.
            if (all[i].Duty <= 0f)
                continue;

            Jet jet = all[i];
            int owedUs = jet.OwedUs + (int)(jet.Duty * period + 0.5f);
            if (jet.Opposite is { OwedUs: > 0 } opposite)
                owedUs = CancelDebts(owedUs, jet.StrengthOverOpposite, opposite);
            if (owedUs >= thresholdUs)
            {
                int pulseUs = pulses[i] = owedUs > maxPulseUs ? maxPulseUs : owedUs < minPulseUs ? minPulseUs : owedUs;
                owedUs -= pulseUs;
                if (owedUs > maxPulseUs)
                    owedUs = maxPulseUs;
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
    private static int CancelDebts(int owedUs, Real strengthOverOpposite, Jet opposite)
    {
        int leftUs = opposite.OwedUs - (int)((Real)owedUs * strengthOverOpposite);
        opposite.OwedUs = leftUs > 0 ? leftUs : 0;
        return leftUs > 0 ? 0 : (int)((Real)(-leftUs) * opposite.StrengthOverOpposite);
    }
}
