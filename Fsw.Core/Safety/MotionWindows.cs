using Fsw.Core.Actuation;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Safety;

/// <summary>
/// Pairs the acceleration that the poses show with the duties that should have caused it. The second
/// difference of poses a window apart is the acceleration under a triangular weight, so the duties get that weight too.
/// </summary>
internal sealed class MotionWindows
{
    private const int WindowUs = 1_000_000;

    // Each window's work is spread over this many.
    private const int MinCycles = 7;

    // A pose further than this from a boundary says too little about the position there.
    private const float MaxSpanS = 0.35f;

    public readonly JetRecord[] Jets;
    public readonly Real WindowS;

    /// <summary>World x and y in m/s², and the turn in rad/s².</summary>
    public readonly Vector Acceleration = new();

    /// <summary>At the middle boundary.</summary>
    public Real HeadingRad;

    private readonly Navigator state;
    private readonly int[] onTimeUs;
    private readonly int cycles;
    private readonly bool hasAdditions;
    private readonly Real leadS, periodS, weightedPeriodUs;
    private readonly Vector lastPose = new(), lastRate = new();
    private int cycle;
    private int poses;
    private bool awaitingPose;
    private Real boundaryAgeS, spanS;

    public MotionWindows(Configuration configuration, TableSettings table, Navigator state, Jet[] jets, int[] onTimeUs)
    {
        this.state = state;
        this.onTimeUs = onTimeUs;
        periodS = configuration.PeriodS;
        hasAdditions = configuration.HasAdditions;
        cycles = configuration.CyclesIn(WindowUs);
        cycles = cycles < MinCycles ? MinCycles : cycles;
        WindowS = periodS * (Real)cycles;
        leadS = periodS * (Real)table.DelayCycles;
        weightedPeriodUs = 2 * cycles * cycles * configuration.PeriodUs;
        Jets = new JetRecord[jets.Length];
        for (int i = 0; i < jets.Length; i++)
            Jets[i] = new JetRecord { X = jets[i].X, Y = jets[i].Y, Turn = jets[i].Turn };
    }

    /// <summary>This cycle ended a window.</summary>
    public bool Closed;

    /// <summary>Until the duties are overwritten. None are left from then until the next pair, or work that is put off might never be done.</summary>
    public int CyclesLeft => awaitingPose && hasAdditions ? 0 : cycles - cycle;

    public void Reset()
    {
        poses = 0;
        awaitingPose = false;

        // The next cycle is a boundary.
        cycle = cycles;
    }

    /// <summary>Call each cycle, while the on-times are still the last cycle's. True when a new pair is ready.</summary>
    public bool Update(Real elapsedS)
    {
        boundaryAgeS += elapsedS;
        int done = cycle, all = cycles;
        if (done < all)
        {
            // The weight rises through the window for the pair that it begins, and falls for the pair that it ends.
            int rising = done + done + 1;
            long weights = ((long)rising << 32) + (all + all - rising);
            int[] pulses = onTimeUs;
            JetRecord[] jets = Jets;
            for (int i = jets.Length; --i >= 0;)
            {
                if (pulses[i] != 0)
                    jets[i].WeightedUs += pulses[i] * weights;
            }

            cycle = ++done;
        }

        if (state.Rejoined)
            poses = 0;
        if (Closed = done >= all)
        {
            Close();
            return false;
        }

        if (!awaitingPose || !state.Corrected || boundaryAgeS - state.PoseAgeS < -0.5f * periodS)
            return false;
        awaitingPose = false;
        return TakePose(boundaryAgeS - state.PoseAgeS);
    }

    private void Close()
    {
        Real fullUs = weightedPeriodUs;
        foreach (JetRecord jet in Jets)
        {
            long sumsUs = jet.WeightedUs;
            jet.Duty = fullUs > 0f ? (Real)(int)sumsUs / fullUs : 0;
            jet.WeightedUs = sumsUs >> 32;
        }

        if (awaitingPose)
            poses = 0;
        awaitingPose = true;
        cycle = 0;
        spanS = boundaryAgeS + leadS;
        boundaryAgeS = -leadS;
    }

    private bool TakePose(Real lateS)
    {
        if (lateS > MaxSpanS)
        {
            poses = 0;
            return false;
        }

        AxisObserver x = state.X, y = state.Y, heading = state.Heading;
        Real xM = x.Measured - x.PastRate * lateS, yM = y.Measured - y.PastRate * lateS, headingRad = heading.Measured - heading.PastRate * lateS;
        Real perS = Scalar.Ratio(1f, spanS > 0.5f * WindowS ? spanS : WindowS);
        Vector last = lastPose, rate = lastRate;
        Real vx = (xM - last.X) * perS, vy = (yM - last.Y) * perS, turnRate = Scalar.WrapAngle(headingRad - last.Z) * perS;
        Acceleration.Set((vx - rate.X) * perS, (vy - rate.Y) * perS, (turnRate - rate.Z) * perS);
        HeadingRad = last.Z;
        last.Set(xM, yM, headingRad);
        rate.Set(vx, vy, turnRate);
        if (poses < 3)
            poses++;
        return poses == 3;
    }
}
