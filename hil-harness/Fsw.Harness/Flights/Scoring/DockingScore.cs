using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>Judges every touch of a docking pair. One that is not a capture is contact like any other.</summary>
internal sealed class DockingScore(Scenario scenario, Corridor corridor)
{
    // Real bodies stop each other, so their tracked circles may never overlap by more than the noise.
    private readonly double _touchM = scenario.Kind == FlightKind.Fly ? 2 * scenario.Sensing.PositionNoiseM : 0;
    private PortTouch? _capture, _badTouch;
    private double _leastGapM = double.PositiveInfinity;

    public Corridor Corridor => corridor;

    public PortView View { get; private set; }

    /// <summary>The pair is where it may be close, so its gap is no clearance.</summary>
    public bool IsExcused { get; private set; }

    public bool IsCaptured => _capture is not null;

    /// <summary>Call it once a cycle.</summary>
    public void Update(ReadOnlySpan<TrueState> states)
    {
        var view = View = corridor.View(states[corridor.Chaser], states[corridor.Target]);
        var (touches, isGentle) = (view.GapM <= _touchM, corridor.Captures(view));
        _leastGapM = Math.Min(_leastGapM, view.GapM);
        if (touches && isGentle)
            _capture ??= new(states[corridor.Chaser].TimeS, view);
        else if (touches)
            _badTouch ??= new(states[corridor.Chaser].TimeS, view);
        IsExcused = touches ? isGentle : view.GapM < corridor.OuterGapM && (view.IsInCorridor || view.MissM <= Corridor.CaptureM);
    }

    public DockingResult Result() => new(scenario.Vehicles[corridor.Target].Name, _capture, _badTouch, _leastGapM);

    public Requirement Requirement()
    {
        var (chaser, target) = (scenario.Vehicles[corridor.Chaser].Name, scenario.Vehicles[corridor.Target].Name);
        return new(
            "capture",
            $"Docks with {target}",
            (_badTouch ?? _capture) is { } touch ? Words(touch) : $"no nearer than {Failures.Distance(_leastGapM)}",
            _badTouch is not null
                ? $"{chaser} touched {target} {Words(_badTouch)}. Capture allows {Failures.Distance(Corridor.CaptureM)}, {double.RadiansToDegrees(Corridor.CaptureRad):0}° and {1e3 * corridor.Dock.SpeedMPerS:0.#} mm/s."
                : _capture is null ? $"{chaser} did not dock with {target}: it came no nearer than {Failures.Distance(_leastGapM)}." : null);
    }

    private static string Words(PortTouch touch) =>
        $"at {touch.TimeS:F1} s, {1e3 * touch.View.MissM:F1} mm from the port, {double.RadiansToDegrees(touch.View.AngleRad):F1}° off, at {1e3 * touch.View.VelocityMPerS.Length:F1} mm/s";
}
