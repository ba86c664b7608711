using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>PX4's local position and odometry, as ulog2csv writes it: microseconds since boot, and north-east-down.</summary>
internal static class Px4
{
    public static TableConvention? Recognise(TableHeader header) => LocalPosition(header) ?? Odometry(header);

    /// <summary>Its quaternion has w first. Before PX4 1.14 its position was x, y and z.</summary>
    private static TableConvention? Odometry(TableHeader header) =>
        Titled(header, "timestamp") is not { } time || Titled(header, "q[3]") is null || !header.Columns.Any(column => column.Title is "q[0]" || column.Key is "poseframe" or "localframe")
        || (Titled(header, "position[0]") ?? Titled(header, "x")) is not { UnitText: "" } x || time.UnitText != "" ? null : new("PX4 odometry")
        {
            Units = [ColumnUnit.Metre, ColumnUnit.Microsecond],
            Up = UpAxis.Ned,
            Time = time,
            X = x,
            Y = Titled(header, "position[1]"),
            Z = Titled(header, "position[2]"),
            Quaternion = [.. "1230".Select(place => Titled(header, $"q[{place}]"))],
            ResetCounters = [.. header.Columns.Where(column => column.Key is "resetcounter").Select(column => column.Index)],
        };

    private static TableConvention? LocalPosition(TableHeader header) => Titled(header, "timestamp") is not { } time || Titled(header, "xy_valid") is null ? null : new("PX4 local position")
    {
        Units = [ColumnUnit.Metre, ColumnUnit.Microsecond, ColumnUnit.Radian],
        Up = UpAxis.Ned,
        Time = time,
        ResetCounters = [.. header.Columns.Where(column => column.Key is "xyresetcounter" or "headingresetcounter").Select(column => column.Index)],
    };

    private static Column? Titled(TableHeader header, string title) => header.Columns.FirstOrDefault(column => column.Key == Column.KeyOf(title));
}
