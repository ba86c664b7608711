using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>`rostopic echo -p` of any message that holds a pose, a transform or a Pose2D.</summary>
internal static class Rostopic
{
    private const string Root = "field.";

    private static readonly (string Position, string Rotation)[] Parts = [("position.", "orientation."), ("translation.", "rotation.")];

    public static TableConvention? Recognise(TextTable table, TableHeader header, RecordingOptions options)
    {
        if (!header.Columns.Any(column => column.Title.StartsWith(Root, StringComparison.OrdinalIgnoreCase)))
            return null;

        var ros = new TableConvention("rostopic CSV") { Units = [ColumnUnit.Metre, ColumnUnit.Nanosecond, ColumnUnit.Radian] };
        var poses = (from column in header.Columns
                     from part in Parts
                     where column.Title.EndsWith($".{part.Position}x", StringComparison.OrdinalIgnoreCase)
                     select (Path: column.Title[..^(part.Position.Length + 1)], part.Position, part.Rotation)).ToList();
        if (poses.Count == 0 || options.XColumn is not null)
            return ros with { Time = Stamp(Root), X = Titled("field.x"), Y = Titled("field.y"), Z = Titled("field.z"), Heading = Titled("field.theta") };

        string[] names = [.. poses.Select(pose => BodyName(pose.Path))];
        var chosen = poses.Count == 1 ? 0 : BodyChoice.Choose(table, header.Line, names, options);
        var (path, position, rotation) = poses[chosen];
        return ros with
        {
            Body = poses.Count == 1 ? null : names[chosen],
            Time = Stamp(path),
            X = Titled($"{path}{position}x"),
            Y = Titled($"{path}{position}y"),
            Z = Titled($"{path}{position}z"),
            Quaternion = [.. "xyzw".Select(axis => Titled($"{path}{rotation}{axis}"))],
            BodyColumn = Beside(path, "child_frame_id"),
        };

        Column? Titled(string title) => header.Columns.FirstOrDefault(column => column.Title.Equals(title, StringComparison.OrdinalIgnoreCase));

        // The nearest such field in the messages that enclose the pose.
        Column? Beside(string posePath, string field) =>
            posePath.Index().Where(letter => letter.Item == '.').Reverse().Select(dot => Titled(posePath[..(dot.Index + 1)] + field)).FirstOrDefault(column => column is not null);

        // %time is when the message arrived, so it serves only if the sender left its own stamp at zero.
        Column? Stamp(string posePath) =>
            Beside(posePath, "header.stamp") is { } stamp && table.Head.Any(row => row.IsData && Dialect.HeaderNumber(row[stamp.Index]) != 0) ? stamp : Titled("%time");

        string BodyName(string posePath) =>
            (Beside(posePath, "child_frame_id") ?? Titled(posePath.TrimEnd('.').Replace(".pose", ".name", StringComparison.OrdinalIgnoreCase))) is { } name && header.FirstRow?[name.Index] is { Length: > 0 } text
                ? text
                : posePath.TrimEnd('.');
    }
}
