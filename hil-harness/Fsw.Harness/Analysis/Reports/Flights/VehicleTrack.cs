using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Reports.Flights;

/// <summary>One vehicle's CSV file, thinned in one pass.</summary>
internal sealed class VehicleTrack
{
    // In a path, the position and the clearance are keys, so the closest approach is drawn as it was.
    private const int PathWidth = 6;
    private const int PathKeys = 4;
    private const int PoseKeys = 3;
    private const int FilteredWidth = 5;
    private const int MaxBuckets = 800;
    private const int ReferencePoints = 400;

    private readonly (Curve Curve, RowReader Read, Envelope Kept)[] _curves;
    private readonly (int Column, Envelope Kept)[] _valves;
    private readonly (string Name, int Column, Predicate<double> Holds, IntervalList Spells)[] _events;
    private readonly Envelope _path;
    private readonly Envelope _poses;
    private readonly Envelope _filtered;
    private readonly GoalMarks _goals;
    private readonly Scenario _scenario;

    /// <param name="numbers">The most that it may keep.</param>
    public VehicleTrack(NumberTable table, SavedFlight flight, Vehicle vehicle, IEnumerable<Curve> curves, int numbers, CancellationToken stop)
    {
        var scenario = _scenario = flight.Scenario;
        (Vehicle, _goals, PlannedM) = (vehicle, new(table, scenario, vehicle), flight.PlannedM(vehicle.Name));
        Port = Corridor.In(scenario).FirstOrDefault(each => scenario.Vehicles[each.Chaser].Name == vehicle.Name) is { } corridor ? new(table, corridor, flight.TouchS(vehicle.Name)) : null;
        var readers = curves.Select(curve => (Curve: curve, Read: curve.Signal(table, scenario, vehicle))).Where(each => each.Read is not null).ToArray();
        var (valves, events) = (Signals.ValveColumns(table), EventLanes.In(table).ToArray());
        HasController = table.Names.Contains(ControllerColumns.Steered);
        var perBucket = (readers.Length + valves.Length) * Envelope.NumbersPerBucket() + events.Length + (HasController ? Envelope.NumbersPerBucket(FilteredWidth) : 0)
            + Envelope.NumbersPerBucket(PathWidth, PathKeys) + (table.Find("pose_x_m") is null ? 0 : Envelope.NumbersPerBucket(PoseKeys + 1, PoseKeys));
        var buckets = Math.Clamp(numbers / perBucket - 2, 4, MaxBuckets);

        _curves = [.. readers.Select(each => (each.Curve, each.Read!, new Envelope(buckets)))];
        _valves = [.. valves.Select(column => (column, new Envelope(buckets)))];
        _events = [.. events.Select(each => (each.Name, each.Column, each.Holds, new IntervalList(buckets / 2)))];
        (_path, _poses) = (new(buckets, PathWidth, PathKeys), new(buckets, PoseKeys + 1, PoseKeys));
        _filtered = new(buckets, FilteredWidth);
        Read(table, scenario.PeriodS, stop);
        IsCut = table.IsCut;
    }

    public Vehicle Vehicle { get; }

    /// <summary>Along the transfers that it was led on.</summary>
    public Vec3[] PlannedM { get; }

    /// <summary>Null unless it is a chaser.</summary>
    public PortTrack? Port { get; }

    public bool IsCut { get; }

    /// <summary>Its flight had a user's controller. A flight that was killed has no summary to say so.</summary>
    public bool HasController { get; }

    /// <summary>Null if it has no rows.</summary>
    public double? LastS { get; private set; }

    public double LastErrorM { get; private set; }

    public double? LeastClearanceM { get; private set; }

    /// <summary>For each jet, the times and the share of each cycle that its valve was open.</summary>
    public IEnumerable<double[][]> Duties => _valves.Select(valve => valve.Kept.Columns());

    public IEnumerable<(string Name, IntervalList Spells)> Happenings => _events.Where(each => each.Spells.Starts.Count > 0).Select(each => (each.Name, each.Spells));

    /// <summary>Times and values. Null if it has no such curve.</summary>
    public double[][]? Points(Curve curve) => _curves.Where(each => ReferenceEquals(each.Curve, curve)).Select(each => each.Kept.Columns(asMarks: curve.Stroke is Stroke.Rings or Stroke.Dots or Stroke.Pale)).FirstOrDefault();

    public MovingBodyTrack AsMover(int actor)
    {
        var path = _path.Columns();
        Vec3[] referenceM = Vehicle.Path is { } reference ? [.. Enumerable.Range(0, ReferencePoints + 1).Select(i => Vehicle.GoalAt(reference.DurationS * i / ReferencePoints).PositionM)] : PlannedM;
        return new(actor, Vehicle.Name, Vehicle.Craft.RadiusM, path[0], path[1..4], path[5], _poses.Columns()[1..], _goals.GoalsM)
        {
            ReferenceM = [[.. referenceM.Select(at => at.X)], [.. referenceM.Select(at => at.Y)], [.. referenceM.Select(at => at.Z)]],
            Filtered = _filtered.Columns()[1..],
            Waypoints = [.. NumberedPlace.Of(_scenario, Vehicle)],
            ShowsHeadings = _scenario.World is TableWorld && (Vehicle.PointAt is not null || Port is not null || path[5].Max() - path[5].Min() > _scenario.HeadingToleranceRad),
            Corridor = Corridor.In(_scenario).FirstOrDefault(each => _scenario.Vehicles[each.Target].Name == Vehicle.Name) is { } corridor ? CorridorOutline.Of(corridor) : null,
        };
    }

    private void Read(NumberTable table, double periodS, CancellationToken stop)
    {
        var (x, y, z, heading, error) = (table.Require("x_m"), table.Require("y_m"), table.Require("z_m"), table.Require("heading_rad"), table.Require("error_m"));
        var (clearance, change) = (table.Find("clearance_m"), table.Find(ControllerColumns.FilterChange));
        int[] pose = table.Find("pose_x_m") is { } poseX ? [poseX, table.Require("pose_y_m"), table.Require("pose_z_m")] : [];
        var since = new double?[_events.Length];
        foreach (var row in table.Rows(stop))
        {
            var timeS = row[0];
            foreach (var (_, read, kept) in _curves)
                kept.Add(timeS, read(row));
            foreach (var (column, kept) in _valves)
                kept.Add(timeS, row[column] / periodS);
            for (var i = 0; i < _events.Length; i++)
            {
                if (_events[i].Holds(row[_events[i].Column]))
                    since[i] ??= timeS;
                else
                    EndSpell(i, ref since[i], timeS);
            }

            var clearanceM = clearance is { } at ? row[at] : double.NaN;
            _path.Add(timeS, row[x], row[y], row[z], clearanceM, row[heading]);
            if (change is { } changed && row[changed] > 0)
                _filtered.Add(timeS, row[changed], row[x], row[y], row[z]);
            _goals.Add(row);
            Port?.Add(row);
            if (pose.Length > 0)
                _poses.Add(timeS, row[pose[0]], row[pose[1]], row[pose[2]]);
            if (clearanceM < (LeastClearanceM ?? double.PositiveInfinity))
                LeastClearanceM = clearanceM;
            (LastS, LastErrorM) = (timeS, row[error]);
        }

        for (var i = 0; i < _events.Length; i++)
            EndSpell(i, ref since[i], LastS ?? 0);
    }

    private void EndSpell(int lane, ref double? sinceS, double timeS)
    {
        if (sinceS is { } startS)
            _events[lane].Spells.Add(startS, timeS);
        sinceS = null;
    }
}
