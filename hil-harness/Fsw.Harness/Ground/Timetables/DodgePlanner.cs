using Fsw.Core.Setup;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Timetables;

/// <summary>
/// Plans for vehicles that keep a course, on a path or in a formation, and so have no fixed goal to make a way to.
/// A dodge is a timetable of offsets from the course that the vehicle would fly without the hazards. It ends on that course.
/// </summary>
/// <param name="calm">Each vehicle's course without the hazards.</param>
/// <param name="flown">Each vehicle's course with them, if all fly on as now.</param>
/// <param name="formation">As it is from the situation's moment on.</param>
internal sealed class DodgePlanner(Situation situation, Course[] calm, Course[] flown, Formation? formation)
{
    private const double ShareOfThrust = 0.4;

    // Shares of the cruising speed, on top of the course's own speed.
    private const double UsualPace = 0.7, HurriedPace = 1.2;
    private const int MostSteps = 400, CellsPerKeepOut = 4, FanPlanes = 4;

    // Shares of the keep-out radius. A drifter's course is only estimated.
    private const double ObstacleRoom = 0.4, DrifterRoom = 0.8, StillRoom = 0.25;

    // Against a move of one cell: a step without any of the wanted room, one in the place of a vehicle that can yield, and one in a hazard's lane.
    private const double CrowdingCost = 300, YieldingCost = 10, LaneCost = 3;

    // In time constants of the safety filter: how long a vehicle is still led once it is back on its course.
    private const double Settling = 15;

    private enum Role
    {
        Hazard,
        Standing,
        Yielding,
    }

    private int[] Led => [.. Enumerable.Range(0, situation.Vehicles.Count).Where(vehicle => situation.Vehicles[vehicle].Conduct == Conduct.OnPath)];

    /// <summary>Plans that are worth a forecast, the likeliest first. Vehicles that keep no course keep their timetables.</summary>
    public IEnumerable<Timetable?[]> Proposals()
    {
        // A formation may follow a drifter for as long as it drifts, unless it is kept on its course.
        var waits = formation is not null && situation.Vehicles.Any(vehicle => vehicle.Conduct == Conduct.Adrift);
        int[] order = [.. Led.OrderBy(vehicle => NearestHazard(vehicle, new Timetable?[calm.Length])?.GapM ?? 0)];
        yield return Plan(order, roomScale: 1, UsualPace, waits: false);
        if (waits)
            yield return Plan(order, roomScale: 1, UsualPace, waits);
        yield return Plan(order, roomScale: 1, HurriedPace, waits);
        yield return Plan(order, roomScale: 2, UsualPace, waits);
        yield return Plan([.. order.Reverse()], roomScale: 0.6, HurriedPace, waits);
    }

    private Timetable?[] Plan(int[] order, double roomScale, double pace, bool waits)
    {
        Timetable?[] plan = [.. situation.Vehicles.Select(vehicle => vehicle.Conduct == Conduct.OnPath ? null : vehicle.Timetable)];
        foreach (var vehicle in order)
            plan[vehicle] = Dodge(vehicle, plan, roomScale, pace);

        // The law ties a formation's vehicles together, so all are led while any is. Otherwise they would follow the one that dodges.
        Timetable[] dodges = [.. order.Select(vehicle => plan[vehicle]!).Where(dodge => dodge.Points.Any(point => point.PositionM != Vec3.Zero))];
        foreach (var vehicle in order)
        {
            var own = plan[vehicle]!;
            Timetable[] spanned = [.. dodges.Where(dodge => formation is not null || ReferenceEquals(dodge, own))];
            if (spanned.Length == 0 && !waits)
            {
                plan[vehicle] = null;
                continue;
            }

            var fromS = waits ? 0 : spanned.Min(dodge => dodge.Points[0].TimeS);
            var untilS = (waits ? situation.HorizonS : spanned.Max(dodge => dodge.Points[^1].TimeS)) + Settling / situation.Vehicles[vehicle].Configuration.BarrierPerS;
            var moves = dodges.Contains(own) ? own.Points : [];
            plan[vehicle] = own with { Points = [(fromS, own.Points[0].PositionM), .. moves, (untilS, own.Points[^1].PositionM)] };
        }

        return plan;
    }

