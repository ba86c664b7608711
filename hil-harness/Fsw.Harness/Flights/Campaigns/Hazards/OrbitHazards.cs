using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Hazards;

/// <summary>Thrust in orbit varies a thousandfold, so times and speeds are drawn in each craft's own scale.</summary>
internal abstract class OrbitHazard(SeededRandom random) : Hazard(random)
{
    /// <summary>About what the first leg takes.</summary>
    protected static double TravelS(Vehicle vehicle) => Math.Sqrt(30 * (vehicle.Waypoints[0].PositionM - vehicle.StartM).Length / vehicle.Craft.RoughAccelerationMPerS2);

    /// <summary>Null unless every start and goal has its room. A goal that is meant to be close is drawn later.</summary>
    protected static Scenario? IfRoomy(Scenario scenario, int? only = null) => scenario.Vehicles.Index().Where(each => (only ?? each.Index) == each.Index).Select(each => each.Item).All(vehicle =>
    {
        var widthM = vehicle.Craft.RadiusM + scenario.Dispersions.RoomM;
        bool IsOpen(Func<Vehicle, Vec3> placeOf) => Roadmap.IsOpen(
            placeOf(vehicle),
            [
                .. scenario.Obstacles.Select(obstacle => new Zone(obstacle.PositionM, obstacle.RadiusM + widthM)),
                .. scenario.Vehicles.Where(other => !ReferenceEquals(other, vehicle)).Select(other => new Zone(placeOf(other), other.Craft.RadiusM + widthM)),
            ],
            reachM: null);
        return IsOpen(each => each.StartM) && vehicle.Waypoints.All(goal => IsOpen(each => each.GoalAt(goal.TimeS).PositionM));
    }) ? scenario : null;

    /// <summary>Every factor of two is as likely as any other.</summary>
    protected double Scaled(double low, double high) => Math.Round(Math.Exp(Random.Uniform(Math.Log(low), Math.Log(high))), 4);

    /// <summary>On the way or at the goal, once the starts have stopped.</summary>
    protected double EventTimeS(Vehicle victim, IReadOnlyList<Start> starts) => Math.Round(starts.Max(start => start.StopS) + Random.Uniform(0, 1.5) * TravelS(victim));
}

/// <summary>Every craft is much weaker, in a scene where such craft can hold their places at all.</summary>
internal sealed class LowThrustHazard(SeededRandom random) : OrbitHazard(random)
{
    private const double LeastMPerS2 = 1e-4;

    // Noise, faults and detours draw from the streams below this.
    private const int FactorStream = 1 << 18;

