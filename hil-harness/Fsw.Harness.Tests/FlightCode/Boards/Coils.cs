using Fsw.Harness.Live.Boards;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Tests.FlightCode.Boards;

internal sealed record Pulse(int Valve, long StartUs, long EndUs)
{
    public long WidthUs => EndUs - StartUs;
}

/// <summary>Turns a simulated board's edges into pulses.</summary>
internal sealed class Coils(SimulatedEsp32 chip, FakeHost host) : ICoils
{
    private readonly Dictionary<int, long> _sinceUs = [];
    private readonly List<Pulse> _pulses = [];
    private long _playedUs = host.NowUs;

    /// <summary>All since the last call. One that has not ended is given up to now, and goes on from there.</summary>
    public Pulse[] Take()
    {
        chip.Play(_playedUs, _playedUs = host.NowUs, 0, this);
        Pulse[] pulses = [.. _pulses, .. _sinceUs.Select(open => new Pulse(open.Key, open.Value, _playedUs))];
        _pulses.Clear();
        _sinceUs.Clear();
        return [.. pulses.Where(pulse => pulse.WidthUs > 0)];
    }

    public void Set(int jet, bool energised, long timeUs)
    {
        if (energised)
            _sinceUs.TryAdd(jet, timeUs);
        else if (_sinceUs.Remove(jet, out var startUs))
            _pulses.Add(new(jet, startUs, timeUs));
    }
}