    private Timetable Dodge(int vehicle, Timetable?[] plan, double roomScale, double pace)
    {
        var outlook = situation.Vehicles[vehicle];
        Passer[] passers = [.. Passers(vehicle, plan)];
        var nearest = NearestHazard(vehicle, plan);
        var cellM = (nearest?.Passer.SizeM ?? passers.Max(passer => passer.SizeM)) / CellsPerKeepOut;
        var thrustMPerS2 = ShareOfThrust * outlook.Configuration.MaxAccelerationMPerS2;
        var paceMPerS = pace * Math.Min(outlook.CruiseMPerS, Math.Sqrt(thrustMPerS2 * CellsPerKeepOut * cellM));
        var stepS = Math.Max(cellM / paceMPerS, situation.HorizonS / MostSteps);
        var (steps, blendS) = ((int)Math.Ceiling(situation.HorizonS / stepS), Math.Max(stepS, paceMPerS / thrustMPerS2));

        var fromM = outlook.PositionM - calm[vehicle].PositionAt(0);
        (Vec3[] WayM, double Cost) CheapestIn((Vec3 Along, Vec3 Across) plane)
        {
            var lattice = new OffsetLattice(plane.Along, plane.Across, cellM, steps);
            for (var step = 1; step <= steps; step++)
            {
                foreach (var passer in passers)
                    Charge(lattice, step, stepS, passer, roomScale, blendS, paceMPerS);
                if (outlook.Configuration.Table is { } table)
                    ChargeEdges(lattice, step, table, calm[vehicle].PositionAt(step * stepS), cellM);
            }

            return lattice.Cheapest(fromM);
        }

        // A vehicle that has nothing to dodge needs no second search.
        var planes = outlook.Configuration.Table is null ? Planes(nearest?.ClosingMPerS ?? default, fromM.Length > cellM / 2 ? fromM : default) : [(new(1, 0), new(0, 1))];
        var first = CheapestIn(planes[0]);
        var way = first.WayM.All(offsetM => offsetM == Vec3.Zero) && first.Cost < CrowdingCost ? first.WayM : planes.Skip(1).Select(CheapestIn).Prepend(first).MinBy(each => each.Cost).WayM;

        // Only the corners of the way are kept.
        bool IsCorner(int step) => (way[Math.Min(step + 1, steps)] + way[Math.Max(step - 1, 0)] - 2 * way[step]).Length > cellM / 2 || (step == 0 && way[0] != Vec3.Zero);
        (double, Vec3)[] points = [.. Enumerable.Range(0, steps + 1).Where(IsCorner).Select(step => (step * stepS, step == 0 ? fromM : way[step])).DefaultIfEmpty()];
        return new(situation.NowUs, points, blendS) { Course = calm[vehicle] };
    }

    private static void Charge(OffsetLattice lattice, int step, double stepS, Passer passer, double roomScale, double blendS, double paceMPerS)
    {
        void Keep(Segment from, double wantedM, double roomM, double cost) =>
            lattice.Charge(step, from, wantedM, offsetM => Math.Max(wantedM - from.DistanceTo(offsetM), 0) / roomM is var crowding ? cost * crowding * crowding : 0);

        var (timeS, body) = (step * stepS, passer.Body);
        if (passer.Role == Role.Hazard)
        {
            // Blending makes a move early or late. The lane is left in good time, as the filter lets no vehicle cross it close ahead.
            var (roomM, slackS) = (body.MarginM + roomScale * (body.IsVehicle ? DrifterRoom : ObstacleRoom) * passer.SizeM, (stepS + blendS) / 2);
            Keep(new(passer.At(Math.Max(timeS - slackS, 0)), passer.At(timeS + slackS)), body.KeepOutM + roomM, roomM, CrowdingCost);
            Keep(new(passer.At(timeS), passer.At(timeS + 3 * passer.SizeM / paceMPerS)), body.KeepOutM + roomM, passer.SizeM, LaneCost);
        }
        else
        {
            // It need keep no further off than its course takes it anyway.
            var roomM = body.MarginM + StillRoom * passer.SizeM;
            var wantedM = Math.Min(body.KeepOutM + roomM, new Segment(passer.CalmAt(timeS - stepS / 2), passer.CalmAt(timeS + stepS / 2)).DistanceTo(Vec3.Zero));
            Keep(new(passer.At(timeS - stepS / 2), passer.At(timeS + stepS / 2)), wantedM, roomM, passer.Role == Role.Yielding ? YieldingCost : CrowdingCost);
        }
    }

