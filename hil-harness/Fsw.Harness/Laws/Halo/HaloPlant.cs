using Fsw.Harness.Laws.Halo.Dynamics;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Laws.Halo;

/// <summary>A point mass near the virtual craft. Its thrust acts at once, and is held for the period.</summary>
internal sealed class HaloPlant(Scenario scenario, HaloWorld world, Vehicle vehicle, PointMass craft) : IPlant
{
    private readonly Func<double, RelativeField> _fieldAt = world.Field();
    private readonly RecentIntervals<(TrueState Start, Vec3 ThrustMPerS2)> _history = new(scenario, intervalsPerPeriod: 1);

    public TrueState State { get; private set; } = vehicle.ApproachAt(0);

    public bool IsPlanar => false;

    public double SupplyFactor { get; set; } = 1;

    public void Displace(Vec3 offsetM, Vec3 velocityMPerS, double turnRad, double turnRateRadPerS) =>
        State = State with { PositionM = State.PositionM + offsetM, VelocityMPerS = State.VelocityMPerS + velocityMPerS };

    public Delivery Advance(in Actuation command)
    {
        var thrustMPerS2 = (command.Enabled ? command.AccelerationMPerS2 : Vec3.Zero).Within(craft.MaxAccelerationMPerS2).Turned(vehicle.Errors.PointingRad) * (vehicle.Errors.Factor * SupplyFactor);
        var endS = State.TimeS + scenario.PeriodS;
        _history.Add(State.TimeS, endS, (State, thrustMPerS2));
        State = Propagate(State, thrustMPerS2, endS);
        return new(thrustMPerS2, ValveSeconds: 0);
    }

    public TrueState StateAt(double timeS) =>
        _history.TryFind(timeS, out var interval) ? Propagate(interval.Start, interval.ThrustMPerS2, timeS) : vehicle.ApproachAt(timeS);

    /// <summary>A period is so short a part of the orbit that one step leaves only rounding.</summary>
    private TrueState Propagate(TrueState from, Vec3 thrustMPerS2, double toS)
    {
        var thrust = thrustMPerS2 / HaloWorld.KmPerDay2MPerS2;
        var (positionM, velocityMPerS) = HaloWorld.InSi(HaloWorld.InKmAndDays(from.PositionM, from.VelocityMPerS)
            .Step(from.TimeS / HaloWorld.DayS, (toS - from.TimeS) / HaloWorld.DayS, (day, state) => _fieldAt(day).Acceleration(state) + thrust));
        return new(toS, positionM, velocityMPerS, 0, 0);
    }
}
