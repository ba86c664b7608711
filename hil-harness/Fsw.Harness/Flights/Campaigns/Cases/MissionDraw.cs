using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Cases;

/// <summary>Scatters the starts of a mission, as the hands that release its vehicles would. Every goal and role stays as it is.</summary>
internal sealed class MissionDraw(Scenario scenario, SeededRandom random)
{
    private const int TriesPerStart = 100;

    private readonly Dispersions _spread = scenario.Dispersions;
    private readonly Vec3[] _startsM = [.. scenario.Vehicles.Select(vehicle => vehicle.StartM)];
    private Obstacle[] _obstacles = [];

    private bool IsPlanar => scenario.World is TableWorld;

    /// <summary>Null if a start found no room, or a drawn size took a goal's.</summary>
    public Scenario? Draw()
    {
        _obstacles = [.. scenario.Obstacles.Select(obstacle => obstacle with { RadiusM = Math.Max(1e-3, obstacle.RadiusM * (1 + random.Within(_spread.ObstacleRadius))) })];
        foreach (var (index, vehicle) in scenario.Vehicles.Index())
        {
            var startM = Enumerable.Range(0, TriesPerStart).Select(_ => (Vec3?)(vehicle.StartM + _spread.PositionM * random.InBall(IsPlanar)).Rounded(6)).FirstOrDefault(atM => HasRoom(index, atM!.Value));
            if (startM is null || !GoalsKeepRoom(vehicle))
                return null;
            _startsM[index] = startM.Value;
        }

        return scenario with { Obstacles = _obstacles, Vehicles = [.. scenario.Vehicles.Select(Released)] };
    }

    private Vehicle Released(Vehicle vehicle, int index)
    {
        var turnRad = IsPlanar ? random.Within(_spread.HeadingRad) : 0;
        var lineM = Vec3.Zero;
        if (vehicle.PointAt is { } target)
        {
            var (ownM, drawnM) = target.Vehicle is { } other ? (scenario.Vehicles[other].StartM, _startsM[other]) : (target.PositionM, target.PositionM);
            lineM = drawnM - _startsM[index];
            turnRad += lineM.BearingRad - (ownM - vehicle.StartM).BearingRad;
        }

        var velocityMPerS = _spread.StartSpeedMPerS > 0 && vehicle is { Path: { } path } && vehicle.StartVelocityMPerS == Vec3.Zero && (vehicle.StartM - path.At(0).PositionM).Length <= _spread.RoomM
            ? path.RatesAt(ReferencePath.SmoothingS).VelocityMPerS
            : vehicle.StartVelocityMPerS;
        return vehicle with
        {
            StartM = _startsM[index],
            StartHeadingRad = vehicle.StartHeadingRad + turnRad,

            // One that is released on the move is already turning with its line of sight.
            StartTurnRadPerS = vehicle.StartTurnRadPerS == 0 && lineM != Vec3.Zero ? velocityMPerS.Cross(lineM).Z / lineM.Dot(lineM) : vehicle.StartTurnRadPerS,
            StartVelocityMPerS = (velocityMPerS + _spread.StartSpeedMPerS * random.InBall(IsPlanar)).Rounded(6),
        };
    }

    private bool HasRoom(int index, Vec3 atM)
    {
        var vehicle = scenario.Vehicles[index];
        return GapsM(index, atM, [.. _startsM], _obstacles).Zip(GapsM(index, vehicle.StartM, [.. scenario.Vehicles.Select(each => each.StartM)], scenario.Obstacles))
            .All(gapM => gapM.First >= 0 && KeepsRoom(gapM.First, gapM.Second));
    }

    /// <summary>To all that a start must be clear of.</summary>
    private IEnumerable<double> GapsM(int index, Vec3 atM, Vec3[] startsM, IEnumerable<Obstacle> obstacles)
    {
        var vehicle = scenario.Vehicles[index];
        return obstacles.Select(obstacle => (obstacle.PositionM - atM).Length - obstacle.RadiusM)
            .Concat(startsM.Index().Where(other => other.Index != index).Select(other => (other.Item - atM).Length - scenario.Vehicles[other.Index].Craft.RadiusM))
            .Concat(scenario.World is TableWorld table ? [table.SizeM.X / 2 - Math.Abs(atM.X), table.SizeM.Y / 2 - Math.Abs(atM.Y)] : [])
            .Concat(vehicle.PointAt is { Vehicle: null } place ? [(place.PositionM - atM).Length] : [])
            .Select(distanceM => distanceM - vehicle.Craft.RadiusM + 1e-9);
    }

    /// <summary>Only another model or another obstacle's radius can take it away.</summary>
    private bool GoalsKeepRoom(Vehicle vehicle) => _spread is { ObstacleRadius: 0, Models: [] }
        || (vehicle.Path?.Points ?? vehicle.Waypoints).Where(goal => goal.Kind is WaypointKind.Timed or WaypointKind.InTurn).All(goal =>
            (scenario.World is not TableWorld table || Placement.Fits(table, goal.PositionM, vehicle.Craft.RadiusM))
            && _obstacles.Zip(scenario.Obstacles).All(obstacle =>
            {
                var reachM = (obstacle.First.PositionAt(goal.TimeS) - goal.PositionM).Length - vehicle.Craft.RadiusM;
                return KeepsRoom(reachM - obstacle.First.RadiusM, reachM - obstacle.Second.RadiusM);
            }));

    /// <summary>What is tight in the user's own scenario may stay as tight.</summary>
    private bool KeepsRoom(double gapM, double ownGapM) => gapM >= Math.Min(_spread.RoomM, ownGapM) - 1e-6;
}
