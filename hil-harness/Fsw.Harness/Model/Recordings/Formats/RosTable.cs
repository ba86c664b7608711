using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>ROS messages with a column for each field, as rostopic, `ros2 topic echo`, bagpy, PlotJuggler and labs' scripts write them.</summary>
internal sealed class RosTable
{
    private const string Root = "field.";
    private const string PlotJugglerTime = "__time";

    private static readonly (string Position, string Rotation)[] Parts = [("position.", "orientation."), ("translation.", "rotation.")];

    private readonly TextTable _table;
    private readonly TableHeader _header;
    private readonly IReadOnlyList<Column> _columns;
    private readonly Dictionary<string, Column> _byPath = [];
    private readonly bool _isRostopic;
    private readonly Column? _received;

    private RosTable(TextTable table, TableHeader header)
    {
        (_table, _header, _columns) = (table, header, Ros2Csv.Columns(header) ?? header.Columns);
        foreach (var column in _columns)
            _byPath.TryAdd(PathOf(column.Title), column);
        _isRostopic = _columns.Any(column => column.Title.StartsWith(Root, StringComparison.OrdinalIgnoreCase));
        _received = In(At(".%time") ?? At(".rosbagtimestamp"), ColumnUnit.Nanosecond) ?? (_isRostopic ? null : In(At(PathOf(PlotJugglerTime)) ?? At(".time"), ColumnUnit.Second));
    }

    private bool HasRosTimes => _isRostopic || _received?.Title == PlotJugglerTime || _byPath.Keys.Any(path => path.Contains(".header.stamp", StringComparison.Ordinal));

    public static TableConvention? Recognise(TextTable table, TableHeader header, RecordingOptions options) => new RosTable(table, header).Convention(options);

    /// <summary>Null unless the table is of ROS messages, and says when each was received.</summary>
    public static Column? Received(TextTable table, TableHeader header) => new RosTable(table, header) is { HasRosTimes: true } ros ? ros._received : null;

    /// <summary>The times of messages of any type: the sender's stamp if there is one, and then when each was received.</summary>
    public static Column[] Times(TextTable table, TableHeader header) =>
        new RosTable(table, header) is { HasRosTimes: true } ros ? [.. new[] { ros.Stamp($".{Root}"), ros._received }.OfType<Column>()] : [];

    /// <summary>Each tool parts a field's names in its own way.</summary>
    private static string PathOf(string title) => "." + title.ToLowerInvariant().Replace('/', '.').Replace('_', '.');

    private static Column? In(Column? column, ColumnUnit unit) => column is null ? null : column with { UsualUnit = unit };

    private TableConvention? Convention(RecordingOptions options)
    {
        var poses = (from path in _byPath.Keys
                     from part in Parts
                     where path.EndsWith($".{part.Position}x", StringComparison.Ordinal)
                     select (Path: path[..^(part.Position.Length + 1)], part.Position, part.Rotation)).ToList();
        if (Format(poses.Count > 0) is not { } format)
            return null;

        var ros = new TableConvention(format)
        {
            Units = [ColumnUnit.Metre, ColumnUnit.Radian, .. _isRostopic ? [ColumnUnit.Nanosecond] : Array.Empty<ColumnUnit>()],
            Received = _received,
            Width = _columns.Count,
            SharesRows = !_isRostopic && _columns.Any(column => column.Title.StartsWith('/')),
        };
        if (poses.Count == 0 || options.XColumn is not null)
        {
            var flat = _isRostopic ? $".{Root}" : _byPath.Keys.Where(path => path.EndsWith(".theta", StringComparison.Ordinal)).ToArray() is [var only] ? only[..^"theta".Length] : ".";
            var time = _isRostopic || _received is null || options.XColumn is null ? Stamp(flat) : _received;
            return ros with { Time = time, X = At($"{flat}x"), Y = At($"{flat}y"), Z = At($"{flat}z"), Heading = At($"{flat}theta") };
        }

        string[] names = [.. poses.Select(pose => BodyName(pose.Path))];
        var isNamed = poses.Count > 1 || ros.SharesRows;
        var chosen = isNamed ? BodyChoice.Choose(_table, _header.Line, names, options) : 0;
        var (at, position, rotation) = poses[chosen];
        return ros with
        {
            Body = isNamed ? names[chosen] : null,
            Time = Stamp(at),
            X = At($"{at}{position}x"),
            Y = At($"{at}{position}y"),
            Z = At($"{at}{position}z"),
            Quaternion = [.. "xyzw".Select(axis => At($"{at}{rotation}{axis}"))],
            BodyColumn = ros.SharesRows ? null : Beside(at, "child.frame.id"),
        };
    }

