namespace Fsw.Harness.Model.Scenarios;

/// <summary>A place on a map, with the numbers of the waypoints that are there.</summary>
internal sealed record NumberedPlace(string Numbers, Vec3 PositionM)
{
    public static IEnumerable<NumberedPlace> Of(Scenario scenario, Vehicle vehicle) =>
        from waypoint in vehicle.Waypoints
        where waypoint.Number > 0 && vehicle.Path is null && scenario.Formation is null
        group waypoint.Number by waypoint.PositionM into place
        select new NumberedPlace(string.Join(", ", place), place.Key);
}
