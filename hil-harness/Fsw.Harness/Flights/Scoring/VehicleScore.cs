using Fsw.Core.Link;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>Sums one vehicle's samples into its result, in constant memory.</summary>
internal sealed class VehicleScore(Scenario scenario, int vehicle, DockingScore? docking = null)
{
    private readonly FailsafeLog _failsafes = new();
    private readonly SteeringScore? _steering = scenario.HasController ? new() : null;
    private Sample? _last;
    private double? _arrivalS;
    private double _deltaVMPerS, _variationMPerS2, _valveSeconds, _transitValveSeconds, _saturatedS, _avoidingS, _noSafeCommandS;
    private Status _lastStatus;

    public ClearanceWatch Clearance { get; } = new(scenario, vehicle, docking);

    public MissionScore Mission { get; } = new(scenario, scenario.Vehicles[vehicle], docking?.Corridor.Chaser == vehicle ? docking : null);

    /// <summary>Since when it has been within the tolerance of its goal; null while it is outside.</summary>
    public double? ArrivalS => _arrivalS;

    /// <summary>Since when it has also had nothing else left to do.</summary>
    public double? DoneS { get; private set; }

    /// <param name="missionS">As its waypoints count time, if that is not the flight's.</param>
    public void Add(in Sample sample, double? missionS = null)
    {
        Mission.Add(sample, missionS ?? sample.State.TimeS);
        if (_last is { } last)
        {
            var spanS = sample.State.TimeS - last.State.TimeS;
            _deltaVMPerS += last.Delivery.MeanAccelerationMPerS2.Length * spanS;
            _variationMPerS2 += (sample.Delivery.MeanAccelerationMPerS2 - last.Delivery.MeanAccelerationMPerS2).Length;
            _valveSeconds += last.Delivery.ValveSeconds;
            _saturatedS += (_lastStatus & Status.Saturated) != 0 ? spanS : 0;
            _avoidingS += (_lastStatus & Status.Avoiding) != 0 ? spanS : 0;
            _noSafeCommandS += (_lastStatus & Status.NoSafeCommand) != 0 ? spanS : 0;
        }

        if (_arrivalS is null)
            _transitValveSeconds = _valveSeconds;
        _arrivalS = sample.ErrorM <= scenario.ToleranceM && Mission.MayArrive ? _arrivalS ?? sample.State.TimeS : null;
        DoneS = _arrivalS is not null && Mission.IsDone ? DoneS ?? sample.State.TimeS : null;
        _lastStatus = sample.Telemetry.Status;
        _failsafes.Add(sample.State.TimeS, _lastStatus);
        _steering?.Add(sample);
        _last = sample;
    }

    public VehicleResult Result()
    {
        var last = _last ?? throw new InvalidOperationException("A result needs at least one sample.");
        return Mission.AddTo(new()
        {
            Name = scenario.Vehicles[vehicle].Name,
            Closest = Clearance.Closest,
            ClosestToEdge = Clearance.ClosestToEdge,
            ArrivalS = _arrivalS,
            DoneS = DoneS,
            FinalErrorM = last.ErrorM,
            FinalHeadingErrorRad = last.HeadingErrorRad,
            DeltaVMPerS = _deltaVMPerS,
            ControlVariationMPerS2 = _variationMPerS2,
            ValveSeconds = _valveSeconds,
            TransitValveSeconds = _transitValveSeconds,
            SaturatedS = _saturatedS,
            AvoidingS = _avoidingS,
            NoSafeCommandS = _noSafeCommandS,
            Failsafes = _failsafes.Records(),
            Steering = _steering?.Result,
        });
    }
}
