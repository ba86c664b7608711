using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>PX4's vehicle_local_position, as ulog2csv writes it: microseconds since boot, and north-east-down.</summary>
internal static class Px4
{
    public static TableConvention? Recognise(TableHeader header) => Titled(header, "timestamp") is not { } time || Titled(header, "xy_valid") is null ? null : new("PX4 local position")
    {
        Units = [ColumnUnit.Metre, ColumnUnit.Microsecond, ColumnUnit.Radian],
        Up = UpAxis.Ned,
        Time = time,
        ResetCounters = [.. header.Columns.Where(column => column.Key is "xyresetcounter" or "headingresetcounter").Select(column => column.Index)],
    };

    private static Column? Titled(TableHeader header, string title) => header.Columns.FirstOrDefault(column => column.Key == Column.KeyOf(title));
}
