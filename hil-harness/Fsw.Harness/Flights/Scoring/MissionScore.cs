using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>Judges what a vehicle was asked to do besides keeping clear and arriving: its waypoints, path, pointing, docking and final heading.</summary>
/// <param name="docking">Set if it is a chaser.</param>
internal sealed class MissionScore(Scenario scenario, Vehicle vehicle, DockingScore? docking)
{
    private readonly WaypointScore? _waypoints = WaypointScore.Serves(scenario, vehicle) ? new(scenario, vehicle) : null;
    private (long Samples, double SquaresM2, double MaxM) _path;
    private (double FromS, double MaxRad, double AtS)? _pointing;
    private double _headingErrorRad;
    private bool _isOnPath;

    /// <summary>What it flies to now is its last goal, so that being there is arrival.</summary>
    public bool MayArrive => !_isOnPath && (!vehicle.IsSequenced || _waypoints!.IsOnLast);

    /// <summary>Nothing is left to wait for.</summary>
    public bool IsDone => MayArrive && _headingErrorRad <= scenario.HeadingToleranceRad && (!vehicle.IsSequenced || _waypoints!.IsDone) && docking?.IsCaptured != false;

    /// <summary>The ground's goal rests on estimates. This is what the truth asks for.</summary>
    public Waypoint TrueGoal(Waypoint goal, ReadOnlySpan<TrueState> states, in TrueState own)
    {
        if (docking?.Corridor is { } corridor && goal.Kind is WaypointKind.ToPort or WaypointKind.Docking)
        {
            var (positionM, headingRad) = corridor.PoseAt(Corridor.RestGapM, states[corridor.Target].PositionM, states[corridor.Target].HeadingRad);
            return goal with { PositionM = positionM, HeadingRad = NearestTurn(headingRad, own) };
        }

        if (vehicle.PointAt is not { } target)
            return goal;
        var lineM = (target.Vehicle is { } other ? states[other].PositionM : target.PositionM) - own.PositionM;
        return goal with { HeadingRad = NearestTurn(lineM.BearingRad, own) };
    }

    public void Add(in Sample sample, double missionS)
    {
        (_headingErrorRad, _isOnPath) = (sample.HeadingErrorRad, sample.Goal.IsOnPath);
        _waypoints?.Add(sample, missionS);
        if (_isOnPath)
            _path = (_path.Samples + 1, _path.SquaresM2 + sample.ErrorM * sample.ErrorM, Math.Max(_path.MaxM, sample.ErrorM));

        // A vehicle that starts facing elsewhere is judged from when it has turned.
        if (vehicle.PointAt is null || sample.Goal.Kind is WaypointKind.ToPort or WaypointKind.Docking)
            return;
        if (_pointing is null ? _headingErrorRad <= scenario.HeadingToleranceRad : _headingErrorRad > _pointing.Value.MaxRad)
            _pointing = (_pointing?.FromS ?? sample.State.TimeS, _headingErrorRad, sample.State.TimeS);
    }

    public VehicleResult AddTo(VehicleResult result) => result with
    {
        PathError = _path.Samples > 0 ? (Math.Sqrt(_path.SquaresM2 / _path.Samples), _path.MaxM) : null,
        Waypoints = _waypoints?.Visits() ?? [],
        PointingErrorRad = _pointing?.MaxRad,
        Docking = docking?.Result(),
        Requirements = [.. Requirements()],
    };

    private static double NearestTurn(double headingRad, in TrueState own) => own.HeadingRad + Math.IEEERemainder(headingRad - own.HeadingRad, Math.Tau);

    private static string Degrees(double angleRad) => $"{double.RadiansToDegrees(angleRad):0.0#}°";

    private IEnumerable<Requirement> Requirements()
    {
        var (name, allowed) = (vehicle.Name, Degrees(scenario.HeadingToleranceRad));
        foreach (var requirement in _waypoints?.Requirements() ?? [])
            yield return requirement;
        if (_path.Samples > 0 && Math.Sqrt(_path.SquaresM2 / _path.Samples) is var rmsM)
        {
            var measured = $"{Failures.Distance(rmsM)} RMS, and {Failures.Distance(_path.MaxM)} at most";
            yield return new("path", "Follows its path", measured, _isOnPath ? $"{name} was still on its path when the flight ended."
                : rmsM > scenario.PathToleranceM ? $"{name} was off its path by {measured}; path_tolerance_m is {Failures.Distance(scenario.PathToleranceM)} RMS." : null);
        }

        // A chaser with nothing to do first faces its target as a part of docking.
        if (vehicle.PointAt is not null && vehicle.Waypoints[0].Kind != WaypointKind.ToPort)
        {
            yield return _pointing is not var (fromS, maxRad, atS) ? new("pointing", "Keeps pointing", "never within the tolerance", $"{name} never pointed within {allowed}.")
                : new("pointing", "Keeps pointing", $"within {Degrees(maxRad)} from {fromS:F1} s on",
                    maxRad > scenario.HeadingToleranceRad ? $"{name} pointed {Degrees(maxRad)} off at {atS:F1} s; the tolerance is {allowed}." : null);
        }

        if (docking is not null)
            yield return docking.Requirement();
        if (vehicle.Craft is VehicleModel)
        {
            yield return new("heading", "Ends on its heading", $"{Degrees(_headingErrorRad)} off",
                _headingErrorRad > scenario.HeadingToleranceRad ? $"{name} ended {Degrees(_headingErrorRad)} off its heading; the tolerance is {allowed}." : null);
        }
    }
}
