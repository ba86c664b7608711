using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>A sensor with a vehicle's faults. Without any, it gives the sensor's own poses, one a cycle.</summary>
internal sealed class SensorFaults(IEnumerable<Fault> faults, Sensor sensor, double periodS, SeededRandom random)
{
    private const double BurstSpacingS = 2e-4;

    private readonly SensorFault[] _faults = [.. faults.OfType<SensorFault>()];
    private readonly TrueState[] _burst = new TrueState[ScenarioLimits.BurstPoses];
    private int _held;
    private TrueState? _last;
    private double _gapEndS = double.NegativeInfinity;

    /// <summary>The poses that arrive in a cycle, oldest first. Call it once a cycle; they hold until the next call.</summary>
    public ReadOnlySpan<TrueState> Measure(double nowS)
    {
        var pose = sensor.Measure(nowS - ExtraLatencyS(nowS));
        var (lost, hold) = (false, false);
        foreach (var fault in _faults)
        {
            if (!fault.IsActiveAt(nowS))
                continue;

            switch (fault)
            {
                case Dropout:
                    lost = true;
                    break;
                case Gaps gaps:
                    lost |= IsInGap(gaps, nowS);
                    break;
                case Bursts bursts:
                    hold |= _held + 1 < bursts.MaxPoses && random.Uniform() < bursts.Fraction;
                    break;
                case Outliers outliers when Happens(outliers.RatePerS):
                    pose = pose with { PositionM = pose.PositionM + outliers.SizeM * random.Direction(sensor.IsPlanar) };
                    break;
                case Jump jump:
                    pose = pose with { PositionM = pose.PositionM + jump.OffsetM, HeadingRad = Math.IEEERemainder(pose.HeadingRad + jump.TurnRad, Math.Tau) };
                    break;
                case Freeze when _last is { } last:
                    pose = last with { TimeS = pose.TimeS };
                    break;
            }
        }

        if (lost)
            _held = 0;

        // When the latency grows, nothing comes until a pose is newer than the last.
        if (lost || pose.TimeS <= _last?.TimeS)
            return [];

        _last = _burst[_held++] = pose;
        return hold ? [] : Release(pose.TimeS);
    }

    /// <summary>Poses that were held back are stamped as if taken just before the newest.</summary>
    private ReadOnlySpan<TrueState> Release(double newestS)
    {
        var burst = _burst.AsSpan(0, _held);
        for (var i = 0; i < _held - 1; i++)
            burst[i] = burst[i] with { TimeS = newestS - (_held - 1 - i) * BurstSpacingS };
        _held = 0;
        return burst;
    }

    private double ExtraLatencyS(double nowS)
    {
        var extraS = 0.0;
        foreach (var fault in _faults)
        {
            if (fault is Latency latency && fault.IsActiveAt(nowS))
                extraS = Math.Max(extraS, latency.ExtraS);
        }

        return extraS;
    }

    /// <summary>A pose comes between any two gaps, so that they never join into a longer one.</summary>
    private bool IsInGap(Gaps gaps, double nowS)
    {
        if (nowS >= _gapEndS + periodS && Happens(gaps.RatePerS))
            _gapEndS = nowS + random.Uniform(0, gaps.LongestS);
        return nowS < _gapEndS;
    }

    private bool Happens(double ratePerS) => random.Uniform() < ratePerS * periodS;
}
