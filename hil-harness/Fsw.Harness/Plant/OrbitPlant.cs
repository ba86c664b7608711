using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>A point mass near a chief in orbit. Its thrust acts at once, and is held for the period.</summary>
internal sealed class OrbitPlant : IPlant
{
    private readonly Vehicle _vehicle;
    private readonly double _periodS;
    private readonly double _limitMPerS2;
    private readonly double _thrustFactor;
    private readonly OrbitDynamics _dynamics;
    private readonly RecentIntervals<(double StartS, OrbitState Start, Vec3 ThrustMPerS2)> _history;
    private OrbitState _inertial;
    private long _cycles;

    public OrbitPlant(Scenario scenario, OrbitWorld orbit, Vehicle vehicle, PointMass craft)
    {
        _vehicle = vehicle with { StartHeadingRad = 0 };
        _periodS = scenario.PeriodS;
        _limitMPerS2 = craft.MaxAccelerationMPerS2;
        _thrustFactor = vehicle.Errors.Factor;
        _dynamics = new(orbit, scenario.Disturbance);
        _history = new(scenario, intervalsPerPeriod: 1);
        _inertial = _dynamics.Start(vehicle.StartM, vehicle.StartVelocityMPerS);
        State = _vehicle.ApproachAt(0);
    }

    public TrueState State { get; private set; }

    public bool IsPlanar => false;

    public double SupplyFactor { get; set; } = 1;

    public void Displace(Vec3 offsetM, Vec3 velocityMPerS, double turnRad, double turnRateRadPerS)
    {
        _inertial = _dynamics.Place(_inertial.ChiefM, _inertial.ChiefMPerS, State.PositionM + offsetM, State.VelocityMPerS + velocityMPerS);
        State = _dynamics.Relative(_inertial, State.TimeS);
    }

    public Delivery Advance(in Actuation command)
    {
        var asked = command.Enabled ? command.AccelerationMPerS2 : Vec3.Zero;
        var thrustMPerS2 = asked.Within(_limitMPerS2) * (_thrustFactor * SupplyFactor);

        // Through whole microseconds, so that three periods of 0.1 s end at 0.3 and not 0.30000000000000004.
        var endS = ++_cycles * Math.Round(_periodS * 1e6) / 1e6;
        _history.Add(State.TimeS, endS, (State.TimeS, _inertial, thrustMPerS2));
        _inertial = _dynamics.Propagate(_inertial, thrustMPerS2, State.TimeS, endS);
        State = _dynamics.Relative(_inertial, endS);
        return new(thrustMPerS2, ValveSeconds: 0);
    }

    public TrueState StateAt(double timeS)
    {
        if (timeS == State.TimeS)
            return State;

        return _history.TryFind(timeS, out var interval)
            ? _dynamics.Relative(_dynamics.Propagate(interval.Start, interval.ThrustMPerS2, interval.StartS, timeS), timeS)
            : _vehicle.ApproachAt(timeS);
    }
}
