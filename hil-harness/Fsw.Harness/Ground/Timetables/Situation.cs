using Fsw.Core.Setup;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Timetables;

/// <summary>What the ground can expect of a vehicle.</summary>
internal enum Conduct
{
    /// <summary>It flies to a goal, and can be given a timetable.</summary>
    Free,

    /// <summary>It keeps a course, on a path or in a formation, and can be given a dodge.</summary>
    OnPath,
    Holding,
    Adrift,
}

/// <summary>One vehicle as the ground believes it to be.</summary>
internal sealed record VehicleOutlook(FlightPlan Plan, Conduct Conduct, Vec3 PositionM, Vec3 VelocityMPerS, double HeadingRad, Waypoint Goal)
{
    /// <summary>The scenario's waypoints that are still to come, with times from now.</summary>
    public IReadOnlyList<Waypoint> Later { get; init; } = [];

    public double MissionS { get; init; }

    public Timetable? Timetable { get; init; }

    public Configuration Configuration => Plan.Configuration;

    public double RadiusM => Plan.Vehicle.Craft.RadiusM;

    public double CruiseMPerS => Configuration.Gains.MaxSpeedMPerS;
}

/// <summary>A body whose motion the ground cannot change.</summary>
/// <param name="RoomM">The gap that is wanted to it.</param>
internal sealed record Mover(Func<double, Vec3> PositionAt, double RadiusM, double RoomM)
{
    /// <summary>Set for an obstacle, which may carry a cone.</summary>
    public Vec3 VelocityMPerS { get; init; }
}

/// <summary>The table at one moment, from estimates alone. It never changes, so another thread may plan on it. Its times count from that moment.</summary>
/// <param name="PullMPerS2">The acceleration of a vehicle without thrust.</param>
/// <param name="HorizonS">How far to look ahead.</param>
internal sealed record Situation(long NowUs, IReadOnlyList<VehicleOutlook> Vehicles, IReadOnlyList<Obstacle> Obstacles, Vec3 PullMPerS2, double HorizonS)
{
    private const double RoomShare = 0.5;

    // A drifter's course is only estimated.
    private const double DrifterRoomShare = 1.5;

    /// <summary>Since the flight's time zero.</summary>
    public double FlownS { get; init; }

    /// <summary>The vehicles that can be given a timetable.</summary>
    public IEnumerable<int> Free => Enumerable.Range(0, Vehicles.Count).Where(vehicle => Vehicles[vehicle].Conduct == Conduct.Free);

    public Vec3 DriftedM(VehicleOutlook vehicle, double timeS) => vehicle.PositionM + vehicle.VelocityMPerS * timeS + PullMPerS2 * (timeS * timeS / 2);

    /// <summary>The moving obstacles and the drifters.</summary>
    public IEnumerable<Mover> Hazards() => Obstacles.Where(obstacle => obstacle.VelocityMPerS != Vec3.Zero)
        .Select(obstacle => new Mover(obstacle.PositionAt, obstacle.RadiusM, RoomShare * obstacle.RadiusM) { VelocityMPerS = obstacle.VelocityMPerS })
        .Concat(Vehicles.Where(vehicle => vehicle.Conduct == Conduct.Adrift).Select(vehicle => new Mover(timeS => DriftedM(vehicle, timeS), vehicle.RadiusM, DrifterRoomShare * vehicle.RadiusM)));

    /// <summary>The last time that a hazard comes near the straight way of a vehicle that could be led. Null if none does.</summary>
    public double? LastThreatS()
    {
        const double StepS = 1;
        double? lastS = null;
        foreach (var hazard in Hazards())
        {
            foreach (var vehicle in Vehicles.Where(vehicle => vehicle.Conduct == Conduct.Free))
            {
                var (way, nearM) = (new Segment(vehicle.PositionM, vehicle.Goal.PositionM), 2 * vehicle.RadiusM + hazard.RadiusM + hazard.RoomM);
                for (var timeS = lastS ?? 0; timeS < HorizonS; timeS += StepS)
                {
                    if (new Segment(hazard.PositionAt(timeS), hazard.PositionAt(timeS + StepS)) is var step && Math.Min(way.DistanceTo(step), step.DistanceTo(way)) < nearM)
                        lastS = timeS;
                }
            }
        }

        return lastS;
    }

    /// <summary>A vehicle's terrain, with some of the others standing in it.</summary>
    public Terrain TerrainOf(int vehicle, IEnumerable<(int Other, Vec3 PositionM)> standing)
    {
        var configuration = Vehicles[vehicle].Configuration;
        return new(configuration, [.. Terrain.FixedObstacles(configuration), .. standing.Select(each => (configuration.Bodies[FlightPlan.BodyIndex(vehicle, each.Other)], each.PositionM))]);
    }

    /// <summary>Whether the order of parking matters.</summary>
    public bool HasRace() => Free.Any(parked => Free.Any(other => ShutsOut(parked, other)));

    /// <summary>Whether one vehicle, parked at its goal, leaves another no way to its own.</summary>
    public bool ShutsOut(int parked, int other)
    {
        var (fromM, toM) = (Vehicles[other].PositionM, Vehicles[other].Goal.PositionM);
        return parked != other && ParksInAGap(Vehicles[parked])
            && !TerrainOf(other, [(parked, Vehicles[parked].Goal.PositionM)]).Connects(fromM, toM) && TerrainOf(other, []).Connects(fromM, toM);
    }

    /// <summary>A quick test, which spares most searches: it can shut a way only if things stand close on two sides.</summary>
    private bool ParksInAGap(VehicleOutlook vehicle)
    {
        var (table, goalM, widestM) = (vehicle.Configuration.Table!, vehicle.Goal.PositionM, 2.5 * Vehicles.Max(other => other.RadiusM));
        return Terrain.FixedObstacles(vehicle.Configuration).Select(each => (each.CentreM - goalM).Length - each.Body.KeepOutM)
            .Concat([table.ReachXM - goalM.X, table.ReachXM + goalM.X, table.ReachYM - goalM.Y, table.ReachYM + goalM.Y]).Count(gapM => gapM < widestM) >= 2;
    }
}
