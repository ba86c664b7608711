using System.Device.Gpio;
using Fsw.Board.Pins;
using Fsw.Board.Setup;
using Fsw.Board.Valves;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Live.Boards;

/// <summary>
/// An ESP32's outputs and the circuit of docs/firmware.md: a coil is energised while its pin and the enable
/// line are high, and the heartbeat is recent. Outputs run on whether or not anything writes to them.
/// </summary>
internal sealed class SimulatedEsp32 : IDisposable
{
    /// <summary>Edges that are not played within this time are forgotten.</summary>
    public const long MemoryUs = 10_000_000;

    private readonly Lock _gate = new();
    private readonly PinMap _map;
    private readonly Func<long> _clockUs;
    private readonly GpioController _controller;
    private readonly Queue<(long TimeUs, int Valve, bool Energised)> _edges = [];
    private readonly bool[] _energised, _beforeEdges;
    private long _nowUs, _cutOffAtUs = long.MinValue;

    public SimulatedEsp32(PinMap map, Func<long> clockUs)
    {
        _map = map;
        _clockUs = clockUs;
        _energised = new bool[map.Valves.Length];
        _beforeEdges = new bool[map.Valves.Length];
        Gpio = new(map.Chip, Change);
        Pwm = new(map.Chip, Change);
        _controller = new(Gpio);
        Pins = new GpioPins(_controller, Pwm.Create);
    }

    public IPins Pins { get; }

    public SimulatedGpio Gpio { get; }

    public SimulatedPwm Pwm { get; }

    public int EdgesHeld => _edges.Count;

    /// <summary>Gives each coil's level at <paramref name="fromUs"/> and its edges up to <paramref name="toUs"/>, and forgets them.</summary>
    public void Play(long fromUs, long toUs, long zeroUs, ICoils coils)
    {
        lock (_gate)
        {
            RunUntil(_clockUs());
            ForgetBefore(fromUs + 1);
            for (var valve = 0; valve < _beforeEdges.Length; valve++)
                coils.Set(valve, _beforeEdges[valve], fromUs - zeroUs);

            while (_edges.TryPeek(out var edge) && edge.TimeUs < toUs)
            {
                _beforeEdges[edge.Valve] = _edges.Dequeue().Energised;
                coils.Set(edge.Valve, edge.Energised, edge.TimeUs - zeroUs);
            }
        }
    }

    public void Dispose() => _controller.Dispose();

    /// <summary>Brings the outputs up to now, and then lets the firmware change them.</summary>
    private void Change(Action<long> change)
    {
        lock (_gate)
        {
            RunUntil(_clockUs());
            var beating = Gpio.IsHigh(_map.Heartbeat);
            change(_nowUs);
            if (!beating && Gpio.IsHigh(_map.Heartbeat))
                _cutOffAtUs = _nowUs + ValveDriver.CutOffUs;
            NoteEdges();
        }
    }

    private void RunUntil(long timeUs)
    {
        while (_nowUs < timeUs)
        {
            _nowUs = Math.Min(Math.Min(timeUs, Pwm.NextEventAfter(_nowUs)), _cutOffAtUs > _nowUs ? _cutOffAtUs : long.MaxValue);
            Pwm.RunUntil(_nowUs);
            NoteEdges();
            ForgetBefore(_nowUs - MemoryUs);
        }
    }

    private void NoteEdges()
    {
        var powered = Gpio.IsHigh(_map.Enable) && _nowUs < _cutOffAtUs;
        for (var valve = 0; valve < _energised.Length; valve++)
        {
            var energised = powered && (Gpio.IsHigh(_map.Valves[valve]) || Pwm.IsHigh(_map.Valves[valve], _nowUs));
            if (energised != _energised[valve])
                _edges.Enqueue((_nowUs, valve, _energised[valve] = energised));
        }
    }

    private void ForgetBefore(long timeUs)
    {
        while (_edges.TryPeek(out var edge) && edge.TimeUs < timeUs)
            _beforeEdges[edge.Valve] = _edges.Dequeue().Energised;
    }
}
