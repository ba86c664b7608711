using Fsw.Harness.Flights.Results;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Exports;

/// <summary>Writes a flight as ROS 2 topics, with all its vehicles in order of time.</summary>
internal sealed class RosFlight(Scenario scenario, McapWriter mcap, RosVehicle[] vehicles)
{
    // Markers that have not changed are repeated after this many cycles, for a viewer that joins `ros2 bag play` late.
    private const int RepeatCycles = 50;

    private readonly CdrWriter _cdr = new();
    private readonly Dictionary<string, RosMarker[]> _shown = [];

    // A vehicle's frame has the vehicle's name, and no name has a dot.
    private readonly string _world = scenario.Vehicles.Any(vehicle => vehicle.Name == "world") ? "fsw.world" : "world";

    public static void Write(Stream stream, Scenario scenario, ExportedVehicle[] sources, Action countRow, CancellationToken stop)
    {
        using var mcap = new McapWriter(stream);
        var opened = new List<IDisposable>();
        T Kept<T>(T each)
            where T : IDisposable
        {
            opened.Add(each);
            return each;
        }

        try
        {
            new RosFlight(scenario, mcap, [.. sources.Select(source => Kept(new RosVehicle(source, Kept(source.Open()), mcap, stop)))]).WriteCycles(countRow);
            mcap.Finish();
        }
        finally
        {
            opened.ForEach(each => each.Dispose());
        }
    }

    private void WriteCycles(Action countRow)
    {
        RosMarker[] scene = [.. new[] { scenario.World }.OfType<TableWorld>().Select(table => RosMarker.Of(table, _world)), .. vehicles.SelectMany(vehicle => RosMarker.Of(vehicle.Source, scenario.World))];
        for (var cycle = 0L; vehicles.Min(vehicle => vehicle.TimeNs) is { } timeNs; cycle++)
        {
            RosVehicle[] due = [.. vehicles.Where(vehicle => vehicle.TimeNs == timeNs)];
            WriteTransforms([.. due.Where(vehicle => vehicle.Pose is not null)], timeNs);
            foreach (var vehicle in due)
            {
                vehicle.WriteRow(_world);
                countRow();
            }

            if (cycle % RepeatCycles == 0)
                _shown.Clear();
            Show("/scene", scene, timeNs);
            Show("/obstacles", [.. Obstacles(timeNs / 1e9)], timeNs);
            Show("/goals", [.. Goals()], timeNs);
        }
    }

    private void WriteTransforms(RosVehicle[] placed, long timeNs)
    {
        _cdr.Begin().Whole(placed.Length);
        foreach (var vehicle in placed)
            _cdr.Header(timeNs, _world).Text(vehicle.Source.Vehicle.Name).Pose(vehicle.Pose!.Value.PositionM, vehicle.Pose.Value.HeadingRad);
        mcap.Write("/tf", "tf2_msgs/TFMessage", timeNs, _cdr.Message);
    }

    private IEnumerable<RosMarker> Obstacles(double timeS) => scenario.ObstaclesThenTarget.Select((each, id) =>
        RosMarker.Round(scenario.World, _world, each.Body is Target ? "target" : "obstacles", id, each.Body.PositionAt(timeS), each.Body.RadiusM, Palette.Neutral));

    private IEnumerable<RosMarker> Goals() =>
        from vehicle in vehicles
        where vehicle.GoalM is not null
        let index = vehicle.Source.Index
        select RosMarker.Round(scenario.World, _world, "goals", index, vehicle.GoalM!.Value, vehicle.Source.Vehicle.Craft.RadiusM / 2, Palette.Colour(index)) with { Opacity = 0.5f };

    /// <summary>Each message has all of its topic's markers, as a viewer that jumps in time reads only the last one.</summary>
    private void Show(string topic, RosMarker[] markers, long timeNs)
    {
        if (markers.SequenceEqual(_shown.GetValueOrDefault(topic, [])))
            return;
        _shown[topic] = markers;
        _cdr.Begin().Whole(markers.Length);
        foreach (var marker in markers)
            marker.Write(_cdr, timeNs);
        mcap.Write(topic, "visualization_msgs/MarkerArray", timeNs, _cdr.Message);
    }
}
