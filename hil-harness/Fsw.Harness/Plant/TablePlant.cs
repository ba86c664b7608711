using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>An air-bearing vehicle: commands become coil edges, edges become thrust, and thrust becomes motion.</summary>
internal sealed class TablePlant : IPlant
{
    private const double UsPerS = 1e6;

    private readonly Vehicle _vehicle;
    private readonly VehicleModel _model;
    private readonly long _periodUs;
    private readonly CoilDriver _driver;
    private readonly JetBank _jets;
    private readonly TableDynamics _dynamics;
    private readonly RecentIntervals<(TrueState Start, BodyThrust Thrust)> _history;
    private long _nowUs;

    public TablePlant(Scenario scenario, TableWorld table, Vehicle vehicle, VehicleModel model)
    {
        _vehicle = vehicle;
        _model = model;
        _periodUs = (long)Math.Round(scenario.PeriodS * UsPerS);
        _driver = new(model.Valves.Drive, model.Jets.Count, _periodUs);
        _jets = new(model, vehicle.Errors);
        _dynamics = new(table, scenario.Disturbance);

        // The jets open together and close one by one, and each ramp has two corners.
        _history = new(scenario, intervalsPerPeriod: 2 * (model.Jets.Count + 1) + 1);
        State = vehicle.ApproachAt(0);
    }

    public TrueState State { get; private set; }

    public bool IsPlanar => true;

    /// <summary>Where simulated pins put their edges, in place of a command.</summary>
    public ICoils Coils => _jets;

    public JetBank Jets => _jets;

    public double SupplyFactor { get; set; } = 1;

    public void Displace(Vec3 offsetM, Vec3 velocityMPerS, double turnRad, double turnRateRadPerS) => State = new(
        State.TimeS, State.PositionM + offsetM, State.VelocityMPerS + velocityMPerS, State.HeadingRad + turnRad, State.TurnRateRadPerS + turnRateRadPerS);

    public Delivery Advance(in Actuation command)
    {
        _driver.Drive(command, _nowUs, _jets);
        return Advance();
    }

    /// <summary>Advances by one period, whose edges <see cref="Coils"/> already has.</summary>
    public Delivery Advance()
    {
        _nowUs += _periodUs;
        var (endS, periodS) = (_nowUs / UsPerS, _periodUs / UsPerS);
        var valveSeconds = _jets.OpenSeconds(State.TimeS, endS);
        var supplyFactor = SupplyFactor * (_model.Sag?.FactorAt(valveSeconds / (periodS * _model.Jets.Count)) ?? 1);

        var deltaVMPerS = Vec3.Zero;
        while (State.TimeS < endS)
        {
            var thrust = _jets.ThrustAt(State.TimeS, out var nextEdgeS).Scaled(supplyFactor);
            var untilS = Math.Min(nextEdgeS, endS);
            _history.Add(State.TimeS, untilS, (State, thrust));
            State = _dynamics.Propagate(State, thrust, untilS, out var gainedMPerS);
            deltaVMPerS += gainedMPerS;
        }

        return new(deltaVMPerS / periodS, valveSeconds);
    }

    public TrueState StateAt(double timeS) => _history.TryFind(timeS, out var interval)
        ? _dynamics.Propagate(interval.Start, interval.Thrust, timeS, out _)
        : _vehicle.ApproachAt(timeS);
}
