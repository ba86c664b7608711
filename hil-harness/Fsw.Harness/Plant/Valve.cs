using System.Runtime.InteropServices;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>One solenoid valve: turns coil edges into an opening between 0 and 1.</summary>
internal sealed class Valve(Valves spec)
{
    private const double UsPerS = 1e6;

    private readonly double _delayS = spec.DelayS;
    private readonly double _rampS = spec.RampS;
    private readonly long _minPulseUs = (long)Math.Round(spec.MinPulseS * UsPerS);

    /// <summary>When the poppet starts to move. While the coil is energised the last close is at infinity.</summary>
    private readonly List<(double OpenS, double CloseS)> _pulses = new((int)((spec.DelayS + spec.RampS) / spec.PeriodS) + 3);

    private long? _energisedAtUs;

    public bool IsIdle => _pulses.Count == 0;

    public void SetCoil(bool energised, long timeUs)
    {
        if (energised == _energisedAtUs.HasValue)
            return;

        var edgeS = timeUs / UsPerS + _delayS;
        if (energised)
            _pulses.Add((edgeS, double.PositiveInfinity));
        else if (timeUs - _energisedAtUs < _minPulseUs)
            _pulses.RemoveAt(_pulses.Count - 1);
        else
            _pulses[^1] = (_pulses[^1].OpenS, edgeS);

        _energisedAtUs = energised ? timeUs : null;
    }

    /// <summary>The first time after <paramref name="timeS"/> at which the opening jumps or bends.</summary>
    public double NextEdgeS(double timeS)
    {
        var nextS = double.PositiveInfinity;
        foreach (var (openS, closeS) in CollectionsMarshal.AsSpan(_pulses))
            nextS = Math.Min(nextS, Math.Min(NextCornerS(openS, timeS), NextCornerS(closeS, timeS)));
        return nextS;
    }

    /// <summary>The opening just after <paramref name="timeS"/>, and its rate until the next edge.</summary>
    public (double Opening, double RatePerS) OpeningAt(double timeS)
    {
        double opening = 0, ratePerS = 0;
        foreach (var (openS, closeS) in CollectionsMarshal.AsSpan(_pulses))
        {
            var (rise, fall) = (Ramp(openS, timeS), Ramp(closeS, timeS));
            opening += rise.Level - fall.Level;
            ratePerS += rise.RatePerS - fall.RatePerS;
        }

        return (opening, ratePerS);
    }

    /// <summary>The integral of the opening.</summary>
    public double OpenSeconds(double fromS, double toS)
    {
        double seconds = 0;
        foreach (var (openS, closeS) in CollectionsMarshal.AsSpan(_pulses))
            seconds += RampArea(toS - openS) - RampArea(fromS - openS) - (RampArea(toS - closeS) - RampArea(fromS - closeS));
        return seconds;
    }

    public void ForgetBefore(double timeS)
    {
        while (!IsIdle && _pulses[0].CloseS + _rampS <= timeS)
            _pulses.RemoveAt(0);
    }

    private double NextCornerS(double edgeS, double timeS) =>
        timeS < edgeS ? edgeS : timeS < edgeS + _rampS ? edgeS + _rampS : double.PositiveInfinity;

    private (double Level, double RatePerS) Ramp(double edgeS, double timeS) =>
        timeS < edgeS ? (0, 0) : timeS < edgeS + _rampS ? ((timeS - edgeS) / _rampS, 1 / _rampS) : (1, 0);

    private double RampArea(double sinceS) =>
        sinceS <= 0 ? 0 : sinceS < _rampS ? sinceS * sinceS / (2 * _rampS) : sinceS - _rampS / 2;
}