    /// <summary>Null unless the titles are surely those of ROS, whose units are then known.</summary>
    private string? Format(bool hasPose) =>
        _isRostopic ? "rostopic CSV"
        : _table.IsEchoed ? "echoed ROS messages"
        : _columns != _header.Columns ? "ros2 topic echo CSV"
        : _received?.Title == PlotJugglerTime ? "PlotJuggler CSV"
        : _columns.Any(column => column.Key is "x" or "y" && column.UnitText != "") ? null
        : (hasPose && _byPath.Keys.Any(path => path.Contains(".header.stamp", StringComparison.Ordinal))) || (_received?.Title == "Time" && _columns.Any(column => column.Title.EndsWith("orientation.w", StringComparison.Ordinal)))
            ? "a table of ROS messages"
        : null;

    private Column? At(string path) => _byPath.GetValueOrDefault(path);

    /// <summary>The nearest such field in the messages that enclose the pose.</summary>
    private Column? Beside(string posePath, params string[] fields) =>
        posePath.Index().Where(letter => letter.Item == '.').Reverse().SelectMany(dot => fields.Select(field => At(posePath[..(dot.Index + 1)] + field))).FirstOrDefault(column => column is not null);

    /// <summary>The time of arrival serves only if the sender left its own stamp at zero.</summary>
    private Column? Stamp(string posePath)
    {
        var stamp = Beside(posePath, "header.stamp", "header.stamp.sec", "header.stamp.secs");
        if (stamp is null)
            return _received;

        if (Beside(posePath, "header.stamp.nanosec", "header.stamp.nsec", "header.stamp.nsecs") is { } nanoseconds && !PathOf(stamp.Title).EndsWith(".stamp", StringComparison.Ordinal))
            stamp = stamp with { UsualUnit = ColumnUnit.Second, Fraction = In(nanoseconds, ColumnUnit.Nanosecond) };
        else if (_received?.Title == PlotJugglerTime || (!_isRostopic && Values(stamp).Any(value => value % 1 != 0)))
            stamp = stamp with { UsualUnit = ColumnUnit.Second };
        else if (_isRostopic || Values(stamp).Any(value => value > 1e17m))
            stamp = stamp with { UsualUnit = ColumnUnit.Nanosecond };
        return Values(stamp).Concat(Values(stamp.Fraction)).DefaultIfEmpty(1).Any(value => value != 0) ? stamp : _received ?? stamp;
    }

    private IEnumerable<decimal> Values(Column? column) => _table.Head.Where(row => column is not null && row.IsData).Select(row => Dialect.HeaderNumber(row[column!.Index])).OfType<decimal>();

    private string BodyName(string posePath)
    {
        var title = _byPath.First(field => field.Key.StartsWith(posePath, StringComparison.Ordinal)).Value.Title[..Math.Max(0, posePath.Length - 2)];
        return !title.StartsWith('/') && (Beside(posePath, "child.frame.id") ?? At(posePath.TrimEnd('.').Replace(".pose", ".name", StringComparison.Ordinal))) is { } name
            && _header.FirstRow?[name.Index] is { Length: > 0 } text ? text : title;
    }
}
