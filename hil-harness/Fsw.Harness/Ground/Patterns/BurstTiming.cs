using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Patterns;

/// <summary>A time for which one coil is energised.</summary>
internal readonly record struct CoilPulse(int Jet, double FromS, double ToS);

/// <summary>How a board turns a burst, which gives each jet's whole open time, into pulses. docs/frames.md has the rule.</summary>
internal sealed class BurstTiming(Valves valves, int periodUs)
{
    private readonly bool _pulsed = valves.Drive == ValveDrive.Pwm;

    public int MinPulseUs => _pulsed ? Math.Max(1, (int)Math.Round(valves.MinPulseS * 1e6)) : periodUs;

    public int MaxPulseUs => (int)Math.Round(valves.MaxDuty * periodUs);

    public double PeriodS => periodUs / 1e6;

    /// <summary>From a coil's edge to the thrust's. A ramp counts as a step at its middle.</summary>
    public double LagS => valves.DelayS + valves.RampS / 2;

    /// <summary>The nearest open time that the board fires exactly.</summary>
    public int Firable(double openS)
    {
        var wantedUs = (int)Math.Round(Math.Min(openS * 1e6, Core.Limits.BurstUs / MaxPulseUs * MaxPulseUs));
        var lastUs = wantedUs % MaxPulseUs;
        return wantedUs - lastUs + (lastUs >= MinPulseUs ? lastUs : 2 * lastUs >= MinPulseUs ? MinPulseUs : 0);
    }

    /// <summary>The cycles that a burst fires for.</summary>
    public int CyclesOf(int[] burstUs) => (burstUs.Max() + MaxPulseUs - 1) / MaxPulseUs;

    /// <param name="cycleS">The cycle that took the burst. A PWM duty waits for the next period.</param>
    public IEnumerable<CoilPulse> Pulses(int[] burstUs, double cycleS) =>
        from cycle in Enumerable.Range(0, CyclesOf(burstUs))
        from jet in Enumerable.Range(0, burstUs.Length)
        let openUs = Math.Min(burstUs[jet] - cycle * MaxPulseUs, MaxPulseUs)
        where openUs > 0
        let fromS = cycleS + (cycle + (_pulsed ? 1 : 0)) * PeriodS
        select new CoilPulse(jet, fromS, fromS + openUs / 1e6);
}
