using Fsw.Core;
using Fsw.Core.Setup;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>
/// Leads a vehicle that has stalled round what stops it. Where only another vehicle shuts the way,
/// that one is led aside until the first has passed.
/// </summary>
internal sealed class DetourPlanner(Scenario scenario, IReadOnlyList<VehicleLink> links)
{
    // Noise and faults draw from the streams below this.
    private const int RandomStream = 1 << 17;
    private const double StandingShareOfCruise = 0.3;
    private const int RefugeTries = 60;

    private readonly SeededRandom _random = new(scenario.Seed, RandomStream);
    private readonly StallWatch[] _watches = [.. links.Select(link => new StallWatch(link.Plan.Configuration))];
    private readonly Detour?[] _detours = new Detour?[links.Count];
    private readonly Waypoint?[] _goals = new Waypoint?[links.Count];

    // Where the safety filter last left each vehicle alone. From a wedge, the only way out is back.
    private readonly Vec3[] _lastFreeM = [.. links.Select(link => link.Plan.Vehicle.StartM)];

    public Detour? this[int vehicle] => _detours[vehicle];

    /// <summary>The frame that a vehicle is due in this cycle, if any.</summary>
    public byte[]? Update(int vehicle, long nowUs)
    {
        var (link, watch) = (links[vehicle], _watches[vehicle]);
        var goal = link.GoalAt(nowUs);
        if (link.Telemetry.Mode != Mode.Flying || !ReferenceEquals(goal, _goals[vehicle]) || link.WhereaboutsAt(nowUs) is not var (_, positionM, _))
        {
            _goals[vehicle] = goal;
            return End(vehicle, nowUs);
        }

        if (!link.Telemetry.Status.HasFlag(Core.Link.Status.Avoiding))
            _lastFreeM[vehicle] = positionM;
        if (_detours[vehicle] is { } detour)
        {
            detour.Advance(nowUs, positionM);
            if (detour.YieldsTo is { } other ? _detours[other] is null : detour.HasEnded)
                return End(vehicle, nowUs);

            // Left to the law, a vehicle that is stopped half way would go back to where it stalled.
            if (detour.YieldsTo is null && watch.IsStalled(nowUs, detour.RemainingM) && !Plan(vehicle, nowUs, positionM, goal.PositionM))
                return End(vehicle, nowUs);
            return link.Reference(_detours[vehicle]!.Lead, goal.HeadingRad);
        }

        var distanceM = (goal.PositionM - positionM).Length;
        if (distanceM <= scenario.ToleranceM)
            watch.Restart(nowUs);
        else if (watch.IsStalled(nowUs, distanceM))
            Plan(vehicle, nowUs, positionM, goal.PositionM);
        return null;
    }

    /// <summary>For a vehicle that something else leads.</summary>
    public void Forget(int vehicle, long nowUs)
    {
        _detours[vehicle] = null;
        _watches[vehicle].Restart(nowUs);
    }

    private byte[]? End(int vehicle, long nowUs)
    {
        var wasLed = _detours[vehicle] is not null;
        _detours[vehicle] = null;

        // Vehicles that stalled together must not try again together.
        _watches[vehicle].Restart(nowUs, wasLed ? _random.Uniform() * _watches[vehicle].PatienceS : 0);
        return wasLed ? links[vehicle].EndReference(nowUs) : null;
    }

