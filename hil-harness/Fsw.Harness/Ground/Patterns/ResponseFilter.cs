using Fsw.Harness.Model.Samples;
using MathNet.Numerics.LinearAlgebra;

namespace Fsw.Harness.Ground.Patterns;

/// <summary>
/// A Kalman filter that learns, pose by pose, what each jet does to the tracked body, assuming nothing of it. Thrust is turned by
/// the measured heading, so all is linear, and what it learns holds in the tracker's frame however wrong that frame is.
/// </summary>
internal sealed class ResponseFilter
{
    // Where each quantity stands in the state. The drift is a steady acceleration, as from a tilt. The lag is how much later than stamped the jets seem to act.
    public const int Position = 0, Velocity = 2, Drift = 4, Heading = 6, TurnRate = 7, Offset = 8, Lag = 10, Effects = 11;

    private const double UnknownEffect = 6, UnknownOffsetM = 0.1, UnknownLagS = 0.05, UnknownDriftMPerS2 = 5e-3;

    // What hoses, draughts and an uneven table add in a second.
    private const double WanderMPerS = 2e-4, WanderRadPerS = 6e-4;

    // One pulse differs from the next by this share, and a stamp is off by this time.
    private const double PulseSpread = 0.02, StampJitterS = 0.003;
    private const double GateDeviations = 10;

    private readonly JetScale _scale;
    private readonly BurstTiming _timing;
    private readonly double _noiseM, _noiseRad;
    private readonly double[] _state;
    private readonly double[][] _covariance;
    private readonly List<CoilPulse> _pulses = [];
    private double _headingRad;

    public ResponseFilter(JetScale scale, BurstTiming timing, TrueState first, double noiseM, double noiseRad)
    {
        (_scale, _timing, _noiseM, _noiseRad, TimeS, _headingRad) = (scale, timing, noiseM, noiseRad, first.TimeS, first.HeadingRad);
        _state = new double[Effects + 3 * scale.Jets];
        (_state[Position], _state[Position + 1], _state[Heading]) = (first.PositionM.X, first.PositionM.Y, first.HeadingRad);
        double[] deviations = [1, 1, 0.1, 0.1, UnknownDriftMPerS2, UnknownDriftMPerS2, 1, 0.3, UnknownOffsetM, UnknownOffsetM, UnknownLagS, .. Enumerable.Repeat(UnknownEffect, 3 * scale.Jets)];
        _covariance = [.. deviations.Select((deviation, row) => deviations.Select((_, column) => row == column ? deviation * deviation : 0).ToArray())];
    }

    /// <summary>Of the last pose that was believed.</summary>
    public double TimeS { get; private set; }

    public Vector<double> State => CreateVector.DenseOfArray(_state);

    public Matrix<double> Covariance => CreateMatrix.DenseOfRowArrays(_covariance);

    public IReadOnlyList<CoilPulse> Pulses => _pulses;

    /// <summary>Give each pulse before any pose that is later than its start.</summary>
    public void Add(IEnumerable<CoilPulse> pulses) => _pulses.AddRange(pulses);

    /// <summary>A pose that is far from all that the jets could have done is left out. True if it was believed.</summary>
    public bool Add(TrueState pose)
    {
        if (pose.TimeS <= TimeS)
            return false;

        var (state, covariance) = ((double[])_state.Clone(), _covariance.Select(row => (double[])row.Clone()).ToArray());
        var headingRad = _headingRad + Math.IEEERemainder(pose.HeadingRad - _headingRad, Math.Tau);
        Predict(state, covariance, pose.TimeS, (headingRad + _headingRad) / 2);

        var (sin, cos) = Math.SinCos(headingRad);
        var (vx, vy, rate) = (state[Velocity], state[Velocity + 1], state[TurnRate]);
        if (!Correct(state, covariance, pose.PositionM.X, _noiseM, vx, (Position, 1), (Offset, cos), (Offset + 1, -sin))
            || !Correct(state, covariance, pose.PositionM.Y, _noiseM, vy, (Position + 1, 1), (Offset, sin), (Offset + 1, cos))
            || !Correct(state, covariance, headingRad, _noiseRad, rate, (Heading, 1)))
        {
            return false;
        }

        state.CopyTo(_state, 0);
        covariance.CopyTo(_covariance, 0);
        (TimeS, _headingRad) = (pose.TimeS, headingRad);
        return true;
    }

