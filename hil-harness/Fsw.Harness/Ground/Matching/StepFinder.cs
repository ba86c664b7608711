namespace Fsw.Harness.Ground.Matching;

/// <summary>What is made of a reading, from the best.</summary>
internal enum ReadingFit
{
    Fits,

    /// <summary>It is a stray, or the first of a shove. The flight computer's own gate can tell which.</summary>
    Doubtful,

    /// <summary>It must not be passed on.</summary>
    Withheld,
}

/// <summary>
/// Follows a position or a heading, and takes out the steps that no motion explains. After a push, the miss grows along
/// a line that leads back to the track. After a step it does not.
/// </summary>
/// <param name="jitter">The miss that noise can make, in m or rad.</param>
/// <param name="acceleration">What the vehicle's jets usually stay within. A step must exceed what twice that can do.</param>
/// <param name="fastestShove">In m/s or rad/s.</param>
/// <param name="isAngle">The value is a heading, in X.</param>
internal sealed class StepFinder(double jitter, double acceleration, double fastestShove, bool isAngle)
{
    /// <summary>A longer time without a reading is a gap.</summary>
    public const double GapS = 0.6;

    private const double StampErrorS = 0.05, RateMemoryS = 0.1, SettleS = 0.5;

    // A step undoes an earlier one if it leaves less than this share of itself.
    private const double UndoneShare = 0.35;

    private Vec3 _value, _rate;
    private double _intervalS, _settledS;
    private (double TimeS, Vec3 Miss, Vec3? Drift)? _suspect;

    // The largest miss that was followed. If it was the start of a fault, the step that ends the fault must be followed too.
    private Vec3 _followed;

    /// <summary>Of the last reading that was believed.</summary>
    public double TimeS { get; private set; } = double.NegativeInfinity;

    /// <summary>The readings less the truth.</summary>
    public Vec3 Offset { get; set; }

    /// <summary>When the readings first showed the latest change of <see cref="Offset"/>.</summary>
    public double SteppedS { get; private set; }

    public double Rate => _rate.Length;

    public Vec3 At(double timeS) => _value + _rate * (timeS - TimeS);

    /// <summary>How far from <see cref="At"/> a true reading may lie.</summary>
    public double GateAt(double timeS)
    {
        var spanS = timeS - TimeS;
        return jitter * (1 + spanS) + Rate * StampErrorS + acceleration * spanS * ((spanS + _intervalS) / 2 + RateMemoryS);
    }

    /// <summary>The lesser of its misses as it came and as repaired.</summary>
    public double MissOf(double timeS, Vec3 reading) => Offset == Vec3.Zero
        ? Wrapped(reading - At(timeS)).Length
        : Math.Min(Wrapped(reading - At(timeS)).Length, Wrapped(reading - Offset - At(timeS)).Length);

    /// <param name="repairs">If not, a step is followed.</param>
    public ReadingFit Take(double timeS, Vec3 reading, bool repairs)
    {
        if (double.IsInfinity(TimeS))
            return Restart(timeS, reading, Vec3.Zero);

        var (miss, gate) = (Wrapped(reading - Offset - At(timeS)), GateAt(timeS));
        if (Offset != Vec3.Zero && Wrapped(miss + Offset) is var plainMiss && plainMiss.Length < miss.Length && plainMiss.Length <= 2 * gate)
            (Offset, SteppedS, miss) = (Vec3.Zero, timeS, plainMiss);
        if (miss.Length <= gate || timeS < _settledS)
            return Follow(timeS, miss, gate, repairs);
        return _suspect is { } suspect ? Judge(timeS, miss, suspect, repairs) : Suspect(timeS, miss, repairs);
    }

    /// <summary>Goes to a reading, and keeps its rate and its offset.</summary>
    public void Leap(double timeS, Vec3 reading) => Restart(timeS, reading - Offset, _rate);

    /// <summary>Believes the readings as they come.</summary>
    public void DropOffset() => (_value, Offset) = (_value + Offset, Vec3.Zero);