    private static void ChargeEdges(OffsetLattice lattice, int step, TableSettings table, Vec3 courseM, double cellM)
    {
        var (reachXM, reachYM) = (Math.Max(table.ReachXM - 2 * table.EdgeMarginM, Math.Abs(courseM.X)), Math.Max(table.ReachYM - 2 * table.EdgeMarginM, Math.Abs(courseM.Y)));
        lattice.Charge(step, default, double.PositiveInfinity, offsetM =>
            Math.Max(Math.Max(Math.Abs(courseM.X + offsetM.X) - reachXM, Math.Abs(courseM.Y + offsetM.Y) - reachYM), 0) / Math.Min(2 * table.EdgeMarginM, cellM) is > 0 and var over ? CrowdingCost * over * over : 0);
    }

    /// <summary>In orbit: the plane across the way of the nearest hazard, and some along it. Each holds any offset that the vehicle already has.</summary>
    private static (Vec3 Along, Vec3 Across)[] Planes(Vec3 closingMPerS, Vec3 offsetM)
    {
        static Vec3 Normal(Vec3 first, Vec3 second) => new[] { second, new(0, 0, 1), new(1, 0) }.Select(first.Cross).First(normal => normal.Length > 0.1).Direction;
        var closing = closingMPerS == Vec3.Zero ? new(0, 1) : closingMPerS.Direction;
        var axis = offsetM == Vec3.Zero ? closing : offsetM.Direction;
        var side = Normal(axis, closing);
        (Vec3, Vec3)[] fan = [.. Enumerable.Range(0, FanPlanes).Select(i => (axis, side.Turned(axis * (Math.PI * i / FanPlanes))))];
        return offsetM == Vec3.Zero ? [(side, closing.Cross(side)), .. fan] : fan;
    }

    private (Passer Passer, double GapM, Vec3 ClosingMPerS)? NearestHazard(int vehicle, Timetable?[] plan)
    {
        (Passer Passer, double GapM, Vec3 ClosingMPerS)? nearest = null;
        var stepS = situation.HorizonS / MostSteps;
        foreach (var passer in Passers(vehicle, plan).Where(passer => passer.Role == Role.Hazard))
        {
            for (var step = 0; step < MostSteps; step++)
            {
                var way = new Segment(passer.At(step * stepS), passer.At((step + 1) * stepS));
                if (way.DistanceTo(Vec3.Zero) - passer.Body.KeepOutM is var gapM && !(gapM >= nearest?.GapM))
                    nearest = (passer, gapM, (way.To - way.From) / stepS);
            }
        }

        return nearest;
    }

    /// <summary>In the order of the configuration's bodies.</summary>
    private IEnumerable<Passer> Passers(int vehicle, Timetable?[] plan)
    {
        (Role Role, Func<double, Vec3> At, Func<double, Vec3> CalmAt) Neighbour(int other) => situation.Vehicles[other].Conduct switch
        {
            Conduct.Adrift => (Role.Hazard, flown[other].PositionAt, calm[other].PositionAt),
            Conduct.OnPath when plan[other] is { } dodge => (Role.Standing, timeS => calm[other].PositionAt(timeS) + dodge.PositionAt(timeS), calm[other].PositionAt),
            Conduct.OnPath => (Role.Yielding, calm[other].PositionAt, calm[other].PositionAt),
            _ => (Role.Standing, flown[other].PositionAt, calm[other].PositionAt),
        };

        IMovingBody[] others = [.. situation.Obstacles, .. formation?.Target is { } target ? [target] : Array.Empty<IMovingBody>()];
        return Enumerable.Range(0, calm.Length).Where(other => other != vehicle).Select(Neighbour)
            .Concat(others.Select(body => (Role: body is Obstacle { VelocityMPerS.Length: > 0 } ? Role.Hazard : Role.Standing, At: (Func<double, Vec3>)body.PositionAt, CalmAt: (Func<double, Vec3>)body.PositionAt)))
            .Zip(situation.Vehicles[vehicle].Configuration.Bodies, (each, body) =>
                new Passer(body, each.Role, timeS => each.At(timeS) - calm[vehicle].PositionAt(timeS), timeS => each.CalmAt(timeS) - calm[vehicle].PositionAt(timeS)));
    }

    /// <summary>A body as it is seen from a vehicle's course.</summary>
    /// <param name="CalmAt">Where it would be without the hazards.</param>
    private sealed record Passer(BodySettings Body, Role Role, Func<double, Vec3> At, Func<double, Vec3> CalmAt)
    {
        public double SizeM => Body.KeepOutM + Body.MarginM;
    }
}
