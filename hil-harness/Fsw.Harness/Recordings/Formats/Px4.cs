using Fsw.Harness.Recordings.Tables;

namespace Fsw.Harness.Recordings.Formats;

/// <summary>PX4's vehicle_local_position, as ulog2csv writes it: microseconds since boot, and north-east-down.</summary>
internal static class Px4
{
    public static Convention? Recognise(TableHeader header) => Titled(header, "timestamp") is not { } time || Titled(header, "xy_valid") is null ? null : new("PX4 local position")
    {
        Units = [Unit.Metre, Unit.Microsecond, Unit.Radian],
        Up = UpAxis.Ned,
        Time = time,
        ResetCounters = [.. header.Columns.Where(column => column.Key is "xyresetcounter" or "headingresetcounter").Select(column => column.Index)],
    };

    private static Column? Titled(TableHeader header, string title) => header.Columns.FirstOrDefault(column => column.Key == Column.KeyOf(title));
}
