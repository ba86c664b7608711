using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Plant;

internal static class Plants
{
    public static IPlant For(Scenario scenario, Vehicle vehicle) => (scenario.World, vehicle.Craft) switch
    {
        (TableWorld table, VehicleModel model) => new TablePlant(scenario, table, vehicle, model),
        (OrbitWorld orbit, PointMass craft) => new OrbitPlant(scenario, orbit, vehicle, craft),
        (Halo.HaloWorld halo, PointMass craft) => new Halo.HaloPlant(scenario, halo, vehicle, craft),
        _ => throw new ArgumentException($"The craft of '{vehicle.Name}' cannot fly in this kind of world.", nameof(vehicle)),
    };
}
