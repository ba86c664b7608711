using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Checks;

/// <summary>What the plans show cannot work, without flying them.</summary>
internal static class MissionWarnings
{
    private const int StepsPerStop = 400;

    public static IEnumerable<string> For(Scenario scenario, IReadOnlyList<FlightPlan> plans)
    {
        if (scenario.World.ScaledAt is not null)
            return [];
        BrakingTrack?[] tracks = [.. scenario.Vehicles.Select(vehicle => Braking(scenario, vehicle))];
        return plans.SelectMany((plan, index) => AboutStart(scenario, index, tracks).Concat(scenario.Formation is null ? AboutGoals(scenario, plan) : []));
    }

    /// <summary>The true vehicle, braking in a straight line with all that it has. Null if it cannot.</summary>
    private static BrakingTrack? Braking(Scenario scenario, Vehicle vehicle)
    {
        var speedMPerS = vehicle.StartVelocityMPerS.Length;
        if (speedMPerS == 0)
            return new(new(1, [vehicle.StartM], 0, 1), 1);

        var (authority, direction) = (TrueAuthority.Of(scenario, vehicle), vehicle.StartVelocityMPerS.Direction);
        var brakingMPerS2 = authority.AlongMPerS2(-direction, 0, vehicle.StartM, vehicle.StartVelocityMPerS);
        var stepS = (authority.ReactionS + speedMPerS / brakingMPerS2) / StepsPerStop;
        return brakingMPerS2 > 0 && stepS > 0 && TrueStop.Of(authority, vehicle.StartM, direction, speedMPerS, share: 1, stepS) is { } stop ? new(stop, stepS) : null;
    }

    private static IEnumerable<string> AboutStart(Scenario scenario, int index, BrakingTrack?[] tracks)
    {
        var vehicle = scenario.Vehicles[index];
        if (vehicle.StartVelocityMPerS == Vec3.Zero)
            yield break;

        var start = $"'{vehicle.Name}' starts at {vehicle.StartVelocityMPerS.Length:G3} m/s and cannot be stopped in time";
        if (tracks[index] is not { } track)
        {
            yield return $"{start}: its thrust cannot brake along that line.";
            yield break;
        }

        bool Meets(Func<double, Vec3> otherM, double radiusM, double untilS) => Enumerable.Range(0, StepsPerStop + 1)
            .Select(step => untilS * step / StepsPerStop)
            .Any(timeS => (track.At(timeS) - otherM(timeS)).Length < radiusM + vehicle.Craft.RadiusM);

        var obstacles = scenario.Obstacles.Index()
            .Where(each => Meets(each.Item.PositionAt, each.Item.RadiusM, track.Stop.DurationS))
            .Select(each => $"obstacle {each.Index + 1}");
        var neighbours = scenario.Vehicles.Index()
            .Where(each => each.Index != index && tracks[each.Index] is { } other && Meets(other.At, each.Item.Craft.RadiusM, Math.Max(track.Stop.DurationS, other.Stop.DurationS)))
            .Select(each => $"'{each.Item.Name}'");
        var overEdge = scenario.World is TableWorld table && !Placement.Fits(table, track.Stop.EndM, vehicle.Craft.RadiusM);
        if ((obstacles.Concat(neighbours).FirstOrDefault() ?? (overEdge ? "the table's edge" : null)) is { } met)
            yield return $"{start}: braking in a straight line takes {(track.Stop.EndM - vehicle.StartM).Length:G3} m, and meets {met}.";
    }

    private static IEnumerable<string> AboutGoals(Scenario scenario, FlightPlan plan)
    {
        var (vehicle, fromM) = (plan.Vehicle, plan.Vehicle.StartM);
        (Core.Setup.BodySettings Body, Vec3 CentreM)[] obstacles = [.. Terrain.FixedObstacles(plan.Configuration)];
        var terrain = new Terrain(plan.Configuration, obstacles);
        foreach (var goal in vehicle.Waypoints.TakeLast(vehicle.Path is null ? int.MaxValue : 1).Where(waypoint => waypoint.TimeS < scenario.DurationS))
        {
            // ScenarioWarnings tells of a goal inside an obstacle.
            if (obstacles.Any(each => (goal.PositionM - each.CentreM).Length < each.Body.KeepOutM))
                continue;

            var unreachable = $"The goal of '{vehicle.Name}' from {goal.TimeS} s cannot be reached";
            if (scenario.Safety && terrain.DepthInMarginM(goal.PositionM) is var depthM && depthM > scenario.ToleranceM)
                yield return $"{unreachable}: it is {Failures.Distance(depthM)} inside the safety filter's margin, which is more than tolerance_m.";
            else if (!terrain.Connects(fromM, goal.PositionM))
                yield return $"{unreachable}: the obstacles leave no way that is wide enough.";
            else
                fromM = goal.PositionM;
        }
    }

    private sealed record BrakingTrack(TrueStop Stop, double StepS)
    {
        public Vec3 At(double timeS) => Stop.At((int)Math.Min(Math.Round(timeS / StepS), Stop.Steps));
    }
}
