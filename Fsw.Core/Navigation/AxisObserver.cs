namespace Fsw.Core.Navigation;

/// <summary>
/// Position, rate and disturbance along one axis, kept at the present time. It remembers the known
/// accelerations of recent cycles, so that it can be compared with a late measurement.
/// </summary>
internal sealed class AxisObserver
{
    /// <summary>In m, or rad for the heading.</summary>
    public Real Position;

    /// <summary>In m/s or rad/s.</summary>
    public Real Rate;

    /// <summary>In m/s² or rad/s².</summary>
    public Real Disturbance;

    /// <summary>What the last <see cref="Residual"/> was given, in m or rad.</summary>
    public Real Measured;

    /// <summary>What the last <see cref="Residual"/> found the rate to have been, in m/s or rad/s.</summary>
    public Real PastRate;

    private readonly Real[] known;
    private readonly int mask;
    private readonly int lead;
    private readonly Real periodS;
    private int head;

    // What rounding dropped from Position. Without it, small steps far from the origin would be lost.
    private Real carry;

    public AxisObserver(int periodUs, int delayCycles)
    {
        int size = 2;
        while (size < Limits.FrameAgeUs / (periodUs > 0 ? periodUs : 1) + delayCycles + 3)
            size *= 2;
        known = new Real[size];
        mask = size - 1;
        lead = delayCycles + 1;
        periodS = (Real)periodUs / 1e6f;
    }

    public void Reset(Real position, Real rate)
    {
        Position = position;
        Rate = rate;
        Disturbance = 0;
        carry = 0;
    }

    /// <summary>Notes the acceleration that this cycle's command will cause once the valves follow it.</summary>
    public void Expect(Real acceleration) => known[head + lead & mask] = acceleration;

    public void Advance(Real elapsedS)
    {
        int next = head + 1 & mask;
        head = next;
        Real change = (known[next] + Disturbance) * elapsedS;
        Correct((Rate + 0.5f * change) * elapsedS, change, 0);
    }

    /// <summary>A measurement less the estimate for the time at which it was taken.</summary>
    public Real Residual(Real measured, Real ageS)
    {
        Real rate = Rate, travelled = 0;
        for (int back = 0; ageS > 0f && back <= mask; back++)
        {
            Real spanS = ageS < periodS ? ageS : periodS;
            Real change = (known[head - back & mask] + Disturbance) * spanS;
            travelled += (rate - 0.5f * change) * spanS;
            rate -= change;
            ageS -= spanS;
        }

        Measured = measured;
        PastRate = rate;
        return measured - Position + travelled - carry;
    }

    /// <summary>Adds to the three estimates, and keeps each within its limit.</summary>
    public void Correct(Real position, Real rate, Real disturbance)
    {
        position += carry;
        Real moved = Position + position;
        carry = position - (moved - Position);
        rate += Rate;
        disturbance += Disturbance;
        Position = moved > Limits.PositionM ? Limits.PositionM : moved < -Limits.PositionM ? -Limits.PositionM : moved;
        Rate = rate > Limits.SpeedMPerS ? Limits.SpeedMPerS : rate < -Limits.SpeedMPerS ? -Limits.SpeedMPerS : rate;
        Disturbance = disturbance > Limits.AccelerationMPerS2 ? Limits.AccelerationMPerS2
            : disturbance < -Limits.AccelerationMPerS2 ? -Limits.AccelerationMPerS2 : disturbance;
    }
}