    /// <summary>Carries a state of this filter's form on to a later time, through the pulses that are still to act.</summary>
    public double[] Forecast(Vector<double> state, double toS)
    {
        var later = state.ToArray();
        Advance(later, toS, Kicks(toS), _headingRad);
        return later;
    }

    private static bool Correct(double[] state, double[][] covariance, double measured, double noise, double rate, params (int Index, double Weight)[] seen)
    {
        // The lag's weight is a rate that is not yet known at the start, so it waits until the motion is.
        seen = [.. seen, (Lag, covariance[Velocity][Velocity] < 1e-4 ? -rate : 0)];
        var shared = Array.ConvertAll(covariance, row => seen.Sum(part => row[part.Index] * part.Weight));
        var variance = seen.Sum(part => shared[part.Index] * part.Weight) + noise * noise + Math.Pow(StampJitterS * rate, 2);
        var surprise = measured - seen.Sum(part => state[part.Index] * part.Weight);
        if (!(surprise * surprise <= GateDeviations * GateDeviations * variance))
            return false;

        for (var row = 0; row < state.Length; row++)
        {
            var gain = shared[row] / variance;
            state[row] += gain * surprise;
            for (var column = 0; column < state.Length; column++)
                covariance[row][column] -= gain * shared[column];
        }

        return true;
    }

    /// <summary>For each pulse that acts between the last pose and a time: its jet, for how long, and how long before that time.</summary>
    private (int Jet, double OpenS, double AgoS)[] Kicks(double toS) =>
    [
        .. from pulse in _pulses
           let fromS = Math.Max(pulse.FromS + _timing.LagS, TimeS)
           let untilS = Math.Min(pulse.ToS + _timing.LagS, toS)
           where untilS > fromS
           select (pulse.Jet, untilS - fromS, toS - (fromS + untilS) / 2),
    ];

    private void Predict(double[] state, double[][] covariance, double toS, double headingRad)
    {
        var kicks = Kicks(toS);
        Advance(state, toS, kicks, headingRad);

        // F P Fᵀ: the step is applied to each row, and then to each row of the transpose.
        Array.ForEach(covariance, row => Advance(row, toS, kicks, headingRad));
        for (var row = 0; row < state.Length; row++)
        {
            for (var column = 0; column < row; column++)
                (covariance[row][column], covariance[column][row]) = (covariance[column][row], covariance[row][column]);
        }

        Array.ForEach(covariance, row => Advance(row, toS, kicks, headingRad));
        var unevenS2 = PulseSpread * PulseSpread * kicks.Sum(kick => kick.OpenS) * _timing.PeriodS;
        var wander = WanderMPerS * WanderMPerS * (toS - TimeS) + unevenS2 * _scale.PushMPerS2 * _scale.PushMPerS2;
        covariance[Velocity][Velocity] += wander;
        covariance[Velocity + 1][Velocity + 1] += wander;
        covariance[TurnRate][TurnRate] += WanderRadPerS * WanderRadPerS * (toS - TimeS) + unevenS2 * _scale.TurnRadPerS2 * _scale.TurnRadPerS2;
    }

    private void Advance(double[] state, double toS, (int Jet, double OpenS, double AgoS)[] kicks, double headingRad)
    {
        var stepS = toS - TimeS;
        for (var axis = 0; axis < 2; axis++)
        {
            state[Position + axis] += (state[Velocity + axis] + state[Drift + axis] * stepS / 2) * stepS;
            state[Velocity + axis] += state[Drift + axis] * stepS;
        }

        state[Heading] += state[TurnRate] * stepS;
        foreach (var (jet, openS, agoS) in kicks)
        {
            var at = Effects + 3 * jet;
            var (push, turn) = (new Vec3(state[at], state[at + 1]).RotatedAboutZ(headingRad) * (_scale.PushMPerS2 * openS), state[at + 2] * _scale.TurnRadPerS2 * openS);
            (state[Velocity], state[Velocity + 1], state[TurnRate]) = (state[Velocity] + push.X, state[Velocity + 1] + push.Y, state[TurnRate] + turn);
            (state[Position], state[Position + 1], state[Heading]) = (state[Position] + push.X * agoS, state[Position + 1] + push.Y * agoS, state[Heading] + turn * agoS);
        }
    }
}
