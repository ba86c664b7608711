using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>How near a vehicle truly came to each of its waypoints, in their order. It takes no word from the ground on which were reached.</summary>
internal sealed class WaypointScore(Scenario scenario, Vehicle vehicle)
{
    private readonly WaypointSequence _sequence = new(vehicle, scenario.ToleranceM, scenario.HeadingToleranceRad);
    private readonly (double M, double S)[] _closest = [.. vehicle.Waypoints.Select(_ => (double.PositiveInfinity, 0.0))];
    private int _index;

    /// <summary>Only its last goal is left.</summary>
    public bool IsOnLast => _sequence.IsOnLast;

    public bool IsDone => IsOnLast && (_sequence.Current.Kind != WaypointKind.InTurn || _sequence.ReachedS(_sequence.Index) is not null);

    public static bool Serves(Scenario scenario, Vehicle vehicle) => scenario.Formation is null && vehicle.Path is null && (vehicle.Waypoints.Count > 1 || vehicle.IsSequenced);

    /// <summary>A timed waypoint that was missed is no failure, since a scenario may use one only to steer.</summary>
    public static IEnumerable<string> Warnings(Scenario scenario, VehicleResult vehicle) =>
        from visit in vehicle.Waypoints.SkipLast(1)
        where visit.Waypoint.Kind == WaypointKind.Timed && visit.ClosestM > scenario.ToleranceM && visit.Waypoint.TimeS < scenario.DurationS
        select $"{vehicle.Name} missed {visit.Name}, its goal from {visit.Waypoint.TimeS} s: it came no nearer than {Failures.Distance(visit.ClosestM)}. Give it more time, or leave out the next t_s.";

    /// <param name="missionS">As the vehicle's waypoints count time.</param>
    public void Add(in Sample sample, double missionS)
    {
        var state = sample.State;
        _sequence.Update(missionS, state.PositionM, state.HeadingRad, vehicle.PointAt is null ? null : sample.Goal.HeadingRad);

        // A timed waypoint may be passed over within one cycle, and it must still be listed.
        var first = Math.Min(_index + 1, _sequence.Index);
        for (; _index < _sequence.Index; _index++)
            _closest[_index + 1] = (double.PositiveInfinity, 0);
        for (var index = first; index < _closest.Length; index++)
        {
            if ((state.PositionM - vehicle.Waypoints[index].PositionM).Length is var distanceM && distanceM < _closest[index].M)
                _closest[index] = (distanceM, state.TimeS);
        }
    }

    public WaypointVisit[] Visits() =>
    [
        .. vehicle.Waypoints.Index().Where(each => each.Item.Kind is WaypointKind.Timed or WaypointKind.InTurn && double.IsFinite(_closest[each.Index].M))
            .Select(each => new WaypointVisit(each.Item.Number, each.Item, _closest[each.Index].M, _closest[each.Index].S, _sequence.ReachedS(each.Index))),
    ];

    /// <summary>One for each waypoint without a time.</summary>
    public IEnumerable<Requirement> Requirements() =>
        from visit in Visits()
        where visit.Waypoint.Kind == WaypointKind.InTurn
        let nearest = Failures.Distance(visit.ClosestM)
        select new Requirement(
            $"waypoint_{visit.Number}",
            $"Reaches {visit.Name}",
            visit.ReachedS is { } reachedS ? $"at {reachedS:F1} s, within {nearest}" : $"no nearer than {nearest}",
            visit.ReachedS is not null ? null
            : !ReferenceEquals(visit.Waypoint, _sequence.Current) ? $"{vehicle.Name} never came to the turn of {visit.Name}."
            : visit.ClosestM > scenario.ToleranceM ? $"{vehicle.Name} did not reach {visit.Name}: it came no nearer than {nearest}."
            : $"{vehicle.Name} came to {visit.Name}, but did not hold its place and heading there for its dwell of {visit.Waypoint.DwellS} s.");
}
