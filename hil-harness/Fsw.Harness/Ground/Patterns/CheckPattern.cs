using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using static Fsw.Harness.Ground.Patterns.ResponseFilter;

namespace Fsw.Harness.Ground.Patterns;

/// <summary>What a pattern must know of its vehicle's flight.</summary>
/// <param name="MarginM">The least that the safety filter keeps.</param>
/// <param name="RoomM">How far the vehicle may move without touching anything.</param>
/// <param name="Calibrates">The markers are to be measured, so errors of theirs are no fault.</param>
internal sealed record PatternSetting(VehicleModel Model, int PeriodUs, Sensing Sensing, double MarginM, double RoomM, bool Calibrates)
{
    /// <summary>The long pattern is flown, which measures the markers closely. A calibration does that, and so does the check before a docking.</summary>
    public bool IsLong { get; init; } = Calibrates;
}

/// <summary>
/// Proves a real vehicle's frame and wiring with small bursts of its jets. First each jet fires alone, so gently that no mistake
/// can add up to a dangerous speed. Only then does it steer by the poses: it turns out and back, or else it stops. It does no I/O.
/// </summary>
internal sealed class CheckPattern
{
    public const double RoomNeededM = 0.05, LongestCheckS = 14;

    // The speed and turn rate that the first bursts stay under, even if they all add up.
    private const double BlindMPerS = 0.0085, BlindRadPerS = 0.2;
    private const double TurnRad = 0.4, TurnRadPerS = 0.2, HoldMPerS = 0.002;

    // It rocks to and fro while it turns, as the first bursts are too weak to show the direction of a push well.
    private const double RockingMPerS = 0.003, RockingS = 2.4;
    private const double RestMPerS = 0.001, RestRadPerS = 0.01, RestRad = 0.05;
    private const double StoppingS = 4, MaxPoseGapS = 1.5;

    // Of a wrong velocity or position, the share that each burst or second mends.
    private const double Gain = 0.8, HoldPerS = 0.3;

    // The long pattern turns this far each way, and kicks with single jets meanwhile.
    private const double SweepRad = 2.6, SweepRadPerS = 0.28, SweepS = 48, KickMPerS = 0.02, FullRoomM = 0.3;

    private readonly PatternSetting _setting;
    private readonly JetScale _scale;
    private readonly BurstTiming _timing;
    private readonly BurstSteering _steering;
    private readonly ResponseFilter _filter;
    private readonly StraySieve _waiting;
    private readonly List<TrueState> _poses = [];
    private readonly double _startS, _probeOpenS, _probeGapS, _noiseRad;
    private Queue<int[]> _probes = new();
    private Leg _leg = Leg.Probing;
    private int _rounds, _bursts;
    private double _dueS, _actedS, _legS, _turnedS;
    private (double Least, double Most) _tiltRad = (double.MaxValue, 0);
    private (Vec3 PositionM, double HeadingRad) _home;

    /// <param name="recent">At least three poses of the last second or two. These and all later ones are of the centre of mass, by the vehicle file.</param>
    public CheckPattern(PatternSetting setting, IReadOnlyList<TrueState> recent, double nowS)
    {
        (_setting, _startS, _scale, _timing) = (setting, nowS, new(setting.Model), new(setting.Model.Valves, setting.PeriodUs));
        _steering = new(_scale, _timing);
        var noiseM = Math.Max(Math.Max(Noise(recent, (a, b) => a.PositionM.X - b.PositionM.X), Noise(recent, (a, b) => a.PositionM.Y - b.PositionM.Y)), Math.Max(setting.Sensing.PositionNoiseM / 2, 5e-5));
        _noiseRad = Math.Max(Noise(recent, (a, b) => Math.IEEERemainder(a.HeadingRad - b.HeadingRad, Math.Tau)), Math.Max(setting.Sensing.HeadingNoiseRad / 2, 2e-4));
        _filter = new(_scale, _timing, recent[0], noiseM, _noiseRad);
        _waiting = new(noiseM, _noiseRad);
        foreach (var pose in recent)
            _waiting.Add(pose);

        // Few poses need longer to show a small change of velocity.
        _probeGapS = Math.Clamp(0.55 * Math.Cbrt(10 * (recent[^1].TimeS - recent[0].TimeS) / (recent.Count - 1)), 0.3, 0.6);
        var mostPushes = Enumerable.Range(0, 72).Max(step => _scale.Described.Sum(jet => Math.Max(0, (jet with { Z = 0 }).Direction.RotatedAboutZ(step * Math.Tau / 72).X)));
        _probeOpenS = Math.Min(BlindMPerS / (mostPushes * _scale.PushMPerS2), BlindRadPerS / (_scale.Described.Sum(jet => Math.Abs(jet.Z)) / 2 * _scale.TurnRadPerS2));
    }

