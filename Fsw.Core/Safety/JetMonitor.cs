using Fsw.Core.Actuation;
using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Safety;

/// <summary>
/// Compares the motion with the valves' work about once a second, and tells the actuator how strong
/// the jets really are and which have failed. The work is spread over cycles, to keep the worst one short.
/// </summary>
internal sealed class JetMonitor
{
    /// <summary>With less of its acceleration than this left, a vehicle is crippled.</summary>
    public const float LeastLeft = 0.1f;

    // Errors of a sound vehicle, as shares of the summed duties and of the described turn.
    public const float PushErrorShare = 0.08f;
    public const float TurnErrorShare = 0.06f;
    public const float InertiaVariance = 0.2f * 0.2f;
    public const float NoiseFloor = 0.02f;
    private const float StrongestJet = 1.15f;
    private const float TurnBiasGain = 0.05f;

    // The second difference of three poses has six times the variance of one.
    private const float NoiseGain = 2.45f;
    private const float LeastThrustFactor = 0.2f;
    private const float ReversedFactor = -0.3f;
    private const int WindowsForThrustLost = 3;

    // Under a controller, the gauge takes a window only if its push is this share of the summed duties.
    private const float SteadyShare = 0.5f;
    private const float CrippledLeft = 0.25f;

    // With a jet stuck, most directions have far more thrust than the weakest, and a tilted table can need it.
    private const float StuckExcess = 1.5f;

    // A loss of gas must leave less than this share of what the likeliest dead jet leaves unexplained.
    private const float GasShare = 0.65f;

    /// <summary>Telemetry's word.</summary>
    public int Health;

    /// <summary>This cycle's <see cref="Update"/> took a long step.</summary>
    public bool Worked;

    private readonly JetSettings[] settings;
    private readonly Navigator state;
    private readonly JetActuator actuator;
    private readonly MotionWindows windows;
    private readonly ThrustGauge gauge;
    private readonly JetDiagnosis diagnosis;
    private readonly SuddenFaultWatch? watch;
    private readonly Task lastTask;
    private readonly Real perPushUnit, perTurnUnit;
    private readonly Real pushNoiseVariance, turnNoiseVariance;
    private readonly Vector described = new(), measured = new();
    private readonly UnexplainedMotion residual = new();
    private Real work, pushVariance, factorBefore;

    // A steady torque, as of a cable, and this window's miss about it. In the layout's units.
    private Real turnBias, missTurn;
    private bool suspicious;
    private Task next;
    private Status status;
    private int dead, stuck = -1;
    private Real left = 1f;
    private int feebleWindows;

    public JetMonitor(Configuration configuration, TableSettings table, Navigator state, JetActuator actuator, int[] onTimeUs)
    {
        this.state = state;
        this.actuator = actuator;
        settings = table.Jets;
        JetLayout layout = actuator.Layout;
        windows = new MotionWindows(configuration, table, state, layout.Jets, onTimeUs);
        gauge = new ThrustGauge(layout.PushUnitMPerS2);
        diagnosis = new JetDiagnosis(windows.Jets, configuration.HasAdditions);
        watch = configuration.HasAdditions ? new SuddenFaultWatch(configuration, table, state, layout, windows.Jets, onTimeUs, gauge) : null;
        lastTask = configuration.HasAdditions ? Task.GaugeY : Task.GaugeX;
        perPushUnit = Scalar.Ratio(1f, layout.PushUnitMPerS2);
        perTurnUnit = Scalar.Ratio(1f, layout.TurnUnitRadPerS2);
        Real perS2 = Scalar.Ratio(NoiseGain, windows.WindowS * windows.WindowS);
        Real push = Scalar.Clamp(perS2 * configuration.PositionNoiseM * perPushUnit, 100f), turn = Scalar.Clamp(perS2 * table.HeadingNoiseRad * perTurnUnit, 100f);
        pushNoiseVariance = push * push + NoiseFloor * NoiseFloor;
        turnNoiseVariance = turn * turn + NoiseFloor * NoiseFloor;
        Reset();
    }

    private enum Task
    {
        None,
        Sum,
        Judge,
        SeekDead,
        SeekStuck,
        GaugeX,
        GaugeY,
    }

    /// <summary>That too takes a part of the cycle.</summary>
    public bool ClosedWindow => windows.Closed;

    /// <summary>Forgets the windows and the thrust factor. A jet that has failed stays failed.</summary>
    public void Reset()
    {
        if (watch != null)
            ExcludeIfChanged();
        windows.Reset();
        gauge.Reset();
        diagnosis.Forget();
        if (watch != null)
            watch.Awake = false;
        turnBias = 0;
        next = Task.None;
        Worked = false;
        feebleWindows = 0;
        status &= ~Status.ThrustLost;
        Publish();
    }