    public override Scenario? Place(Scenario scenario)
    {
        // The factor is the case's own. If it were drawn again with the rest, the weakest craft would seldom fly.
        var (weakestMPerS2, orbit) = (scenario.Vehicles.Min(vehicle => vehicle.Craft.RoughAccelerationMPerS2), (OrbitWorld)scenario.World);
        var factor = Math.Round(Math.Pow(Math.Min(LeastMPerS2 / weakestMPerS2, 1), new SeededRandom(scenario.Seed, FactorStream).Uniform(0.1, 1)), 6);

        // The scene is flattened towards the track, until hovering at the worst start or goal takes no more than the drawn share of the thrust.
        var hoveringMPerS2 = scenario.Vehicles.SelectMany(vehicle => vehicle.Waypoints.Select(goal => goal.PositionM).Append(vehicle.StartM)).Max(orbit.HoveringMPerS2);
        var flatness = Math.Min(Between(0, 0.6) * factor * weakestMPerS2 / Math.Max(hoveringMPerS2, 1e-12), 1);
        Vec3 Flattened(Vec3 placeM) => new Vec3(flatness * placeM.X, placeM.Y, flatness * placeM.Z).Rounded(6);
        Obstacle[] obstacles = [.. scenario.Obstacles.Select(obstacle => obstacle with { PositionM = Flattened(obstacle.PositionM) })];

        // A place that has come to lie in an obstacle slides out along the track.
        Vec3 Freed(Vec3 placeM, double widthM)
        {
            Zone[] zones = [.. obstacles.Select(obstacle => new Zone(obstacle.PositionM, obstacle.RadiusM + widthM))];
            var stepM = new Vec3(0, Math.CopySign(Between(5, 50), Random.Within(1)));
            while (!Roadmap.IsOpen(placeM, zones, reachM: null))
                placeM += stepM;
            return placeM.Rounded(6);
        }

        // A weaker craft's whole flight is slower, and so are its control loop and its disturbance.
        var pace = Math.Sqrt(factor);
        return IfRoomy(scenario with
        {
            PeriodS = Math.Min(Math.Floor(1 / pace) * scenario.PeriodS, 1),
            World = orbit with { Eccentricity = Math.Round(factor * orbit.Eccentricity, 6) },
            Disturbance = scenario.Disturbance with { AmplitudeMPerS2 = (factor * scenario.Disturbance.AmplitudeMPerS2).Rounded(12), RateRadPerS = (pace * scenario.Disturbance.RateRadPerS).Rounded(9) },
            Obstacles = obstacles,
            Vehicles = [.. scenario.Vehicles.Select(vehicle => vehicle with
            {
                Craft = (PointMass)vehicle.Craft with { MaxAccelerationMPerS2 = Math.Round(factor * vehicle.Craft.RoughAccelerationMPerS2, 9) },
                StartM = Freed(Flattened(vehicle.StartM), vehicle.Craft.RadiusM + scenario.Dispersions.RoomM),
                Waypoints = [.. vehicle.Waypoints.Select(goal => goal with { PositionM = Freed(Flattened(goal.PositionM), vehicle.Craft.RadiusM + scenario.Dispersions.RoomM) })],
            })],
        });
    }
}

/// <summary>One craft starts kilometres ahead or behind.</summary>
internal sealed class LongLegHazard(SeededRandom random) : OrbitHazard(random)
{
    public override Scenario? Place(Scenario scenario)
    {
        var (index, shiftM) = (Random.Below(scenario.Vehicles.Count), Math.CopySign(Between(500, 5000), Random.Within(1)));
        return IfRoomy(WithVehicle(scenario, index, vehicle => vehicle with { StartM = vehicle.StartM + new Vec3(0, shiftM) }), index);
    }
}

/// <summary>An obstacle that crosses a craft's goal or way.</summary>
internal sealed class OrbitObstacleHazard(SeededRandom random) : OrbitHazard(random)
{
    public override Scenario? Place(Scenario scenario)
    {
        var (victim, radiusM) = (Random.OneOf(scenario.Vehicles), Between(5, 50));
        var velocityMPerS = (Scaled(0.2, 2) * Math.Sqrt(victim.Craft.RoughAccelerationMPerS2 * radiusM) * Random.Direction(planar: false)).Rounded(6);
        var (placeM, goalM) = (PlaceInTheWayOf(victim), victim.Waypoints[^1].PositionM);
        var crossingS = TravelS(victim) * (placeM == goalM ? Between(1, 1.5) : (placeM - victim.StartM).Length / (goalM - victim.StartM).Length);
        var crossingM = placeM + (radiusM + victim.Craft.RadiusM) * Random.InBall(planar: false);
        var obstacle = new Obstacle((crossingM - velocityMPerS * crossingS).Rounded(6), velocityMPerS, radiusM);
        return scenario.Vehicles.All(vehicle => (vehicle.StartM - obstacle.PositionM).Length >= vehicle.Craft.RadiusM + radiusM + scenario.Dispersions.RoomM)
            ? scenario with { Obstacles = [.. scenario.Obstacles, obstacle] }
            : null;
    }

    public override Scenario? Complete(Scenario scenario, IReadOnlyList<Start> starts) => new MovingObstacleHazard(Random).Complete(scenario, starts);
}

