using Fsw.Core.Actuation;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Safety;

/// <summary>
/// Finds a stuck jet sooner than the monitor's windows can. It sleeps until a heading misses its estimate, then fits an
/// acceleration to the poses that follow, and names a jet as soon as one fault explains that far better than any other.
/// </summary>
internal sealed class SuddenFaultWatch
{
    private const float WakeDeviations = 3.3f;
    private const float WakeFloorRad = 5e-4f;
    private const int LeastPoses = 5, EnoughPoses = 9;
    private const float LeastS = 0.45f, EnoughS = 1.8f;
    private const float LookS = 0.095f;

    // An unexplained turn of less than this, in the layout's units, is left to the windows.
    private const float LeastTurn = 0.12f;

    // In χ²: what the fault must save, the most that it may leave, and its lead over the next best.
    private const float SavingToConvict = 30, MostLeft = 9, LeadToConvict = 12;

    // The share of a fault's whole effect that must show, and the most that may.
    private const float LeastShare = 0.7f, MostShare = 1.35f;

    /// <summary>The miss of a heading that starts a watch.</summary>
    public readonly Real WakeRad;

    public bool Awake;

    /// <summary>After a verdict: the jet that is stuck.</summary>
    public int Suspect;

    private readonly Navigator state;
    private readonly JetRecord[] jets;
    private readonly int[] onTimeUs;
    private readonly ThrustGauge gauge;
    private readonly MissFit x, y, turn;
    private readonly PoseTimes times = new();
    private readonly UnexplainedMotion residual = new();
    private Real spanS, lookS, firstHeadingRad;
    private Real best, second;

    public SuddenFaultWatch(Configuration configuration, TableSettings table, Navigator state, JetLayout layout, JetRecord[] jets, int[] onTimeUs, ThrustGauge gauge)
    {
        this.state = state;
        this.jets = jets;
        this.onTimeUs = onTimeUs;
        this.gauge = gauge;
        WakeRad = WakeFloorRad + WakeDeviations * table.HeadingNoiseRad;
        x = new MissFit(state.X, configuration.PositionNoiseM, layout.PushUnitMPerS2, wraps: false);
        y = new MissFit(state.Y, configuration.PositionNoiseM, layout.PushUnitMPerS2, wraps: false);
        turn = new MissFit(state.Heading, table.HeadingNoiseRad, layout.TurnUnitRadPerS2, wraps: true);
    }

    /// <summary>Call in each cycle while it is awake or should wake. True if there is a turn to <see cref="Judge"/>.</summary>
    /// <param name="turnBias">The steady torque, in the layout's units.</param>
    public bool Follow(Real elapsedS, Real turnBias)
    {
        if (Awake)
            Advance(elapsedS);
        else
            Begin();
        Awake = state.HasFix && !state.Rejoined && !state.Doubts && (spanS < EnoughS || times.Count < EnoughPoses);
        if (!Awake || !state.Corrected)
            return false;

        Real ageS = state.PoseAgeS, timeS = spanS - ageS;
        times.Add(timeS);
        x.Add(timeS, ageS);
        y.Add(timeS, ageS);
        turn.Add(timeS, ageS);
        if (times.Count < LeastPoses || spanS < lookS || !times.Solve())
            return false;

        lookS = spanS + LookS;
        turn.Solve(times, spanS);
        Real miss = turn.Miss -= turnBias;
        return Awake = miss * miss > LeastTurn * LeastTurn + turn.Variance;
    }

    /// <summary>True if a jet is convicted.</summary>
    public bool Judge(Real thrustFactor)
    {
        x.Solve(times, spanS);
        y.Solve(times, spanS);
        int totalUs = 0;
        foreach (JetRecord jet in jets)
            totalUs += jet.WatchedUs;

        // The errors of a sound vehicle are those that the monitor allows.
        Real perS = Scalar.Ratio(1f, spanS), work = (Real)totalUs / 1e6f * perS, turned = turn.Miss + turn.Known;
        Real push = JetMonitor.PushErrorShare * work + JetMonitor.NoiseFloor, twist = JetMonitor.TurnErrorShare * work + JetMonitor.NoiseFloor;
        Real missX = x.Miss - gauge.TiltX, missY = y.Miss - gauge.TiltY;
        Scalar.SinCos(firstHeadingRad + 0.4f * Scalar.WrapAngle(state.Heading.Position - firstHeadingRad), out Real sin, out Real cos);
        residual.Set(
            cos * missX + sin * missY,
            cos * missY - sin * missX,
            turn.Miss,
            Scalar.Ratio(1f, (x.Variance > y.Variance ? x.Variance : y.Variance) + push * push + gauge.Doubt(x.Known, y.Known)),
            Scalar.Ratio(1f, turn.Variance + twist * twist + JetMonitor.InertiaVariance * turned * turned));
        if (residual.Misfit < SavingToConvict)
            return false;

        best = second = residual.Misfit;
        for (int i = 0; i < jets.Length; i++)
        {
            JetRecord jet = jets[i];
            Real along = residual.Along(jet), duty = (Real)jet.WatchedUs / 1e6f * perS;
            if (along > 0f)
                Try(i, along, thrustFactor * (1f - duty), stuck: true);
            else
                Try(i, -along, thrustFactor * duty, stuck: false);
        }

        return Suspect >= 0 && best < MostLeft && residual.Misfit - best > SavingToConvict && second - best > LeadToConvict;
    }

    /// <param name="whole">The duty that the fault would add or take away.</param>
    private void Try(int index, Real along, Real whole, bool stuck)
    {
        Real size = residual.Size(jets[index]), found = Scalar.Ratio(along, size), least = LeastShare * whole, most = MostShare * whole;
        Real fitted = found < least ? least : found > most ? most : found;
        Real left = residual.Misfit - fitted * (along + along - fitted * size);
        if (left >= best)
        {
            second = left < second ? left : second;
            return;
        }

        second = best;
        best = left;

        // A dead jet is only a rival here: it takes the windows to tell it from its opposite stuck open.
        Suspect = stuck ? index : -1;
    }

    private void Begin()
    {
        spanS = 0;
        lookS = LeastS;
        firstHeadingRad = state.Heading.Position;
        times.Begin();
        x.Begin();
        y.Begin();
        turn.Begin();
        foreach (JetRecord jet in jets)
            jet.WatchedUs = 0;
    }

    private void Advance(Real elapsedS)
    {
        spanS += elapsedS;
        x.Advance(elapsedS);
        y.Advance(elapsedS);
        turn.Advance(elapsedS);
        for (int i = jets.Length - 1; i >= 0; i--)
            jets[i].WatchedUs += onTimeUs[i];
    }
}
