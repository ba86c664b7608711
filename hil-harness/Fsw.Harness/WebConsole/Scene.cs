using Fsw.Harness.Live;
using Fsw.Harness.Reports;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.WebConsole;

/// <summary>What the page needs that does not change during a flight.</summary>
/// <param name="TableSizeM">Null in orbit.</param>
/// <param name="IsReal">The vehicles are real ones, not the plant model.</param>
/// <param name="TakesGoals">False under a formation law.</param>
/// <param name="Obstacles">With a formation's target last, as in <see cref="Chart.ObstaclesM"/>.</param>
internal sealed record Scene(string Name, bool IsReal, bool TakesGoals, double FreshS, Vec3? TableSizeM, SceneVehicle[] Vehicles, SceneObstacle[] Obstacles)
{
    public static Scene Of(Scenario scenario) => new(
        scenario.Name,
        scenario.Kind == FlightKind.Fly,
        scenario.Formation is null,
        FlightStatus.FreshS,
        (scenario.World as TableWorld)?.SizeM,
        [.. scenario.Vehicles.Select((vehicle, index) => new SceneVehicle(
            vehicle.Name, Palette.Colour(index), Palette.Dash(index), vehicle.Craft.RadiusM, vehicle.Craft.RoughAccelerationMPerS2, vehicle.StartM, (vehicle.Craft as VehicleModel)?.Jets ?? []))],
        [
            .. scenario.Obstacles.Select(obstacle => new SceneObstacle(obstacle.RadiusM, IsTarget: false)),
            .. scenario.Formation?.Target is { } target ? [new(target.RadiusM, IsTarget: true)] : (SceneObstacle[])[],
        ]);
}

internal sealed record SceneObstacle(double RadiusM, bool IsTarget);

internal sealed record SceneVehicle(string Name, string Colour, string Dash, double RadiusM, double AccelerationMPerS2, Vec3 StartM, IReadOnlyList<Jet> Jets);
