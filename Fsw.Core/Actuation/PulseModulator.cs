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

    public void Update()
    {
        Jet[] all = jets;
        Real period = periodUs;
        foreach (Jet jet in all)
        {
            if (jet.Duty > 0f)
                jet.OwedUs += (int)(jet.Duty * period + 0.5f);
        }

        Real x = 0, y = 0, turn = 0;
        for (int i = 0; i < all.Length; i++)
        {
            Jet jet = all[i];
            if (jet.OwedUs > 0 && jet.Opposite != null && jet.Opposite.OwedUs > 0)
                CancelDebts(jet, jet.Opposite);

            // A jet waits for a cycle in which it is wanted, so an old debt never fires against a new request.
            int owedUs = jet.OwedUs;
            if (owedUs < thresholdUs || jet.Duty <= 0f)
            {
                onTimeUs[i] = 0;
                continue;
            }

            int pulseUs = owedUs > maxPulseUs ? maxPulseUs : owedUs < minPulseUs ? minPulseUs : owedUs;
            owedUs -= pulseUs;
            jet.OwedUs = owedUs < maxPulseUs ? owedUs : maxPulseUs;
            onTimeUs[i] = pulseUs;
            Real duty = Scalar.Ratio(pulseUs, period);
            x += duty * jet.X;
            y += duty * jet.Y;
            turn += duty * jet.Turn;
        }

        Fired.Set(x, y, turn);
    }

    /// <summary>Impulse owed to both of two opposed jets would only waste gas.</summary>
    private static void CancelDebts(Jet jet, Jet opposite)
    {
        int worthUs = (int)((Real)jet.OwedUs * jet.StrengthOverOpposite);
        if (worthUs <= opposite.OwedUs)
        {
            opposite.OwedUs -= worthUs;
            jet.OwedUs = 0;
        }
        else
        {
            jet.OwedUs = (int)Scalar.Ratio(worthUs - opposite.OwedUs, jet.StrengthOverOpposite);
            opposite.OwedUs = 0;
        }
    }
}
