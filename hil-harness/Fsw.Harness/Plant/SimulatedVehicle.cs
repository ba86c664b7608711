using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>A vehicle's plant and sensor, with the scenario's faults.</summary>
internal sealed class SimulatedVehicle
{
    // Faults draw from streams of their own, so that adding one leaves the noise as it was.
    private const int FaultStreams = 1 << 16;

    public SimulatedVehicle(Scenario scenario, int index)
    {
        var vehicle = scenario.Vehicles[index];
        Plant = Plants.For(scenario, vehicle);
        var sensor = new Sensor(scenario.Sensing, Plant, new SeededRandom(scenario.Seed, index), vehicle.TrueMarkers);
        Sensor = new(vehicle.Faults, sensor, scenario.PeriodS, new SeededRandom(scenario.Seed, FaultStreams + index));
        Radio = new(vehicle.Faults);
        Damage = new(vehicle.Faults, Plant);
    }

    public IPlant Plant { get; }

    public SensorFaults Sensor { get; }

    public LinkFaults Radio { get; }

    public PlantFaults Damage { get; }

    /// <summary>One period, with the faults that are due.</summary>
    public Delivery Advance(in Actuation command)
    {
        Damage.Apply();
        return Plant.Advance(command);
    }
}