    private ReadingFit Follow(double timeS, Vec3 miss, double gate, bool repairs)
    {
        var spanS = timeS - TimeS;
        if (repairs && miss.Length > (spanS > GapS ? jitter : gate / 2))
            Remember(miss);
        _value = Wrapped(At(timeS) + miss);
        _rate += miss / (spanS + RateMemoryS);
        (TimeS, _intervalS, _suspect) = (timeS, spanS, null);
        return ReadingFit.Fits;
    }

    private ReadingFit Suspect(double timeS, Vec3 miss, bool repairs)
    {
        (_suspect, SteppedS) = ((timeS, miss, null), timeS);

        // After a gap the flight computer would believe it.
        return !repairs || timeS - TimeS <= GapS ? ReadingFit.Doubtful : ReadingFit.Withheld;
    }

    private ReadingFit Judge(double timeS, Vec3 miss, (double TimeS, Vec3 Miss, Vec3? Drift) suspect, bool repairs)
    {
        var (spanS, gate, value) = (timeS - suspect.TimeS, GateAt(suspect.TimeS), At(timeS) + miss);
        var drift = Wrapped(miss - suspect.Miss) / spanS;
        var pushed = drift * (suspect.TimeS - TimeS + StampErrorS);
        var unwrapped = pushed + Wrapped(suspect.Miss - pushed);
        if (drift.Length <= 2 * fastestShove && Math.Min(new Segment(Vec3.Zero, pushed).DistanceTo(suspect.Miss), new Segment(Vec3.Zero, pushed).DistanceTo(unwrapped)) <= 2 * gate)
        {
            if (drift.Length * spanS < suspect.Miss.Length / 2 && repairs)
                Remember(suspect.Miss);
            return Restart(timeS, value, _rate + drift);
        }

        // Two strays are no step: it must stay, or go on in a straight line.
        var steadiness = jitter + Rate * StampErrorS + 2 * acceleration * spanS * (spanS + RateMemoryS);
        var stays = drift.Length * spanS <= steadiness;
        if (!stays && !((drift - suspect.Drift)?.Length * spanS <= steadiness))
        {
            _suspect = (timeS, miss, drift);
            return repairs ? ReadingFit.Withheld : ReadingFit.Doubtful;
        }

        Step(suspect.Miss, repairs, seen: suspect.TimeS - TimeS <= GapS, ref value);
        (_value, _rate, TimeS, _intervalS, _suspect) = (Wrapped(value), stays ? _rate : _rate + drift, timeS, spanS, null);
        return ReadingFit.Fits;
    }

    private void Step(Vec3 step, bool repairs, bool seen, ref Vec3 value)
    {
        if (Undoes(step, Offset))
        {
            (value, Offset) = (value + Offset, Vec3.Zero);
        }
        else if (Undoes(step, _followed))
        {
            _followed = Vec3.Zero;
        }
        else if (repairs)
        {
            (value, Offset) = (value - step, Wrapped(Offset + step));
        }
        else
        {
            (value, Offset) = (value + Offset, Vec3.Zero);
            _followed = seen ? step : _followed;
        }
    }

    private bool Undoes(Vec3 step, Vec3 earlier) => Wrapped(step + earlier).Length < UndoneShare * step.Length;

    private void Remember(Vec3 miss) => _followed = Undoes(miss, _followed) ? Vec3.Zero : miss.Length > _followed.Length ? miss : _followed;

    private ReadingFit Restart(double timeS, Vec3 value, Vec3 rate)
    {
        (_value, _rate, TimeS, _intervalS, _settledS, _suspect) = (Wrapped(value), rate, timeS, 0, timeS + SettleS, null);
        return ReadingFit.Fits;
    }

    private Vec3 Wrapped(Vec3 value) => isAngle && Math.Abs(value.X) > Math.PI ? new(Math.IEEERemainder(value.X, Math.Tau), 0) : value;
}