    /// <summary>Call in each armed cycle, after navigation and before the new on-times are set.</summary>
    /// <param name="busy">This cycle has had other work, so what can wait should.</param>
    public Status Update(Real elapsedS, bool busy)
    {
        Real missRad = state.HeadingMissRad;
        busy |= Worked = watch is { } sudden && (sudden.Awake || missRad > sudden.WakeRad || missRad < -sudden.WakeRad) && Watch(sudden, elapsedS);
        if (windows.Update(elapsedS))
            BeginPair(busy);
        else if (next != Task.None && !(busy && windows.CyclesLeft > (int)lastTask - (int)next + 1))
            Step();
        return status;
    }

    private void BeginPair(bool busy)
    {
        // If the poses came unevenly, the gauge may be half way through the last pair.
        if (next == Task.GaugeY)
            GaugeY();
        next = Task.Sum;
        if (!busy && watch != null)
            Step();
    }

    /// <summary>Without the additions, the steps fall in the cycles that release 1.0 gave them.</summary>
    private void Step()
    {
        Worked = true;
        if (next == Task.Sum)
            Sum();
        else if (next == Task.Judge)
            Judge();
        else if (next == Task.SeekDead)
            SeekDead();
        else if (next == Task.SeekStuck)
            SeekStuck();
        else if (next == Task.GaugeX)
            GaugeX();
        else
            GaugeY();
    }

    /// <summary>True if this took much of the cycle.</summary>
    private bool Watch(SuddenFaultWatch sudden, Real elapsedS)
    {
        bool waking = !sudden.Awake;

        // A dead jet is excluded in the cycle after its verdict, as the two together would make a long one. A stuck one cannot wait.
        if (ExcludeIfChanged())
            return true;
        if (!sudden.Follow(elapsedS, turnBias))
            return waking || sudden.Awake;
        if (!sudden.Judge(TrustedFactor(), dead, stuck))
            return true;
        if (sudden.Sticks)
            diagnosis.ConvictOfSticking(sudden.Suspect);
        else
            diagnosis.ConvictOfDying(sudden.Suspect);
        if (diagnosis.Stuck != stuck)
            ExcludeIfChanged();
        return true;
    }

    /// <summary>Finds the described push and turn, and the measured, both in the world frame.</summary>
    private void Sum()
    {
        Real x = 0, y = 0, turn = 0, duties = 0;
        JetRecord[] jets = windows.Jets;
        if (stuck >= 0)
            jets[stuck].Duty = 1f;
        foreach (JetRecord jet in jets)
        {
            Real duty = jet.Duty;
            x += duty * jet.X;
            y += duty * jet.Y;
            turn += duty * jet.Turn;
            duties += duty;
        }

        work = duties;
        described.Set(x, y, turn);
        next = Task.Judge;
    }

    private void Judge()
    {
        Scalar.SinCos(windows.HeadingRad, out Real sin, out Real cos);
        Real x = cos * described.X - sin * described.Y, y = sin * described.X + cos * described.Y, turn = described.Z;
        described.X = x;
        described.Y = y;
        Vector acceleration = windows.Acceleration;
        measured.Set(acceleration.X * perPushUnit, acceleration.Y * perPushUnit, acceleration.Z * perTurnUnit);
        measured.LimitComponents(100f);

        Real factor = gauge.Factor;
        Real missX = measured.X - factor * x - gauge.TiltX, missY = measured.Y - factor * y - gauge.TiltY;
        missTurn = measured.Z - factor * turn - turnBias;
        pushVariance = pushNoiseVariance + PushErrorShare * PushErrorShare * work * work;

        // A wrong thrust or inertia scales the turn that happens, and cannot explain one that does not.
        Real turnVariance = turnNoiseVariance + TurnErrorShare * TurnErrorShare * work * work + (gauge.FactorVariance + InertiaVariance) * measured.Z * measured.Z;
        residual.Set(cos * missX + sin * missY, cos * missY - sin * missX, missTurn, Scalar.Ratio(1f, pushVariance + gauge.Doubt(x, y)), Scalar.Ratio(1f, turnVariance));
        next = Task.SeekDead;
    }