    private enum Leg
    {
        Probing,
        TurningOut,
        TurningBack,
        Sweeping,
        Stopping,
        Holding,
        Ended,
    }

    /// <summary>It has its result. A sound vehicle is still held in place for as long as bursts are asked for.</summary>
    public bool IsDone => _leg is Leg.Holding or Leg.Ended;

    public FrameFault? Fault { get; private set; }

    /// <summary>How far the tracked point may still be from where the vehicle file puts it: the estimate, and three deviations.</summary>
    public double OffsetBoundM => Uncertain.BoundOf(OffsetM);

    /// <summary>How far the tracked point was found to be from there.</summary>
    public Uncertain OffsetM { get; private set; }

    /// <summary>How far the markers were found to be turned.</summary>
    public Uncertain MarkerTurnRad { get; private set; }

    public IReadOnlyList<TrueState> Poses => _poses;

    public IReadOnlyList<CoilPulse> Pulses => _filter.Pulses;

    /// <param name="tiltRad">From the body's up axis to the world's, if the tracker says.</param>
    public void Add(TrueState pose, double? tiltRad)
    {
        _waiting.Add(pose);
        if (tiltRad is { } tilt)
            _tiltRad = (Math.Min(_tiltRad.Least, tilt), Math.Max(_tiltRad.Most, tilt));
    }

    /// <summary>The board has taken the last burst, in the cycle at this time.</summary>
    public void Fired(int[] burstUs, double cycleS)
    {
        if (_probes.TryPeek(out var probe) && probe == burstUs)
            _probes.Dequeue();
        _filter.Add(_timing.Pulses(burstUs, cycleS));
        var firingS = _timing.CyclesOf(burstUs) * _timing.PeriodS;
        _actedS = firingS > 0 ? _filter.Pulses[^1].ToS + _timing.LagS : _actedS;

        // The next burst must just miss the last cycle of this one, whose rest it would replace.
        _dueS = cycleS + (_leg == Leg.Probing ? Math.Max(firingS, _probeGapS) : firingS) - 0.75 * _timing.PeriodS;
        _bursts += firingS > 0 && _leg != Leg.Probing ? 1 : 0;
    }

    /// <summary>Call it often while no burst is on its way. Gives each jet's open time in µs, or null if none is due.</summary>
    public int[]? Next(double nowS)
    {
        while (_waiting.Take() is { } pose)
        {
            if (_filter.Add(pose))
                _poses.Add(pose);
        }

        if (_leg != Leg.Ended && nowS - _setting.Sensing.LatencyS - _filter.TimeS > MaxPoseGapS)
            End(new("its poses stopped or jumped during the check. Keep its markers in view, and let nothing touch it"));
        if (_leg == Leg.Ended || nowS < _dueS)
            return null;
        _dueS = nowS + 0.9 * _timing.PeriodS;
        return _leg == Leg.Probing ? Probe(nowS) : Steer(nowS);
    }

    /// <summary>The standard deviation, from the median of the second differences, which steady motion and a few stray poses do not change.</summary>
    private static double Noise(IReadOnlyList<TrueState> poses, Func<TrueState, TrueState, double> change) =>
        MathNet.Numerics.Statistics.Statistics.Median(Enumerable.Range(2, poses.Count - 2).Select(i => Math.Abs(change(poses[i], poses[i - 1]) - change(poses[i - 1], poses[i - 2])))) / (0.6745 * Math.Sqrt(6));

