using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>A world that brings a plant of its own.</summary>
internal interface IPlantSource
{
    IPlant PlantFor(Scenario scenario, Vehicle vehicle);
}

internal static class Plants
{
    public static IPlant For(Scenario scenario, Vehicle vehicle) => (scenario.World, vehicle.Craft) switch
    {
        (TableWorld table, VehicleModel model) => new TablePlant(scenario, table, vehicle, model),
        (OrbitWorld orbit, PointMass craft) => new OrbitPlant(scenario, orbit, vehicle, craft),
        (IPlantSource world, _) => world.PlantFor(scenario, vehicle),
        _ => throw new ArgumentException($"The craft of '{vehicle.Name}' cannot fly in this kind of world.", nameof(vehicle)),
    };
}