    private void SeekDead()
    {
        next = Task.SeekStuck;
        suspicious = diagnosis.SeekDead(residual, TrustedFactor());

        // If no jet gave anything, the gas has failed, and what was held against any one jet is void.
        if (residual.Misfit > JetDiagnosis.MaxMisfit && watch != null
            && residual.Weigh(measured.X - gauge.TiltX, measured.Y - gauge.TiltY, measured.Z - turnBias) < GasShare * diagnosis.LeftByDead)
        {
            diagnosis.Dead = 0;
            diagnosis.Forget();
            next = Task.GaugeX;
        }

        ExcludeIfChanged();

        // With no misfit the next step is too short to need a cycle.
        if (watch != null && next == Task.SeekStuck && residual.Misfit <= JetDiagnosis.MaxMisfit)
        {
            diagnosis.SuspectNoneStuck();
            next = suspicious ? Task.None : Task.GaugeX;
        }
    }

    private void SeekStuck()
    {
        Real factor = TrustedFactor();
        suspicious |= diagnosis.SeekStuck(residual, factor, StrongestJet * factor + 2f * Scalar.Sqrt(gauge.FactorVariance));
        next = suspicious ? Task.None : Task.GaugeX;
        ExcludeIfChanged();
    }

    private Real TrustedFactor() => gauge.Factor > LeastThrustFactor ? gauge.Factor : LeastThrustFactor;

    private void GaugeX()
    {
        next = Task.None;

        // Thrust that reverses within a window leaves a small push, of which a slight error of timing is a large part.
        if (state.Commanded && described.X * described.X + described.Y * described.Y < SteadyShare * SteadyShare * work * work)
            return;

        // After a misfit perhaps the supply has failed, perhaps it was only a shove: be open to news, but trust this window less.
        bool fits = residual.Misfit <= JetDiagnosis.MaxMisfit;
        gauge.Loosen(fits ? 1f : 26f);
        if (fits)
            turnBias += TurnBiasGain * missTurn;
        else
            pushVariance *= residual.Misfit / JetDiagnosis.MaxMisfit;
        factorBefore = gauge.Factor;
        gauge.Take(measured.X, described.X, pushVariance, alongX: true);
        next = Task.GaugeY;
        if (watch == null)
            GaugeY();
    }

    private void GaugeY()
    {
        next = Task.None;
        gauge.Take(measured.Y, described.Y, pushVariance, alongX: false);

        // The observer has been blaming a disturbance for what the new factor explains.
        Real explained = (factorBefore - gauge.Factor) * actuator.Layout.PushUnitMPerS2;
        state.X.Disturbance += explained * described.X;
        state.Y.Disturbance += explained * described.Y;
        feebleWindows = gauge.Factor < LeastThrustFactor && work > 0.5f ? feebleWindows + 1 : 0;
        if (feebleWindows >= WindowsForThrustLost || gauge.Factor < ReversedFactor)
            status |= Status.ThrustLost;
        Publish();
    }

    private bool ExcludeIfChanged()
    {
        if (diagnosis.Dead == dead && diagnosis.Stuck == stuck)
            return false;
        Exclude();
        return true;
    }

    private void Exclude()
    {
        // The observer has been blaming a disturbance for the fault, and the gauge may have too.
        Real unitMPerS2 = actuator.Layout.PushUnitMPerS2;
        state.X.Disturbance = gauge.TiltX * unitMPerS2;
        state.Y.Disturbance = gauge.TiltY * unitMPerS2;
        state.Heading.Disturbance = turnBias = 0;
        gauge.Loosen(50f);
        next = Task.None;
        dead = diagnosis.Dead;
        stuck = diagnosis.Stuck;
        actuator.Exclude(dead, stuck);
        windows.Reset();
        if (watch != null)
            watch.Awake = false;
        state.HeadingMissRad = 0;

        // The ground worked out what one failure leaves. What two leave is not known.
        int failures = 0;
        left = 1f;
        for (int i = 0; i < settings.Length; i++)
        {
            if (i != stuck && (dead >> i & 1) == 0)
                continue;
            failures++;
            left = i == stuck ? settings[i].LeftIfStuck : settings[i].LeftIfDead;
        }

        bool crippled = failures > 1 || left < LeastLeft;
        if (crippled)
            left = CrippledLeft;
        status = (dead != 0 ? Status.JetDead : Status.None) | (stuck >= 0 ? Status.JetStuck : Status.None) | (crippled ? Status.Crippled : Status.None);
        Publish();
    }

    private void Publish()
    {
        Real factor = gauge.Factor;
        actuator.Rate(TrustedFactor(), left, stuck >= 0 && watch != null ? StuckExcess : 1f);
        Health = dead | (stuck < 0 ? 0 : 1 << TelemetryLayout.StuckShift + stuck) | (factor > 0f ? (int)(factor * 100f + 0.5f) : 0) << TelemetryLayout.ThrustShift;
    }
}