    private int[]? Probe(double nowS)
    {
        if (_probes.Count == 0 && _rounds > 0)
        {
            if (_filter.TimeS < _actedS + _probeGapS)
                return null;

            var fit = new ResponseFit(_scale, _filter);
            var mayRepeat = nowS - _startS < LongestCheckS / 2 && _rounds < 2;
            if ((FrameDiagnosis.OfFrame(fit, _setting.Model, TiltChangeRad) ?? (FrameDiagnosis.IsClear(fit) || mayRepeat ? null : FrameDiagnosis.OfUnclear(fit, _setting.Model, TiltChangeRad))) is { } fault)
                return Stop(fault, nowS);
            if (FrameDiagnosis.IsClear(fit))
            {
                var state = _filter.Forecast(fit.IfSound().State, nowS);
                _home = (new(state[Position], state[Position + 1]), state[Heading]);
                Enter(Leg.TurningOut, _turnedS = nowS);
                return Steer(nowS);
            }
        }

        // What a mistake left of the first round adds to the second, so that one ends as soon as a mistake is plain.
        if (_rounds > 1 && FrameDiagnosis.OfFrame(new(_scale, _filter), _setting.Model, TiltChangeRad) is { } early)
            return Stop(early, nowS);
        if (_probes.Count == 0)
            (_probes, _rounds) = (new(_steering.EachJetInTurn(_probeOpenS)), _rounds + 1);
        return _probes.Peek();
    }

    private double TiltChangeRad => _tiltRad.Most - _tiltRad.Least is var changeRad && changeRad > 2 * (_poses.Max(HeadingFromFirst) - _poses.Min(HeadingFromFirst)) + _noiseRad ? changeRad : 0;

    private double HeadingFromFirst(TrueState pose) => Math.IEEERemainder(pose.HeadingRad - _poses[0].HeadingRad, Math.Tau);

    private int[]? Steer(double nowS)
    {
        var fit = new ResponseFit(_scale, _filter);
        if (Fault is not null)
            return Brake(fit, nowS);
        if (!IsDone && FrameDiagnosis.OfFrame(fit, _setting.Model, TiltChangeRad) is { } fault)
            return Stop(fault, nowS);

        var (sound, covariance) = fit.IfSound();
        var state = _filter.Forecast(sound, ActsAtS(nowS));
        var (awayM, turnedRad) = (new Vec3(state[Position], state[Position + 1]) - _home.PositionM, state[Heading] - _home.HeadingRad);
        if (awayM.Length > Math.Max(_setting.RoomM / 2, RoomNeededM))
            return Stop(new("it could not be held in place. Check the gas, and that the table is level"), nowS);

        var (sinceS, leftS) = (nowS - _legS, LongestCheckS - (nowS - _startS));
        var isHome = Math.Abs(turnedRad) < RestRad && Math.Abs(state[TurnRate]) < 2 * RestRadPerS;
        if (_leg == Leg.TurningOut && (turnedRad > TurnRad - RestRad || leftS < sinceS + 2))
            Enter(_setting.IsLong ? Leg.Sweeping : Leg.TurningBack, nowS);
        else if (_leg == Leg.Sweeping && sinceS > SweepS)
            Enter(Leg.TurningBack, nowS);
        else if (_leg == Leg.TurningBack && _filter.TimeS > _legS + 1 && (isHome || (_setting.IsLong ? sinceS > LongestCheckS : leftS < 1)))
            Judge(fit, new(sound[Offset], sound[Offset + 1]), Math.Sqrt(Math.Max(covariance[Offset, Offset], covariance[Offset + 1, Offset + 1])), nowS);

        var wantedRadPerS = _leg switch
        {
            Leg.TurningOut => TurnRadPerS,
            Leg.Sweeping => Math.Clamp(SweepRad * Math.Sin(Math.Tau * (nowS - _legS) / SweepS) - turnedRad, -SweepRadPerS, SweepRadPerS),
            _ => Math.Clamp(-turnedRad / (ActsAtS(nowS) - nowS + 2 * _timing.PeriodS), -TurnRadPerS, TurnRadPerS),
        };
        var wantedMPerS = -awayM.Direction * Math.Min(HoldPerS * awayM.Length, HoldMPerS * (_leg == Leg.Sweeping ? 4 : 1));
        if (_leg == Leg.TurningOut || (_leg == Leg.TurningBack && turnedRad > TurnRad / 2))
            wantedMPerS = (wantedMPerS + new Vec3(Math.Sign(Math.Cos(Math.Tau * (nowS - _turnedS) / RockingS)) * RockingMPerS, 0)).Direction * RockingMPerS;
        return _leg == Leg.Sweeping && _bursts % 3 == 0 ? Kick()
            : Towards(state, BurstSteering.EffectsIn(sound), wantedMPerS, wantedRadPerS, _probeOpenS * Math.Min(1 + _bursts / 2.0, _leg == Leg.Sweeping ? 8 : 4));
    }

