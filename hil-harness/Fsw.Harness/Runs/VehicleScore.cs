using Fsw.Core.Link;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Runs;

/// <summary>Sums one vehicle's samples into its result, in constant memory.</summary>
internal sealed class VehicleScore(Scenario scenario, int vehicle)
{
    private Sample? _last;
    private double? _arrivalS;
    private double _deltaVMPerS, _variationMPerS2, _valveSeconds, _transitValveSeconds, _saturatedS;
    private bool _wasSaturated;

    public ClearanceWatch Clearance { get; } = new(scenario, vehicle);

    /// <summary>Since when it has been within the tolerance of its goal; null while it is outside.</summary>
    public double? ArrivalS => _arrivalS;

    public void Add(in Sample sample)
    {
        if (_last is { } last)
        {
            var spanS = sample.State.TimeS - last.State.TimeS;
            _deltaVMPerS += last.Delivery.MeanAccelerationMPerS2.Length * spanS;
            _variationMPerS2 += (sample.Delivery.MeanAccelerationMPerS2 - last.Delivery.MeanAccelerationMPerS2).Length;
            _valveSeconds += last.Delivery.ValveSeconds;
            _saturatedS += _wasSaturated ? spanS : 0;
        }

        if (_arrivalS is null)
            _transitValveSeconds = _valveSeconds;
        _arrivalS = sample.ErrorM <= scenario.ToleranceM ? _arrivalS ?? sample.State.TimeS : null;
        _wasSaturated = sample.Telemetry.Status.HasFlag(Status.Saturated);
        _last = sample;
    }

    public VehicleResult Result()
    {
        var last = _last ?? throw new InvalidOperationException("A result needs at least one sample.");
        return new()
        {
            Name = scenario.Vehicles[vehicle].Name,
            Closest = Clearance.Closest,
            ClosestToEdge = Clearance.ClosestToEdge,
            ArrivalS = _arrivalS,
            FinalErrorM = last.ErrorM,
            FinalHeadingErrorRad = last.HeadingErrorRad,
            DeltaVMPerS = _deltaVMPerS,
            ControlVariationMPerS2 = _variationMPerS2,
            ValveSeconds = _valveSeconds,
            TransitValveSeconds = _transitValveSeconds,
            SaturatedS = _saturatedS,
        };
    }
}
