namespace Fsw.Harness.Model.Scenarios;

/// <summary>Steps through a vehicle's waypoints. The ground does so on estimates, and the verdict does so again on the truth.</summary>
internal sealed class WaypointSequence(Vehicle vehicle, double toleranceM, double toleranceRad)
{
    private readonly double?[] _reachedS = new double?[vehicle.Waypoints.Count];
    private double? _withinSinceS;

    public int Index { get; private set; }

    public Waypoint Current => vehicle.Waypoints[Index];

    public bool IsOnLast => Index == vehicle.Waypoints.Count - 1;

    /// <summary>When the vehicle had been at a waypoint for its dwell. Null if it has not.</summary>
    public double? ReachedS(int index) => _reachedS[index];

    /// <param name="pointingRad">For a vehicle that points, the heading that does so. It must face that way at each waypoint.</param>
    public void Update(double timeS, Vec3 positionM, double headingRad, double? pointingRad)
    {
        while (!IsOnLast && IsNextDue(timeS))
            (Index, _withinSinceS) = (Index + 1, null);

        var isWithin = (positionM - Current.PositionM).Length <= toleranceM
            && (vehicle.SpinRadPerS != 0 || Math.Abs(Math.IEEERemainder(headingRad - (pointingRad ?? Current.HeadingRad), Math.Tau)) <= toleranceRad);
        _withinSinceS = isWithin ? _withinSinceS ?? timeS : null;
        if (timeS - _withinSinceS >= Current.DwellS)
            _reachedS[Index] ??= timeS;
    }

    private bool IsNextDue(double timeS) => vehicle.Waypoints[Index + 1] is { Kind: WaypointKind.Timed } next
        ? timeS >= next.TimeS && (Current.Kind != WaypointKind.InTurn || _reachedS[Index] is not null)
        : _reachedS[Index] is not null;
}
