using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>
/// The recent intervals of a flight, each kept as its start state and input. A plant integrates one
/// again to find a past state, which is then as accurate as the present one.
/// </summary>
internal sealed class RecentIntervals<TInterval>
    where TInterval : struct
{
    /// <summary>Callers compute times in their own way, so the ends of the span allow for rounding.</summary>
    private const double SlackS = 1e-6;

    private readonly double _spanS;
    private (double StartS, TInterval Interval)[] _ring;
    private int _next;
    private int _count;
    private double _endS;

    /// <param name="intervalsPerPeriod">The most that is expected. Beyond it the history grows.</param>
    public RecentIntervals(Scenario scenario, int intervalsPerPeriod)
    {
        _spanS = scenario.LongestLatencyS + 2 * scenario.PeriodS + SlackS;
        _ring = new (double, TInterval)[((int)(_spanS / scenario.PeriodS) + 2) * intervalsPerPeriod];
    }

    public void Add(double startS, double endS, in TInterval interval)
    {
        _endS = endS;
        if (_count == _ring.Length && _ring[IndexOf(age: _count - 2)].StartS > endS - _spanS)
            Grow();

        _ring[_next] = (startS, interval);
        _next = _next + 1 == _ring.Length ? 0 : _next + 1;
        _count = Math.Min(_count + 1, _ring.Length);
    }

    /// <summary>The interval that holds a time. False before the flight began.</summary>
    public bool TryFind(double timeS, out TInterval interval)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(timeS, _endS + SlackS);
        interval = default;
        if (timeS <= 0 || _count == 0)
            return false;

        for (var age = 0; age < _count; age++)
        {
            ref readonly var entry = ref _ring[IndexOf(age)];
            if (entry.StartS <= timeS)
            {
                interval = entry.Interval;
                return true;
            }
        }

        throw new ArgumentOutOfRangeException(nameof(timeS), timeS, "The plant keeps only the latency and two periods.");
    }

    private int IndexOf(int age) => age < _next ? _next - 1 - age : _next - 1 - age + _ring.Length;

    private void Grow()
    {
        _ring = [.. _ring[_next..], .. _ring[.._next], .. new (double, TInterval)[_count]];
        _next = _count;
    }
}
