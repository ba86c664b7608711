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
    private double? _lastS;
    private double _leastGapM = double.PositiveInfinity;

    public Corridor Corridor => corridor;

    public PortView View { get; private set; }

    /// <summary>The pair is where it may be close, so its gap is no clearance.</summary>
    public bool IsExcused { get; private set; }

    /// <summary>It was within the limits of capture in this cycle and the last, so a touch between them was gentle.</summary>
    public bool StaysGentle { get; private set; }

    public bool IsCaptured => _capture is not null;

    /// <summary>Call it once a cycle.</summary>
    public void Update(ReadOnlySpan<TrueState> states)
    {
        var (last, timeS) = (View, states[corridor.Chaser].TimeS);
        var view = View = corridor.View(states[corridor.Chaser], states[corridor.Target]);
        var touches = view.GapM <= _touchM;
        if (touches && last.GapM > _touchM && timeS > _lastS)
            view = AsItCame(last, view, timeS - _lastS.Value);
        var isGentle = corridor.Captures(view);
        (StaysGentle, _lastS) = (isGentle && corridor.Captures(last), timeS);
        _leastGapM = Math.Min(_leastGapM, view.GapM);
        if (touches && isGentle)
            _capture ??= new(timeS, view);
        else if (touches)
            _badTouch ??= new(timeS, view);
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

    /// <summary>A touch comes between two cycles, and by the second the pair may have slowed. Tracked gaps are too noisy to give a speed.</summary>
    private PortView AsItCame(in PortView last, in PortView view, double spanS)
    {
        var closingMPerS = scenario.Kind == FlightKind.Fly ? last.ClosingMPerS : (last.GapM - view.GapM) / spanS;
        return closingMPerS > view.VelocityMPerS.Length ? view with { VelocityMPerS = corridor.Dock.Axis * -closingMPerS, ClosingMPerS = closingMPerS } : view;
    }

    private string Words(PortTouch touch) =>
        $"at {touch.TimeS:F1} s, {1e3 * touch.View.MissM:F1} mm from the port, {(corridor.HasHeadings ? $"{double.RadiansToDegrees(touch.View.AngleRad):F1}° off, " : "")}at {1e3 * touch.View.VelocityMPerS.Length:F1} mm/s";
}
