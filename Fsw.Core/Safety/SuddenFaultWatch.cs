using Fsw.Core.Actuation;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Safety;

/// <summary>
/// Finds a failed jet sooner than the monitor's windows can. It sleeps until the headings miss their estimates, then fits an
/// acceleration to the poses that follow, and names a jet as soon as one fault explains that far better than any other.
/// </summary>
internal sealed class SuddenFaultWatch
{
    private const float WakeDeviations = 4.2f;
    private const float WakeFloorRad = 5e-4f;

    // A fault has begun about this many times √(wake / turn) before the watch wakes.
    private const float LeadRatio = 1.27f;
    private const int LeastPoses = 4, EnoughPoses = 9;
    private const float LeastS = 0.35f, DeadS = 0.6f, SureS = 1.05f, EnoughS = 3;
    private const float LookS = 0.095f;

    // An unexplained turn of less than this, in the layout's units, is left to the windows.
    private const float LeastTurn = 0.12f;

    // In χ²: what a dead and a stuck jet must save, the most that either may leave, and its lead over the next best.
    private const float DeadSaving = 20, StuckSaving = 30, MostLeft = 9, LeadToConvict = 6;

    // Markers that are turned by 20° turn the fault's push too, and leave this share of it unexplained however long the watch.
    private const float TurnedShare = 0.12f;

    // In χ²: the most by which a shove may fit better, and the least by which it must fit worse to be ruled out.
    // A shove can have any direction and turn, so all that a jet leaves unexplained counts for the shove too.
    private const float MostStraightness = 2, SureBend = 5;

    // The onset is only guessed, so a fault's size is in doubt by the first over the sum of its age and the second.
    private const float OnsetDoubtS = 0.3f, OnsetAgeS = 0.45f;

    // The gauge sums its doubt over both axes.
    private const float GaugeDoubtShare = 0.6f;

    // Thrust of this share of the miss, and against it, makes a stuck jet doubtful.
    private const float FiredShare = 0.3f;

    // While a controller turns the vehicle faster than this, weak jets pass for a dead one. The windows are left to judge.
    private const float CalmRadPerS = 0.1f;

    /// <summary>The sum of heading misses that starts a watch.</summary>
    public readonly Real WakeRad;

    public bool Awake;

    /// <summary>After a verdict: the jet, and whether it gives more than it was asked for or less.</summary>
    public int Suspect;
    public bool Sticks;

    private readonly Navigator state;
    private readonly JetRecord[] jets;
    private readonly int[] onTimeUs;
    private readonly ThrustGauge gauge;
    private readonly MissShapes shapes = new();
    private readonly MissFit x, y, turn;
    private readonly UnexplainedMotion residual = new();
    private readonly Real leadS, perFired;
    private readonly int firedCycles;
    private Real spanS, lookS, firstAgeS, firstHeadingRad, firedX, firedY, straightness;

    public SuddenFaultWatch(Configuration configuration, TableSettings table, Navigator state, JetLayout layout, JetRecord[] jets, int[] onTimeUs, ThrustGauge gauge)
    {
        this.state = state;
        this.jets = jets;
        this.onTimeUs = onTimeUs;
        this.gauge = gauge;
        WakeRad = WakeFloorRad + WakeDeviations * table.HeadingNoiseRad;
        leadS = LeadRatio * Scalar.Sqrt(Scalar.Ratio(WakeRad, layout.TurnUnitRadPerS2));
        firedCycles = configuration.CyclesIn(Limits.FrameAgeUs);
        perFired = Scalar.Ratio(1f, (Real)firedCycles * layout.PushUnitMPerS2);
        x = new MissFit(state.X, shapes, configuration.PositionNoiseM, layout.PushUnitMPerS2, wraps: false);
        y = new MissFit(state.Y, shapes, configuration.PositionNoiseM, layout.PushUnitMPerS2, wraps: false);
        turn = new MissFit(state.Heading, shapes, table.HeadingNoiseRad, layout.TurnUnitRadPerS2, wraps: true);
    }

    /// <summary>Call in each cycle while it is awake or should wake. True if there is a turn to <see cref="Judge"/>.</summary>
    /// <param name="turnBias">The steady torque, in the layout's units.</param>
    public bool Follow(Real elapsedS, Real turnBias)
    {
        if (Awake)
            Advance(elapsedS);
        else
            Begin(turnBias);
        Awake = state.HasFix && !state.Rejoined && !state.Doubts && (spanS < EnoughS || shapes.Count < EnoughPoses);
        if (!Awake || !state.Corrected)
            return false;

        Real ageS = state.PoseAgeS;
        shapes.Add(spanS - ageS + firstAgeS, leadS);
        x.Add(ageS);
        y.Add(ageS);
        turn.Add(ageS);
        if (shapes.Count < LeastPoses || spanS < lookS)
            return false;

        lookS = spanS + LookS;
        shapes.Invert(spanS);
        straightness = turn.Solve();
        return Awake = turn.Miss * turn.Miss > LeastTurn * LeastTurn + turn.Variance;
    }