/// <summary>A craft that is parked near another's goal loses its gas for a while, and is shoved so that the orbit carries it through that goal.</summary>
internal sealed class OrbitDrifterHazard(SeededRandom random) : OrbitHazard(random)
{
    private const int Steps = 100;
    private const double ShareOfAuthority = 0.5;

    // Beyond about a quarter of an orbit, no shove may lead to the goal.
    private const double LongestRad = 1.5;

    private int _victim;

    public override Scenario? Place(Scenario scenario)
    {
        var index = Random.Below(scenario.Vehicles.Count);
        (Resting, _victim) = (index, (index + 1 + Random.Below(scenario.Vehicles.Count - 1)) % scenario.Vehicles.Count);
        var radiiM = scenario.Vehicles[index].Craft.RadiusM + scenario.Vehicles[_victim].Craft.RadiusM;
        var placeM = (scenario.Vehicles[_victim].Waypoints[^1].PositionM + (radiiM + Between(5, 60)) * Random.Direction(planar: false)).Rounded(6);
        return IfRoomy(WithVehicle(scenario, index, vehicle => vehicle with { StartM = placeM, StartVelocityMPerS = Vec3.Zero, Waypoints = [vehicle.Waypoints[0] with { PositionM = placeM }] }), index);
    }

    public override Scenario? Complete(Scenario scenario, IReadOnlyList<Start> starts)
    {
        var (index, victim) = (Resting!.Value, scenario.Vehicles[_victim]);
        var (drifter, startS) = (scenario.Vehicles[index], EventTimeS(victim, starts));
        var aimM = victim.Waypoints[^1].PositionM + (drifter.Craft.RadiusM + victim.Craft.RadiusM) * Random.InBall(planar: false);
        var meetS = Math.Min(Between(1, 6) * Math.Sqrt((aimM - drifter.StartM).Length / victim.Craft.RoughAccelerationMPerS2), LongestRad / ((OrbitWorld)scenario.World).PerigeeRateRadPerS);
        var (lostS, authority) = (Math.Round(meetS * Between(1.2, 2)), TrueAuthority.Of(scenario, drifter));
        (Vec3 AtM, Vec3 MPerS)[] Coast(Vec3 shoveMPerS, double forS) => Fly(authority, (drifter.StartM, shoveMPerS), startS, forS / Steps, brakingMPerS2: 0);

        // The motion is linear in the shove.
        var unshovedM = Coast(Vec3.Zero, meetS)[^1].AtM;
        var (x, y, z, missM) = (Coast(new(1, 0, 0), meetS)[^1].AtM - unshovedM, Coast(new(0, 1, 0), meetS)[^1].AtM - unshovedM, Coast(new(0, 0, 1), meetS)[^1].AtM - unshovedM, aimM - unshovedM);
        var shoveMPerS = (new Vec3(missM.Dot(y.Cross(z)), missM.Dot(z.Cross(x)), missM.Dot(x.Cross(y))) / x.Dot(y.Cross(z))).Rounded(6);

        var coast = Coast(shoveMPerS, lostS);
        var (lastM, lastMPerS) = coast[^1];
        var brakingMPerS2 = ShareOfAuthority * Math.Min(authority.AlongMPerS2(-lastMPerS.Direction, startS + lostS, lastM, lastMPerS), authority.WeakestMPerS2(lastM));
        if (!(brakingMPerS2 > 0))
            return null;
        var stopS = lastMPerS.Length / brakingMPerS2;
        var stop = Fly(authority, coast[^1], startS + lostS, stopS / Steps, brakingMPerS2);
        Vec3 PositionAt(double timeS)
        {
            var (track, steps) = timeS < startS + lostS ? (coast, (timeS - startS) / lostS * Steps) : (stop, (timeS - startS - lostS) / stopS * Steps);
            var step = (int)Math.Clamp(steps, 0, Steps - 1);
            return track[step].AtM + (track[step + 1].AtM - track[step].AtM) * Math.Clamp(steps - step, 0, 1);
        }

        Zone[] zones = [.. TrueEscape.FixedZones(scenario, drifter.Craft.RadiusM + scenario.Dispersions.RoomM)];
        Vec3?[] placesM = [.. scenario.Vehicles.Select((vehicle, each) => each == index ? (Vec3?)null : vehicle.Waypoints[^1].PositionM)];
        return coast.Concat(stop).All(state => Roadmap.IsOpen(state.AtM, zones, reachM: null))
            && TrueEscape.AllHaveOne(scenario, new(PositionAt, drifter.Craft.RadiusM, startS, startS + lostS + stopS), placesM, _ => startS)
            ? WithFaults(scenario, index, new FallingPressure(Factor: 0, RampS: 0) { StartS = startS, EndS = startS + lostS }, new Shove(shoveMPerS, 0) { StartS = startS })
            : null;
    }

