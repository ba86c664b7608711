using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Cases;

/// <summary>Moves the obstacles, starts and goals, so that every start and goal has room.</summary>
internal sealed class GeometryDraw(Scenario scenario, SeededRandom random)
{
    private const int TriesPerPlace = 100;

    private readonly Dispersions _spread = scenario.Dispersions;
    private readonly List<Vehicle> _placed = [];
    private Obstacle[] _obstacles = [];

    /// <summary>Null if a start or goal found no room.</summary>
    public Scenario? Draw()
    {
        _obstacles = [.. scenario.Obstacles.Select(obstacle => obstacle with
        {
            PositionM = obstacle.PositionM + Shift(),
            RadiusM = Math.Max(1e-3, obstacle.RadiusM * (1 + random.Within(_spread.ObstacleRadius))),
        })];

        var missions = scenario.Vehicles.Select(vehicle => vehicle.Waypoints).ToArray();
        if (_spread.SwapGoals)
            missions = [.. missions.OrderBy(_ => random.Uniform())];

        foreach (var (vehicle, mission) in scenario.Vehicles.Zip(missions))
        {
            var started = First(shiftM => vehicle with { StartM = (vehicle.StartM + shiftM).Rounded(6) }, StartHasRoom);
            var placed = started is null ? null : First(shiftM => WithMission(started, mission, shiftM), GoalsHaveRoom);
            if (placed is null)
                return null;
            _placed.Add(placed);
        }

        return scenario with { Vehicles = _placed, Obstacles = _obstacles };
    }

    /// <summary>A vehicle that takes another's goals keeps its own first heading, and makes the other's turns.</summary>
    private static Vehicle WithMission(Vehicle vehicle, IReadOnlyList<Waypoint> mission, Vec3 shiftM) => vehicle with
    {
        Waypoints = [.. mission.Select(goal => new Waypoint(
            goal.TimeS, (goal.PositionM + shiftM).Rounded(6), vehicle.Waypoints[0].HeadingRad + (goal.HeadingRad - mission[0].HeadingRad)))],
    };

    private Vec3 Shift() => (_spread.PositionM * random.InBall(scenario.World is TableWorld)).Rounded(4);

    private Vehicle? First(Func<Vec3, Vehicle> shifted, Func<Vehicle, bool> hasRoom) =>
        Enumerable.Range(0, TriesPerPlace).Select(_ => shifted(Shift())).FirstOrDefault(hasRoom);

    private bool StartHasRoom(Vehicle vehicle) => HasRoom(vehicle, vehicle.StartM, timeS: 0)
        && _placed.All(other => AreApart(vehicle, vehicle.StartM, other.StartM, other.Craft.RadiusM));

    // A moving obstacle passes, so it counts only where it is when the goal is given.
    private bool GoalsHaveRoom(Vehicle vehicle) => vehicle.Waypoints.All(goal => HasRoom(vehicle, goal.PositionM, goal.TimeS))
        && _placed.All(other => vehicle.Waypoints.Concat(other.Waypoints)
            .All(change => AreApart(vehicle, vehicle.GoalAt(change.TimeS).PositionM, other.GoalAt(change.TimeS).PositionM, other.Craft.RadiusM)));

    private bool HasRoom(Vehicle vehicle, Vec3 positionM, double timeS) =>
        (scenario.World is not TableWorld table || Placement.Fits(table, positionM, vehicle.Craft.RadiusM + _spread.RoomM))
        && _obstacles.All(obstacle => AreApart(vehicle, positionM, obstacle.PositionAt(timeS), obstacle.RadiusM));

    private bool AreApart(Vehicle vehicle, Vec3 positionM, Vec3 bodyM, double bodyRadiusM) =>
        (positionM - bodyM).Length >= vehicle.Craft.RadiusM + bodyRadiusM + _spread.RoomM;
}