    /// <summary>True if a jet is convicted.</summary>
    /// <param name="dead">A bit for each jet that is taken to be dead.</param>
    /// <param name="stuck">The jet that is taken to be open all the time, or -1.</param>
    public bool Judge(Real thrustFactor, int dead, int stuck)
    {
        straightness += x.Solve() + y.Solve();
        if (straightness > MostStraightness)
            return false;

        Real perUs = Scalar.Ratio(1e-6f, spanS), work = 0;
        if (stuck >= 0)
            jets[stuck].WatchedUs = (int)(spanS * 1e6f);
        foreach (JetRecord jet in jets)
        {
            Real duty = (Real)jet.WatchedUs * perUs;
            work += duty * duty;
        }

        // Each jet of a sound vehicle has an error of its own.
        const float Floor = JetMonitor.NoiseFloor * JetMonitor.NoiseFloor;
        Real push = JetMonitor.PushErrorShare * JetMonitor.PushErrorShare * work + Floor, twist = JetMonitor.TurnErrorShare * JetMonitor.TurnErrorShare * work + Floor;
        Real turned = turn.Miss + turn.Known;
        Scalar.SinCos(firstHeadingRad + 0.4f * Scalar.WrapAngle(state.Heading.Position - firstHeadingRad), out Real sin, out Real cos);
        residual.Set(
            cos * x.Miss + sin * y.Miss,
            cos * y.Miss - sin * x.Miss,
            turn.Miss,
            Scalar.Ratio(1f, (x.Variance > y.Variance ? x.Variance : y.Variance) + push + GaugeDoubtShare * gauge.Doubt(x.Known, y.Known)),
            Scalar.Ratio(1f, turn.Variance + twist + JetMonitor.InertiaVariance * turned * turned));
        if (residual.Misfit < DeadSaving || !SingleOut(thrustFactor, perUs) || !MayConvict(dead, stuck))
            return false;
        Real sinceOnsetS = spanS + leadS + firstAgeS;
        x.Adopt(sinceOnsetS);
        y.Adopt(sinceOnsetS);
        turn.Adopt(sinceOnsetS);
        return true;
    }

    /// <summary>Finds the fault that leaves least of the misfit. True if it leaves little enough, and far less than any other.</summary>
    private bool SingleOut(Real thrustFactor, Real perUs)
    {
        UnexplainedMotion motion = residual;
        Real misfit = motion.Misfit, mostLeft = MostLeft + TurnedShare * misfit;
        Real weightedX = motion.WeightedX, weightedY = motion.WeightedY, weightedTurn = motion.WeightedTurn, pushWeight = motion.PushWeight, turnWeight = motion.TurnWeight;

        // A fault that leaves more than this is neither a suspect nor a rival.
        Real best = Scalar.Clamp(misfit, mostLeft + 2f * LeadToConvict), second = best;
        Real doubt = Scalar.Ratio(OnsetDoubtS, spanS + leadS + OnsetAgeS);
        JetRecord[] all = jets;
        for (int i = all.Length; --i >= 0;)
        {
            JetRecord jet = all[i];
            Real pushX = jet.X, pushY = jet.Y, twist = jet.Turn;
            Real along = pushX * weightedX + pushY * weightedY + twist * weightedTurn, size = pushWeight * (pushX * pushX + pushY * pushY) + turnWeight * twist * twist;

            // No duty of this jet saves more than along² / size.
            if (along * along <= (misfit - second) * size)
                continue;

            // The duty that the fault would add or take away, and the nearest to the measured one that it allows.
            Real duty = (Real)jet.WatchedUs * perUs, whole = thrustFactor * (along > 0f ? 1f - duty : -duty);
            Real fitted = whole + Scalar.Clamp(Scalar.Ratio(along, size) - whole, doubt * (whole < 0f ? -whole : whole));
            Real left = misfit - fitted * (along + along - fitted * size);
            if (left >= best)
            {
                second = left < second ? left : second;
                continue;
            }

            second = best;
            best = left;
            Suspect = i;
            Sticks = along > 0f;
        }

        return best <= mostLeft && best + straightness <= MostStraightness && misfit - best >= (Sticks ? StuckSaving : DeadSaving) && second - best >= LeadToConvict;
    }

    /// <summary>It may correct a verdict, but a second fault is left to the windows.</summary>
    private bool MayConvict(int dead, int stuck)
    {
        bool sure = spanS > SureS && straightness < -SureBend;
        if (stuck >= 0)
            return sure && !Sticks && Suspect == stuck;
        if (!Sticks)
            return dead == 0 && spanS > DeadS && !(state.Commanded && state.Heading.Rate * state.Heading.Rate > CalmRadPerS * CalmRadPerS);

        // A dead jet that was used just before the watch woke goes on showing for a while, like its opposite stuck open.
        return sure || (spanS < SureS && x.Miss * (firedX + FiredShare * x.Miss) + y.Miss * (firedY + FiredShare * y.Miss) > 0f);
    }

    private void Begin(Real turnBias)
    {
        spanS = 0;
        lookS = LeastS;
        firstAgeS = state.PoseAgeS;
        firstHeadingRad = state.Heading.Position;
        firedX = state.X.KnownOver(firedCycles) * perFired;
        firedY = state.Y.KnownOver(firedCycles) * perFired;
        shapes.Begin();
        x.Begin(gauge.TiltX);
        y.Begin(gauge.TiltY);
        turn.Begin(turnBias);
        foreach (JetRecord jet in jets)
            jet.WatchedUs = 0;
    }

    private void Advance(Real elapsedS)
    {
        spanS += elapsedS;
        x.Advance(elapsedS);
        y.Advance(elapsedS);
        turn.Advance(elapsedS);
        int[] pulses = onTimeUs;
        JetRecord[] all = jets;
        for (int i = all.Length; --i >= 0;)
            all[i].WatchedUs += pulses[i];
    }
}