    /// <summary>True if the vehicle has a new detour.</summary>
    private bool Plan(int vehicle, long nowUs, Vec3 fromM, Vec3 goalM)
    {
        var configuration = links[vehicle].Plan.Configuration;
        _watches[vehicle].Restart(nowUs, _random.Uniform() * _watches[vehicle].PatienceS / 2);
        var standing = Standing(vehicle, nowUs).ToArray();
        var open = new Terrain(configuration, [.. Terrain.FixedObstacles(configuration)]);
        var parked = Others(vehicle, nowUs).Select(other => other with { Motion = other.Motion with { PositionM = links[other.Index].GoalAt(nowUs).PositionM } });

        Vec3[]? PathOut(Terrain terrain) => !terrain.IsOpen(goalM) ? null
            : terrain.Path(fromM, goalM) ?? (terrain.Path(_lastFreeM[vehicle], goalM) is { } onwards ? [fromM, .. onwards] : null);

        // With nothing near, the law is only slow, and that is not the ground's business.
        if (!IsHindered(vehicle, nowUs, fromM))
            return false;

        // Best is a way that stays open when the others have reached their goals.
        if ((PathOut(TerrainWith(configuration, [.. standing, .. parked])) ?? PathOut(TerrainWith(configuration, standing))) is { } clear)
        {
            _detours[vehicle] = new(clear, configuration, nowUs);
            return true;
        }

        if (PathOut(open) is not { } blocked || !standing.All(other => MakesWay(other, vehicle, blocked, nowUs)))
            return false;
        _detours[vehicle] = new(blocked, configuration, nowUs);
        _watches[vehicle].Restart(nowUs, 2 * _watches[vehicle].PatienceS);
        return true;
    }

    private bool IsHindered(int vehicle, long nowUs, Vec3 positionM)
    {
        var link = links[vehicle];
        return link.Telemetry.Status.HasFlag(Core.Link.Status.Avoiding)
            || Terrain.FixedObstacles(link.Plan.Configuration).Concat(Others(vehicle, nowUs).Select(other => (other.Body, other.Motion.PositionM)))
                .Any(each => (each.Item2 - positionM).Length < each.Item1.FieldReachM);
    }

    /// <summary>True if the vehicle is clear of the path, or now has somewhere to go that is.</summary>
    private bool MakesWay(PlannedNeighbour blocker, int passer, Vec3[] path, long nowUs)
    {
        var widthM = blocker.Body.KeepOutM + 3 * blocker.Body.MarginM;
        bool IsClear(Vec3 pointM) => (path[^1] - pointM).Length > widthM && path.Zip(path.Skip(1)).All(leg => Roadmap.IsFree(leg.First, leg.Second, [new(pointM, widthM)]))
            && path.All(corner => (corner - pointM).Length > widthM);

        var fromM = blocker.Motion.PositionM;
        if (IsClear(fromM) || (path[0] - fromM).Dot(path[1] - path[0]) > 0 && (path[0] - fromM).Length < widthM)
            return true;
        if (links[blocker.Index].Telemetry.Mode != Mode.Flying || _detours[blocker.Index] is not null)
            return false;

        var configuration = links[blocker.Index].Plan.Configuration;
        var terrain = TerrainWith(configuration, Standing(blocker.Index, nowUs));
        for (var i = 0; i < RefugeTries; i++)
        {
            var refugeM = fromM + _random.Direction(planar: configuration.Table is not null) * (widthM * (1 + 0.15 * i));
            if (IsClear(refugeM) && terrain.IsOpen(refugeM) && terrain.Path(fromM, refugeM) is { } aside)
            {
                _detours[blocker.Index] = new(aside, configuration, nowUs) { YieldsTo = passer };
                return true;
            }
        }

        return false;
    }

    private static Terrain TerrainWith(Configuration configuration, IEnumerable<PlannedNeighbour> neighbours) =>
        new(configuration, [.. Terrain.FixedObstacles(configuration), .. neighbours.Select(other => (other.Body, other.Motion.PositionM))]);

    private IEnumerable<PlannedNeighbour> Standing(int vehicle, long nowUs) => Others(vehicle, nowUs)
        .Where(other => other.Motion.VelocityMPerS.Length < StandingShareOfCruise * links[other.Index].Plan.Configuration.Gains.MaxSpeedMPerS);

    private IEnumerable<PlannedNeighbour> Others(int vehicle, long nowUs)
    {
        for (var other = 0; other < links.Count; other++)
        {
            if (other != vehicle && links[other].WhereaboutsAt(nowUs) is { } motion)
                yield return new(other, links[vehicle].Plan.Configuration.Bodies[FlightPlan.BodyIndex(vehicle, other)], motion);
        }
    }

    private sealed record PlannedNeighbour(int Index, BodySettings Body, Whereabouts Motion);
}
