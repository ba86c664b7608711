using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Station;

/// <summary>Where the ground last knew everything to be, and so where a vehicle may be sent.</summary>
internal sealed class SituationMap(Scenario scenario, IReadOnlyList<VehicleLink> links)
{
    private readonly Vec3?[] _positionsM = new Vec3?[links.Count];

    public IReadOnlyList<Vec3?> PositionsM => _positionsM;

    /// <summary>The flight's time. Null before zero.</summary>
    public double? TimeS { get; private set; }

    /// <summary>With a formation's target last.</summary>
    public IEnumerable<Vec3> ObstaclesM => scenario.ObstaclesThenTarget.Select(each => each.Body.PositionAt(TimeS ?? 0));

    /// <summary>Whether the vehicle's place is only where it was last known to be.</summary>
    public bool IsPlaceOld(int vehicle, long nowUs) => _positionsM[vehicle] is not null && links[vehicle].WhereaboutsAt(nowUs) is null;

    public void Update(long nowUs, long? zeroUs)
    {
        TimeS = nowUs >= zeroUs ? (nowUs - zeroUs) / 1e6 : null;
        foreach (var (vehicle, link) in links.Index())
            _positionsM[vehicle] = link.WhereaboutsAt(nowUs)?.PositionM ?? _positionsM[vehicle];
    }

    /// <summary>Null if it, or everything else, is nowhere known.</summary>
    public double? ClearanceM(int vehicle) => KeepOuts(vehicle).Min(each => (_positionsM[vehicle] - each.Zone.CentreM)?.Length - each.Zone.RadiusM);

    public string Describe(Vec3 pointM) => scenario.World is OrbitWorld ? $"({pointM.X:G5}, {pointM.Y:G5}, {pointM.Z:G5}) m" : $"({pointM.X:G4}, {pointM.Y:G4}) m";

    /// <summary>In words that follow the vehicle's name; null if it may be sent there.</summary>
    public string? ObjectionToGoal(int vehicle, Vec3 goalM, long nowUs)
    {
        var (radiusM, goal) = (RadiusM(vehicle), $"the goal {Describe(goalM)}");
        if (scenario.World is TableWorld table && !Placement.Fits(table, goalM, radiusM))
            return $"{goal} {(Placement.Fits(table, goalM, 0) ? "would put its rim" : "is")} off the table";
        if (Math.Max(Math.Abs(goalM.X), Math.Max(Math.Abs(goalM.Y), Math.Abs(goalM.Z))) > ScenarioLimits.PositionM)
            return $"{goal} is beyond the limit of {ScenarioLimits.PositionM} m";
        if (KeepOuts(vehicle).FirstOrDefault(each => (goalM - each.Zone.CentreM).Length < each.Zone.RadiusM).Name is { } body)
            return $"{goal} is in the keep-out zone of {body}";
        if (links.Where((other, index) => index != vehicle && !FollowsPortOf(other, vehicle, nowUs) && (goalM - other.GoalAt(nowUs).PositionM).Length < radiusM + RadiusM(index)).FirstOrDefault() is { } rival)
            return $"{goal} is too near the goal of {rival.Plan.Vehicle.Name}";

        var configuration = links[vehicle].Plan.Configuration;
        var terrain = new Terrain(configuration, [.. Terrain.FixedObstacles(configuration)]);
        return !scenario.Safety ? null
            : terrain.DepthInMarginM(goalM) is var depthM && depthM > scenario.ToleranceM ? $"{goal} is {Failures.Distance(depthM)} inside the safety filter's margin"
            : _positionsM[vehicle] is { } fromM && terrain.IsOpen(fromM) && terrain.IsOpen(goalM) && !terrain.Connects(fromM, goalM) ? $"the obstacles leave no way to {goal}"
            : null;
    }

    /// <summary>Such a goal moves on with the target.</summary>
    private static bool FollowsPortOf(VehicleLink chaser, int target, long nowUs) => chaser.Plan.Vehicle.Dock?.With == target && chaser.GoalAt(nowUs).Kind is WaypointKind.ToPort or WaypointKind.Docking;

    private double RadiusM(int vehicle) => scenario.Vehicles[vehicle].Craft.RadiusM;

    /// <summary>Where that vehicle's centre must not be.</summary>
    private IEnumerable<(string Name, Zone Zone)> KeepOuts(int vehicle)
    {
        foreach (var (name, body) in scenario.ObstaclesThenTarget)
            yield return (name, new(body.PositionAt(TimeS ?? 0), RadiusM(vehicle) + body.RadiusM));
        foreach (var (other, positionM) in _positionsM.Index())
        {
            if (other != vehicle && positionM is { } centreM)
                yield return (scenario.Vehicles[other].Name, new(centreM, RadiusM(vehicle) + RadiusM(other)));
        }
    }
}
