using Fsw.Harness.Flights.Results;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.WebConsole;

/// <summary>What the page needs that does not change during a flight.</summary>
/// <param name="TableSizeM">Null in orbit.</param>
/// <param name="IsReal">The vehicles are real ones, not the plant model.</param>
/// <param name="TakesGoals">False under a formation law.</param>
/// <param name="Obstacles">With a formation's target last, as in <see cref="SituationMap.ObstaclesM"/>.</param>
internal sealed record ConsoleScene(string Name, bool IsReal, bool TakesGoals, double FreshS, double ToleranceM, Vec3? TableSizeM, SceneVehicle[] Vehicles, SceneObstacle[] Obstacles)
{
    public static ConsoleScene Of(Scenario scenario) => new(
        scenario.Name,
        scenario.Kind == FlightKind.Fly,
        scenario.Formation is null,
        FlightStatus.FreshS,
        scenario.ToleranceM,
        (scenario.World as TableWorld)?.SizeM,
        [.. scenario.Vehicles.Select((vehicle, index) => new SceneVehicle(
            vehicle.Name, Palette.Colour(index), Palette.Dash(index), vehicle.Craft.RadiusM, vehicle.Craft.RoughAccelerationMPerS2, vehicle.StartM, (vehicle.Craft as VehicleModel)?.Jets ?? [],
            [.. NumberedPlace.Of(scenario, vehicle)], Corridor.In(scenario).Where(corridor => corridor.Target == index).Select(CorridorOutline.Of).FirstOrDefault()))],
        [.. scenario.ObstaclesThenTarget.Select(each => new SceneObstacle(each.Body.RadiusM, each.Body is Target))]);
}

internal sealed record SceneObstacle(double RadiusM, bool IsTarget);

/// <param name="Corridor">Set if a chaser docks with it.</param>
internal sealed record SceneVehicle(
    string Name, string Colour, string Dash, double RadiusM, double AccelerationMPerS2, Vec3 StartM, IReadOnlyList<JetModel> Jets, NumberedPlace[] Waypoints, CorridorOutline? Corridor);