    /// <summary>One jet alone and hard, which tells its own thrust and the lag. The steering then takes the push back.</summary>
    private int[] Kick()
    {
        var openUs = _timing.Firable(KickMPerS * Math.Min(1, _setting.RoomM / FullRoomM) / _scale.PushMPerS2);
        return [.. Enumerable.Range(0, _scale.Jets).Select(jet => jet == _bursts / 3 % _scale.Jets ? Math.Max(openUs, _timing.MinPulseUs) : 0)];
    }

    private void Judge(ResponseFit fit, Vec3 offsetM, double deviationM, double nowS)
    {
        var turnRad = fit.PushAngleRad(ofTheJets: true);
        (OffsetM, MarkerTurnRad) = (new(offsetM.Length, deviationM), turnRad with { Value = Math.IEEERemainder(turnRad.Value, Math.Tau) });
        Fault = _setting.Calibrates ? null : FrameDiagnosis.OfMarkerTurn(fit, _setting.Model) ?? FrameDiagnosis.OfMarkerOffset(offsetM, deviationM, _setting.MarginM, _setting.Model);
        Enter(Fault is null ? Leg.Holding : Leg.Stopping, nowS);
    }

    /// <summary>By what each jet was seen to do. Where the poses tell nothing, the jets are taken as described, and what they gave is taken back.</summary>
    private int[]? Brake(ResponseFit fit, double nowS)
    {
        // A frame that hardly shows one direction would have it push on and on that way.
        var showsBothAxes = fit.Rewiring is not null || Math.Abs(fit.Push.Value - fit.MirroredPush.Value) > 0.5 * (fit.Push.Value + fit.MirroredPush.Value);
        var (byPosition, byHeading) = (Fault!.PositionServes && showsBothAxes, Fault.HeadingServes);
        var state = _filter.Forecast(fit.IfExplained(), ActsAtS(nowS));
        var given = Pulses.Aggregate(Vec3.Zero, (sum, pulse) => sum + _scale.Described[pulse.Jet] * (pulse.ToS - pulse.FromS));
        if (!byPosition)
            (state[Velocity], state[Velocity + 1], _) = given.RotatedAboutZ(state[Heading]) * _scale.PushMPerS2;
        if (!byHeading)
            state[TurnRate] = given.Z * _scale.TurnRadPerS2;

        var isAtRest = double.Hypot(state[Velocity], state[Velocity + 1]) < RestMPerS && Math.Abs(state[TurnRate]) < RestRadPerS;
        var isOver = isAtRest || nowS - _legS > StoppingS || (!_setting.IsLong && nowS - _startS > LongestCheckS);
        if (nowS > _actedS && isOver)
            End(Fault);
        Vec3[] effects = [.. BurstSteering.EffectsIn(state).Zip(_scale.Described, (seen, described) => (byPosition ? seen : described) with { Z = (byHeading ? seen : described).Z })];
        return isOver ? null : Towards(state, effects, Vec3.Zero, 0, _probeOpenS);
    }

    private int[]? Towards(double[] state, Vec3[] effects, Vec3 velocityMPerS, double turnRadPerS, double mostOpenS)
    {
        var changeMPerS = (velocityMPerS - new Vec3(state[Velocity], state[Velocity + 1])).RotatedAboutZ(-state[Heading]);
        var burst = _steering.Burst(effects, Gain * changeMPerS, Gain * (turnRadPerS - state[TurnRate]), mostOpenS);
        return burst.Max() > 0 ? burst : null;
    }

    /// <summary>When a burst that is sent now will have acted, near enough.</summary>
    private double ActsAtS(double nowS) => Math.Max(nowS + 2.5 * _timing.PeriodS + _timing.LagS, _actedS);

    private int[]? Stop(FrameFault fault, double nowS)
    {
        Fault = fault;
        Enter(Leg.Stopping, nowS);
        return Steer(nowS);
    }

    private void Enter(Leg leg, double nowS) => (_leg, _legS) = (leg, nowS);

    private void End(FrameFault fault) => (Fault, _leg) = (Fault ?? fault, Leg.Ended);
}
