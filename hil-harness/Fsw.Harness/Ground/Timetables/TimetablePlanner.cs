namespace Fsw.Harness.Ground.Timetables;

/// <summary>
/// Plans in space and time, one vehicle after another, so that each yields to those before it.
/// A vehicle goes to a refuge, which may be where it stands, waits there, and then goes to its goal.
/// </summary>
internal sealed class TimetablePlanner
{
    private const double ShareOfThrust = 0.4, LatestShare = 0.85;

    // Shares of the cruising speed. The usual one leaves some for catching up.
    private const double UsualPace = 0.85, HurriedPace = 1.3;
    private const int Directions = 16, Departures = 40, Samples = 400;

    // Against seconds of delay: a second spent without any of the wanted room, and one as deep in an obstacle's cone.
    private const double CrowdingCost = 300, ConeCost = 5;

    // In the vehicle's diameters.
    private static readonly double[] RefugeRanges = [0.5, 1, 1.5, 2.2, 3, 4.5, 7];

    private readonly Situation _situation;
    private readonly VehicleOutlook _vehicle;
    private readonly Terrain[] _terrains;
    private readonly (Mover Mover, Vec3[] TrackM)[] _movers;
    private readonly double _paceMPerS, _stepS, _blendS;

    private TimetablePlanner(Situation situation, int vehicle, Terrain[] terrains, IEnumerable<Mover> movers, double pace)
    {
        _paceMPerS = pace * situation.Vehicles[vehicle].CruiseMPerS;
        (_situation, _vehicle, _terrains) = (situation, situation.Vehicles[vehicle], terrains);
        _stepS = Math.Min(situation.HorizonS, _vehicle.Later is [var next, ..] ? next.TimeS : double.PositiveInfinity) / Samples;
        _blendS = _paceMPerS / (ShareOfThrust * _vehicle.Configuration.MaxAccelerationMPerS2);
        _movers = [.. movers.Select(mover => (mover, Enumerable.Range(0, Samples + 1).Select(i => mover.PositionAt(i * _stepS)).ToArray()))];
    }

    /// <summary>Plans that are worth a forecast, the likeliest first. Each has a timetable, or null, for every vehicle.</summary>
    public static IEnumerable<Timetable?[]> Proposals(Situation situation)
    {
        // Whoever would shut others out parks after them.
        int[] order = [.. situation.Free.OrderBy(vehicle => situation.Free.Count(other => situation.ShutsOut(vehicle, other)))];
        yield return Plan(situation, order, roomScale: 1, clearingM: 0);
        if (situation.Hazards().Any())
            yield return Plan(situation, order, roomScale: 1, clearingM: 0, HurriedPace);
        yield return Plan(situation, order, roomScale: 2, clearingM: 1);
        yield return Plan(situation, order, roomScale: 0.6, clearingM: 4);
        if (order.Length > 1)
            yield return Plan(situation, [.. order.Reverse()], roomScale: 1, clearingM: 1);
    }

    /// <param name="clearingM">Those who yield are given the time to go this far before their places are flown through.</param>
    private static Timetable?[] Plan(Situation situation, int[] order, double roomScale, double clearingM, double pace = UsualPace)
    {
        var vehicles = situation.Vehicles;
        var timetables = new Timetable?[vehicles.Count];
        foreach (var vehicle in order)
        {
            int[] others = [.. Enumerable.Range(0, vehicles.Count).Where(other => other != vehicle && vehicles[other].Conduct != Conduct.Adrift)];
            Mover MoverOf(int index)
            {
                var other = vehicles[index];
                Func<double, Vec3> track = timetables[index] is { } timetable ? timetable.PositionAt
                    : other.Conduct == Conduct.OnPath ? timeS => other.Plan.Vehicle.GoalAt(other.MissionS + timeS).PositionM
                    : timeS => other.Conduct == Conduct.Holding || timeS * other.CruiseMPerS < clearingM ? other.PositionM : new(1e9, 0);

                // More room than the goals leave could be had only by never arriving.
                var goalGapM = (other.Goal.PositionM - vehicles[vehicle].Goal.PositionM).Length - other.RadiusM - vehicles[vehicle].RadiusM;
                var roomM = roomScale * Math.Max(other.RadiusM, vehicles[vehicle].RadiusM);
                return new(track, other.RadiusM, other.Conduct == Conduct.OnPath || goalGapM <= 0 ? roomM : Math.Min(roomM, goalGapM));
            }

            // Best is a way that no other vehicle has to leave.
            (int, Vec3)[] held = [.. others.Where(other => vehicles[other].Conduct == Conduct.Holding).Select(other => (other, vehicles[other].PositionM))];
            (int, Vec3)[] parked = [.. held, .. others.Where(other => timetables[other] is not null).Select(other => (other, vehicles[other].Goal.PositionM))];
            var waiting = others.Where(other => timetables[other] is null && vehicles[other].Conduct == Conduct.Free).Select(other => (other, vehicles[other].PositionM));
            Terrain[] terrains = [situation.TerrainOf(vehicle, [.. parked, .. waiting]), situation.TerrainOf(vehicle, parked), situation.TerrainOf(vehicle, held)];
            var movers = situation.Hazards().Select(mover => mover with { RoomM = roomScale * Math.Max(mover.RoomM, vehicles[vehicle].RadiusM) }).Concat(others.Select(MoverOf));
            timetables[vehicle] = new TimetablePlanner(situation, vehicle, terrains, movers, pace).Cheapest();
        }

        return timetables;
    }

