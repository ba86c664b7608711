using Fsw.Harness.Analysis.Reports.Flights;
using Fsw.Harness.Analysis.Reports.Reading;

namespace Fsw.Harness.Analysis.Exports;

/// <summary>Steps through one vehicle's CSV file, and writes its rows to its topics.</summary>
internal sealed class RosVehicle : IDisposable
{
    private static readonly double[] NoCovariance = new double[36];

    private readonly McapWriter _mcap;
    private readonly CdrWriter _cdr = new();
    private readonly IEnumerator<double[]> _rows;
    private readonly int[] _position, _velocity, _goal, _valves;
    private readonly int _heading, _turnRate, _mode;

    /// <param name="table">The caller disposes of it.</param>
    public RosVehicle(ExportedVehicle source, NumberTable table, McapWriter mcap, CancellationToken stop)
    {
        int[] Axes(string prefix, string unit) => [.. "xyz".Select(axis => table.Require($"{prefix}{axis}{unit}"))];
        (Source, _mcap) = (source, mcap);
        (_position, _velocity, _goal, _valves) = (Axes("", "_m"), Axes("v", "_m_s"), Axes("goal_", "_m"), Signals.ValveColumns(table));
        (_heading, _turnRate, _mode) = (table.Require("heading_rad"), table.Require("turn_rate_rad_s"), table.Require("mode"));
        _rows = source.RowsOf(table, stop).GetEnumerator();
        Advance();
    }

    public ExportedVehicle Source { get; }

    /// <summary>The time of the row that is next to be written. Null after the last.</summary>
    public long? TimeNs { get; private set; }

    /// <summary>Null if the row does not have it.</summary>
    public (Vec3 PositionM, double HeadingRad)? Pose => (VectorIn(_position), _rows.Current[_heading]) is ({ } positionM, var headingRad) && double.IsFinite(headingRad) ? (positionM, headingRad) : null;

    /// <summary>The last that was written.</summary>
    public Vec3? GoalM { get; private set; }

    public void WriteRow(string worldFrame)
    {
        var (row, timeNs) = (_rows.Current, TimeNs!.Value);
        void Publish(string topic, string type, CdrWriter cdr) => _mcap.Write($"/{Source.SavedAs}/{topic}", type, timeNs, cdr.Message);
        if (Pose is var (positionM, headingRad))
        {
            Publish("pose", "geometry_msgs/PoseStamped", _cdr.Begin().Header(timeNs, worldFrame).Pose(positionM, headingRad));

            // Odometry gives its velocities in the child's frame.
            if (VectorIn(_velocity) is { } velocityMPerS)
            {
                Publish("odom", "nav_msgs/Odometry", _cdr.Begin().Header(timeNs, worldFrame).Text(Source.Vehicle.Name).Pose(positionM, headingRad).Doubles(NoCovariance)
                    .Vector(velocityMPerS.RotatedAboutZ(-headingRad)).Doubles(0, 0, row[_turnRate]).Doubles(NoCovariance));
            }
        }

        if (row[_mode] is >= byte.MinValue and <= byte.MaxValue)
            Publish("mode", "std_msgs/UInt8", _cdr.Begin().Octet((byte)row[_mode]));
        if (_valves.Length > 0)
        {
            // The layout has one dimension, with its label, size and stride, and no offset.
            _cdr.Begin().Whole(1).Text("open_s").Whole(_valves.Length).Whole(_valves.Length).Whole(0).Whole(_valves.Length);
            Publish("valves", "std_msgs/Float64MultiArray", _cdr.Doubles([.. _valves.Select(column => row[column])]));
        }

        GoalM = VectorIn(_goal) ?? GoalM;
        Advance();
    }

    public void Dispose() => _rows.Dispose();

    private void Advance() => TimeNs = !_rows.MoveNext() ? null
        : _rows.Current[0] is >= 0 and <= int.MaxValue and var timeS ? 1000 * (long)Math.Round(timeS * 1e6)
        : throw new InputException($"{Source.CsvPath}: the time {_rows.Current[0]} s is not from 0 to {int.MaxValue} s, so ROS cannot hold it.");

    private Vec3? VectorIn(int[] columns) => new Vec3(_rows.Current[columns[0]], _rows.Current[columns[1]], _rows.Current[columns[2]]) is var vector && double.IsFinite(vector.Length) ? vector : null;
}
