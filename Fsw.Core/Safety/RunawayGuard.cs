using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Safety;

/// <summary>
/// Finds a speed or turn rate that keeps growing against the thrust, as it does in a mirrored frame. A shove, a tilt or a
/// stuck jet grows one too, but less and less as the thrust answers. It looks at one axis in a cycle, to keep the worst one short.
/// </summary>
internal sealed class RunawayGuard
{
    // A window is this long in the loop's own time, as a slow loop takes longer to answer.
    private const float WindowRad = 0.5f;
    private const int Axes = 3;

    // The position's observer is slower than the heading's, so a push takes longer to fade from it.
    private const int PushWindows = 4, TurnWindows = 3;

    // In all it must gain more than the strongest jet would give if it stuck open for those windows, kept within these bounds.
    private const float LeastSpeedMPerS = 0.03f, MostSpeedMPerS = 0.15f, LeastTurnRadPerS = 0.2f, MostTurnRadPerS = 0.5f;

    // If a stuck valve comes free, the jet that opposed it pushes on for some seconds, and little thrust is left to answer.
    private const float StuckGains = 3;

    // In a window that counts, the rate grows by these shares of what the jets could do, of what they did against it, and of its last growth.
    private const float AuthorityShare = 0.02f, ThrustShare = 0.4f, LastShare = 0.75f;

    // A sound vehicle gains speed for as long as it pushes more gently than the table tilts. So in the last window the thrust must be these shares of what the jets could do.
    private const float FirmPushShare = 0.4f, FirmTurnShare = 0.1f;

    /// <summary>Count it down in each armed cycle, and call <see cref="Check"/> at zero.</summary>
    public int Countdown;

    private readonly int cycles;
    private readonly Real periodS;
    private GuardedAxis next;

    public RunawayGuard(Configuration configuration, TableSettings table, Navigator state)
    {
        periodS = configuration.PeriodS;
        cycles = (int)(Scalar.Clamp(Scalar.Ratio(WindowRad, configuration.BarrierPerS * periodS), 1000f) + 0.5f);
        cycles = cycles < Axes ? Axes : cycles > state.X.CyclesKept ? state.X.CyclesKept : cycles;
        Real windowS = periodS * (Real)cycles, shareS = AuthorityShare * windowS, pushMPerS = shareS * configuration.MaxAccelerationMPerS2;
        Real forceN2 = 0, torqueNm2 = 0;
        foreach (JetSettings jet in table.Jets)
        {
            forceN2 = Larger(forceN2, jet.ForceXN * jet.ForceXN + jet.ForceYN * jet.ForceYN);
            torqueNm2 = Larger(torqueNm2, jet.TorqueNm * jet.TorqueNm);
        }

        Real speedMPerS = Larger(LeastSpeedMPerS, Scalar.Clamp(Scalar.Ratio(Scalar.Sqrt(forceN2), table.MassKg) * windowS * (Real)PushWindows, MostSpeedMPerS));
        Real turnRadPerS = Larger(LeastTurnRadPerS, Scalar.Clamp(Scalar.Ratio(Scalar.Sqrt(torqueNm2), table.InertiaKgM2) * windowS * (Real)TurnWindows, MostTurnRadPerS));

        // The heading's limit is a quarter of what the jets can do.
        var turn = new GuardedAxis(state.Heading, 4f * shareS * configuration.Gains.MaxTurnRadPerS2, turnRadPerS, FirmTurnShare, TurnWindows, cycles - Axes + 1);
        var y = new GuardedAxis(state.Y, pushMPerS, speedMPerS, FirmPushShare, PushWindows, 1) { Next = turn };
        next = turn.Next = new GuardedAxis(state.X, pushMPerS, speedMPerS, FirmPushShare, PushWindows, 1) { Next = y };
    }

    public void Reset()
    {
        for (int i = 0; i < Axes; i++)
        {
            next.Windows = 0;
            next = next.Next;
        }
    }

    /// <param name="status">What the jet monitor has found.</param>
    public Status Check(Status status)
    {
        GuardedAxis axis = next;
        next = axis.Next;
        Countdown = axis.CyclesToNext;
        Real rate = axis.Observer.Rate, growth = rate < 0f ? axis.LastRate - rate : rate - axis.LastRate;
        axis.LastRate = rate;
        if (growth > axis.LeastGrowth)
            return Judge(axis, rate, growth, status);
        axis.Windows = 0;
        return Status.None;
    }

    private static Real Larger(Real a, Real b) => a > b ? a : b;

    private Status Judge(GuardedAxis axis, Real rate, Real growth, Status status)
    {
        Real fired = axis.Observer.KnownOver(cycles) * periodS, against = rate < 0f ? fired : -fired;

        // What grew before a valve was found stuck, or found free again, is explained by that.
        bool stuck = (status & Status.JetStuck) != 0;
        if (stuck != axis.WasStuck)
            axis.Windows = 0;
        axis.WasStuck = stuck;
        axis.Gain = axis.Windows == 0 ? growth : axis.Gain + growth;
        if (against < axis.LeastGrowth || growth < ThrustShare * against)
            axis.Windows = 0;
        else if (growth < LastShare * axis.LastGrowth)
            axis.Windows = 1;
        else if (axis.Windows < axis.MostWindows)
            axis.Windows++;
        axis.LastGrowth = growth;
        Real leastGain = stuck ? StuckGains * axis.LeastGain : axis.LeastGain;

        // A ground station that does not know the new flag shows the old one.
        return axis.Windows == axis.MostWindows && axis.Gain > leastGain && against >= axis.FirmThrust ? Status.ThrustReversed | Status.ThrustLost : Status.None;
    }

    /// <summary>Its rates are in m/s or rad/s.</summary>
    private sealed class GuardedAxis
    {
        public readonly AxisObserver Observer;
        public readonly Real LeastGrowth, LeastGain, FirmThrust;
        public readonly int MostWindows, CyclesToNext;
        public GuardedAxis Next;
        public Real LastRate, LastGrowth, Gain;
        public bool WasStuck;

        /// <summary>How many in a row have counted.</summary>
        public int Windows;

        public GuardedAxis(AxisObserver observer, Real leastGrowth, Real leastGain, Real firmShare, int mostWindows, int cyclesToNext)
        {
            Observer = observer;
            LeastGrowth = leastGrowth;
            LeastGain = leastGain;
            FirmThrust = firmShare / AuthorityShare * leastGrowth;
            MostWindows = mostWindows;
            CyclesToNext = cyclesToNext;
            Next = this;
        }
    }
}