    /// <summary>Null if fixed things leave it no way.</summary>
    private Timetable? Cheapest()
    {
        var (fromM, goalM) = (_vehicle.PositionM + _vehicle.VelocityMPerS * (_blendS / 2), _vehicle.Goal.PositionM);
        fromM = _terrains[^1].IsOpen(fromM) ? fromM : _vehicle.PositionM;
        if (_terrains.FirstOrDefault(each => each.Connects(fromM, goalM)) is not { } terrain)
            return null;

        var (best, bestCost) = ((Timetable?)null, double.PositiveInfinity);
        foreach (var refugeM in Refuges(fromM).Where(terrain.IsOpen).Prepend(fromM))
        {
            if (2 * ((refugeM - fromM).Length + (goalM - refugeM).Length) / _paceMPerS >= bestCost)
                continue;
            if (terrain.Path(fromM, refugeM) is not { } aside || terrain.Path(refugeM, goalM) is not { } onwards)
                continue;

            (double TimeS, Vec3 PositionM)[] first = [(0, _vehicle.PositionM), .. Timed(aside, _blendS / 2)];
            for (var departure = 0; departure <= Departures; departure++)
            {
                var waitS = departure * Samples * _stepS / Departures;
                var timetable = new Timetable(_situation.NowUs, [.. first, .. Timed(onwards, first[^1].TimeS + waitS)], _blendS);

                // Flying counts twice, since it takes gas as well as time.
                var cost = 2 * timetable.Points[^1].TimeS - waitS - _blendS;

                // A crowded place could otherwise be avoided by waiting until the look ahead ends.
                if (cost >= bestCost || (departure > 0 && timetable.Points[^1].TimeS > LatestShare * Samples * _stepS))
                    break;
                if ((cost += Crowding(timetable, bestCost - cost)) < bestCost)
                    (best, bestCost) = (timetable, cost);
            }
        }

        return best;
    }

    private IEnumerable<Vec3> Refuges(Vec3 fromM)
    {
        var unitM = Math.Max(2 * _vehicle.RadiusM, _movers.Select(each => each.Mover.RadiusM / 2).DefaultIfEmpty().Max());
        return RefugeRanges.SelectMany(range => Enumerable.Range(0, Directions).Select(i => fromM + new Vec3(range * unitM, 0).RotatedAboutZ(Math.Tau * i / Directions)));
    }

    private IEnumerable<(double TimeS, Vec3 PositionM)> Timed(Vec3[] path, double timeS)
    {
        for (var i = 0; i < path.Length; i++)
            yield return (timeS += i == 0 ? 0 : (path[i] - path[i - 1]).Length / _paceMPerS, path[i]);
    }

    /// <summary>The cost of coming nearer to the movers than is wanted. It stops counting at a limit.</summary>
    private double Crowding(Timetable timetable, double limit)
    {
        var (cost, lastM) = (0.0, timetable.PositionAt(0));
        for (var i = 1; i <= Samples && cost < limit; i++)
        {
            var positionM = timetable.PositionAt(i * _stepS);
            foreach (var (mover, trackM) in _movers)
            {
                var (offsetM, wantedM) = (positionM - trackM[i], _vehicle.RadiusM + mover.RadiusM + mover.RoomM);
                var crowding = Math.Max(wantedM - new Segment(lastM - trackM[i - 1], offsetM).DistanceTo(Vec3.Zero), 0) / mover.RoomM;
                var inCone = Math.Max(wantedM - ConeRangeM(mover, offsetM), 0) / mover.RoomM;
                cost += _stepS * (CrowdingCost * crowding * crowding + ConeCost * inCone * inCone);
            }

            lastM = positionM;
        }

        return cost;
    }

    /// <summary>The range as the safety filter takes it ahead of a fast obstacle. Infinite elsewhere.</summary>
    private double ConeRangeM(Mover mover, Vec3 offsetM)
    {
        if (mover.VelocityMPerS == Vec3.Zero)
            return double.PositiveInfinity;
        var sine = Math.Max(0.1, 0.5 * _vehicle.CruiseMPerS / mover.VelocityMPerS.Length);
        var (aheadM, asideM) = (offsetM.Dot(mover.VelocityMPerS.Direction), offsetM.Cross(mover.VelocityMPerS.Direction).Length);
        return aheadM > sine * offsetM.Length ? sine * aheadM + Math.Sqrt(1 - sine * sine) * asideM : double.PositiveInfinity;
    }
}
