using Fsw.Harness.Analysis.Identification.Input;

namespace Fsw.Harness.Analysis.Identification.Fitting;

/// <summary>
/// A Kalman filter for uniform motion under random pushes, run on many series of one axis at once. Its innovations are
/// independent, and independent of the commands so far, so least squares on them is not misled by the control loop.
/// </summary>
internal sealed class Whitener(int series, int axis, AxisNoise noise)
{
    private readonly double[] _positions = new double[series];
    private readonly double[] _rates = new double[series];

    // The covariance, in variances of a measurement at rest.
    private double _pp, _pr, _rr;
    private double _timeS;
    private int _taken;

    /// <summary>Of the last innovation before it was scaled, in variances of a measurement at rest.</summary>
    public double Variance { get; private set; }

    /// <summary>What <see cref="Take"/> would make of the first series' value. Zero while the filter starts.</summary>
    public double Surprise(PoseSample at, double value) =>
        _taken < 2 ? 0 : (value - _positions[0] - _rates[0] * (at.TimeS - _timeS)) / Math.Sqrt(VarianceOf(at) + PositionVarianceAfter(at.TimeS - _timeS));

    /// <summary>Replaces each value by its innovation, scaled to the variance of a measurement.</summary>
    /// <returns>False for the first two, which only start the filter.</returns>
    public bool Take(PoseSample at, Span<double> values)
    {
        var (stepS, own) = (at.TimeS - _timeS, VarianceOf(at));
        _timeS = at.TimeS;
        if (_taken++ < 2)
        {
            for (var i = 0; i < series; i++)
                (_positions[i], _rates[i]) = (values[i], (values[i] - _positions[i]) / stepS);
            (_pp, _pr, _rr) = (own, own / stepS, (_pp + own) / (stepS * stepS) + noise.PushRatioPerS3 * stepS / 3);
            return false;
        }

        var (pp, pr) = (PositionVarianceAfter(stepS), _pr + stepS * (_rr + noise.PushRatioPerS3 * stepS / 2));
        Variance = own + pp;
        var (positionGain, rateGain) = (pp / Variance, pr / Variance);
        (_pp, _pr, _rr) = (own * positionGain, own * rateGain, _rr + noise.PushRatioPerS3 * stepS - pr * pr / Variance);
        var scale = 1 / Math.Sqrt(Variance);
        for (var i = 0; i < series; i++)
        {
            var predicted = _positions[i] + _rates[i] * stepS;
            var innovation = values[i] - predicted;
            (_positions[i], _rates[i], values[i]) = (predicted + positionGain * innovation, _rates[i] + rateGain * innovation, innovation * scale);
        }

        return true;
    }

    private double VarianceOf(PoseSample fix) => 1 + Math.Pow(Noise.Part(fix.Rate, axis) / noise.JitterRate, 2);

    private double PositionVarianceAfter(double stepS) => _pp + stepS * (2 * _pr + stepS * (_rr + noise.PushRatioPerS3 * stepS / 3));
}
