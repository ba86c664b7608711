using Fsw.Harness.Model.Recordings;

namespace Fsw.Harness.Live.Poses;

/// <summary>Measures the rate, noise and gaps of one body's poses, in constant memory. Times are from the start of the survey.</summary>
internal sealed class BodySurvey(string name, long startUs)
{
    // A tracker's clock that parts from the ground's by this much in one step has been reset.
    private const double ResetS = 1;

    private readonly GapFinder _gaps = new(rateHz: null);
    private (double TimeS, MeasuredPose Pose)? _before, _last;
    private double _firstS, _lastArrivalS, _positionSquaresM2, _headingSquaresRad2;
    private long _lostInARow, _residuals;

    public string Name => name;

    public MeasuredPose? Newest => _last?.Pose;

    public long Poses { get; private set; }

    /// <summary>Frames in which it was out of sight, or its pose was bad.</summary>
    public long Lost { get; private set; }

    /// <summary>Poses whose time of capture was that of the one before.</summary>
    public long Repeated { get; private set; }

    /// <summary>Why its last frame had no pose, if it had none.</summary>
    public string? Fault { get; private set; }

    public double? RateHz => _last?.TimeS - _firstS is > 0 and var spanS ? (Poses - 1) / spanS : null;

    /// <summary>The standard deviation along one axis.</summary>
    public double? PositionNoiseM => _residuals > 0 ? Math.Sqrt(_positionSquaresM2 / (2 * _residuals)) : null;

    public double? HeadingNoiseRad => _residuals > 0 ? Math.Sqrt(_headingSquaresRad2 / _residuals) : null;

    /// <summary>Complete once <see cref="End"/> has been called.</summary>
    public long Gaps => _gaps.Count;

    /// <summary>The longest time without a pose, since its first.</summary>
    public double LongestWaitS { get; private set; }

    /// <summary>Returns the pose's time. Null if there is no pose, or if a newer one has overtaken it.</summary>
    public double? Add(Sighting sighting)
    {
        Fault = sighting.Fault;
        if (sighting.Pose is not { } pose)
        {
            (Lost, _lostInARow) = (Lost + 1, _lostInARow + 1);
            return null;
        }

        var arrivalS = (sighting.ArrivalUs - startUs) / 1e6;
        var timeS = arrivalS;
        if (_last is var (lastS, last))
        {
            var (sentStepS, arrivalStepS) = (pose.TimeS - last.TimeS, Math.Max(arrivalS - _lastArrivalS, 1e-6));
            var isSteady = sentStepS - arrivalStepS is > -ResetS and < ResetS;
            if (isSteady && sentStepS < 0)
                return null;
            Repeated += sentStepS == 0 ? 1 : 0;
            timeS = lastS + (isSteady && sentStepS >= 1e-6 ? sentStepS.Value : arrivalStepS);
            Step(lastS, timeS);
            AddResidual(timeS, pose);
        }
        else
        {
            _firstS = timeS;
        }

        (_before, _last, _lastArrivalS, _lostInARow, Poses) = (_last, (timeS, pose), arrivalS, 0, Poses + 1);
        return timeS;
    }

    /// <summary>A body that has gone and not come back has a gap too.</summary>
    public void End(long nowUs)
    {
        if (_last is var (lastS, _))
            Step(lastS, lastS + Math.Max(0, (nowUs - startUs) / 1e6 - _lastArrivalS));
        _gaps.Flush();
    }

    private void Step(double fromS, double toS)
    {
        _gaps.Step(fromS, toS, line: 0, _lostInARow);
        LongestWaitS = Math.Max(LongestWaitS, toS - fromS);
    }

    /// <summary>Compares a pose with the line between its neighbours, so that steady motion is not taken for noise.</summary>
    private void AddResidual(double timeS, MeasuredPose next)
    {
        if (_before is not var (beforeS, before) || _last is not var (middleS, middle) || (middleS - beforeS) / (timeS - beforeS) is not (> 0.2 and < 0.8 and var share))
            return;

        var variances = 1 + share * share + (1 - share) * (1 - share);
        var offM = middle.PositionM - before.PositionM - share * (next.PositionM - before.PositionM);
        var offRad = (1 - share) * Math.IEEERemainder(middle.HeadingRad - before.HeadingRad, Math.Tau) - share * Math.IEEERemainder(next.HeadingRad - middle.HeadingRad, Math.Tau);
        _positionSquaresM2 += offM.Dot(offM) / variances;
        _headingSquaresRad2 += offRad * offRad / variances;
        _residuals++;
    }
}
