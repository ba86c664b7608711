using Fsw.Core.Numerics;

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

    // Travel not yet in Position. Without it, small steps far from the origin would be lost to rounding.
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

    /// <summary>How far back <see cref="KnownOver"/> can look.</summary>
    public int CyclesKept => mask + 1 - lead;

    /// <summary>The known acceleration of the cycle that has just passed.</summary>
    public Real LastKnown => known[head];

    public void Reset(Real position, Real rate)
    {
        Position = position;
        Rate = rate;
        Disturbance = 0;
        carry = 0;
    }

    /// <summary>Moves on, position and all, a body of which no acceleration is known.</summary>
    public void Coast(Real elapsedS)
    {
        Real rate = Rate, change = Disturbance * elapsedS, travel = carry + (rate + 0.5f * change) * elapsedS;
        Real before = Position, moved = before + travel;
        carry = travel - (moved - before);
        rate += change;
        Position = moved > Limits.PositionM ? Limits.PositionM : moved < -Limits.PositionM ? -Limits.PositionM : moved;
        Rate = rate > Limits.SpeedMPerS ? Limits.SpeedMPerS : rate < -Limits.SpeedMPerS ? -Limits.SpeedMPerS : rate;
    }

    /// <summary>Notes the acceleration that this cycle's command will cause once the valves follow it.</summary>
    public void Expect(Real acceleration) => known[head + lead & mask] = acceleration;

    /// <summary>The known accelerations of the cycles that have just passed, summed.</summary>
    public Real KnownOver(int cycles)
    {
        Real[] ring = known;
        Real sum = 0;
        for (int at = head, wrap = mask, end = at - cycles; at > end; at--)
            sum += ring[at & wrap];
        return sum;
    }

    /// <summary>Moves on by a cycle. The position shows it after the <see cref="Correct"/> that must follow.</summary>
    public void Advance(Real elapsedS)
    {
        Real change = (known[head = head + 1 & mask] + Disturbance) * elapsedS;
        carry += (Rate + 0.5f * change) * elapsedS;
        Rate += change;
    }

    /// <summary>A measurement less the estimate for the time at which it was taken.</summary>
    public Real Residual(Real measured, Real ageS)
    {
        Real rate = Rate, travelled = 0, spanS = periodS;
        for (int back = 0; ; back++)
        {
            bool last = ageS <= spanS || back >= mask;
            if (last)
                spanS = ageS;
            Real change = (known[head - back & mask] + Disturbance) * spanS;
            travelled += (rate - 0.5f * change) * spanS;
            rate -= change;
            if (last)
                break;
            ageS -= spanS;
        }

        Measured = measured;
        PastRate = rate;
        return measured - Position + travelled - carry;
    }

    /// <summary><see cref="Advance"/> and <see cref="Residual"/> in one, which costs less for a measurement from the last cycle.</summary>
    public Real Compare(Real elapsedS, Real measured, Real ageS)
    {
        Real acceleration = known[head = head + 1 & mask] + Disturbance, rate = Rate, change = acceleration * elapsedS;
        Real carried = carry += (rate + 0.5f * change) * elapsedS;
        Rate = rate += change;
        if (ageS > periodS)
            return Residual(measured, ageS);
        Measured = measured;
        change = acceleration * ageS;
        PastRate = rate - change;
        return measured - Position + (rate - 0.5f * change) * ageS - carried;
    }

    /// <summary>Adds to the three estimates, and keeps each within its limit.</summary>
    public void Correct(Real position, Real rate, Real disturbance)
    {
        position += carry;
        Real before = Position, moved = Position = before + position;
        carry = position - (moved - before);
        rate = Rate += rate;
        disturbance = Disturbance += disturbance;
        if (moved > Limits.PositionM || moved < -Limits.PositionM)
            Position = Scalar.Clamp(moved, Limits.PositionM);
        if (rate > Limits.SpeedMPerS || rate < -Limits.SpeedMPerS)
            Rate = Scalar.Clamp(rate, Limits.SpeedMPerS);
        if (disturbance > Limits.AccelerationMPerS2 || disturbance < -Limits.AccelerationMPerS2)
            Disturbance = Scalar.Clamp(disturbance, Limits.AccelerationMPerS2);
    }
}