    /// <summary>By the midpoint rule.</summary>
    /// <param name="brakingMPerS2">Zero for a coast. Otherwise it stops in a straight line.</param>
    private static (Vec3 AtM, Vec3 MPerS)[] Fly(TrueAuthority authority, (Vec3 AtM, Vec3 MPerS) from, double startS, double stepS, double brakingMPerS2)
    {
        Vec3 Pull(double steps, Vec3 atM, Vec3 mPerS) => brakingMPerS2 > 0 ? -brakingMPerS2 * from.MPerS.Direction : authority.AmbientMPerS2(startS + steps * stepS, atM, mPerS);
        var track = new (Vec3 AtM, Vec3 MPerS)[Steps + 1];
        track[0] = from;
        for (var step = 0; step < Steps; step++)
        {
            var (atM, mPerS) = track[step];
            var middleMPerS = mPerS + stepS / 2 * Pull(step, atM, mPerS);
            track[step + 1] = (atM + stepS * middleMPerS, mPerS + stepS * Pull(step + 0.5, atM + stepS / 2 * mPerS, middleMPerS));
        }

        return track;
    }
}

/// <summary>One craft gets no poses for up to two minutes, or in a quarter of the cases all do.</summary>
internal sealed class OrbitOutageHazard(SeededRandom random) : OrbitHazard(random)
{
    public override Scenario? Complete(Scenario scenario, IReadOnlyList<Start> starts)
    {
        var (victim, hidesAll, lastsS) = (Random.Below(scenario.Vehicles.Count), Random.Below(4) == 0, Between(5, 120));
        var startS = EventTimeS(scenario.Vehicles[victim], starts);
        int[] blind = [.. Enumerable.Range(0, scenario.Vehicles.Count).Where(vehicle => hidesAll || vehicle == victim)];

        // A blind craft cannot know how the disturbance changes, so that alone must not carry it from its goal into anything.
        var (peakMPerS2, rateRadPerS) = (scenario.Disturbance.PeakMPerS2.Length, scenario.Disturbance.RateRadPerS.Length);
        var driftM = peakMPerS2 * Math.Min(rateRadPerS * lastsS / 6, 1) * lastsS * lastsS;
        bool HasRoom(int index) => scenario.Vehicles[index] is var vehicle && Roadmap.IsOpen(
            vehicle.Waypoints[^1].PositionM,
            [
                .. TrueEscape.FixedZones(scenario, vehicle.Craft.RadiusM + driftM),
                .. scenario.Vehicles.Where((_, other) => other != index).Select(other => new Zone(other.Waypoints[^1].PositionM, other.Craft.RadiusM + vehicle.Craft.RadiusM + driftM)),
            ],
            reachM: null);
        return blind.All(HasRoom) ? blind.Aggregate(scenario, (each, vehicle) => WithFaults(each, vehicle, new Dropout { StartS = startS, EndS = startS + lastsS })) : null;
    }
}
