using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>The ground truth of EuRoC, TUM-VI and their like: p_RS_R_x and q_RS_w, with any letters for the frames.</summary>
internal static class Euroc
{
    public static TableConvention? Recognise(TableHeader header)
    {
        Column?[] position = [.. "xyz".Select(axis => Part('p', axis))], quaternion = [.. "xyzw".Select(axis => Part('q', axis))];
        return position.Contains(null) || header.Columns.FirstOrDefault(column => column.Key is "timestamp" or "time") is not { } time ? null : new("EuRoC CSV")
        {
            Units = [ColumnUnit.Metre, .. Dialect.HeaderNumber(header.FirstRow?[time.Index] ?? "") % 1 == 0 ? [ColumnUnit.Nanosecond] : Array.Empty<ColumnUnit>()],
            Time = time,
            X = position[0],
            Y = position[1],
            Z = position[2],
            Quaternion = quaternion,
        };

        Column? Part(char kind, char axis) => header.Columns
            .Where(column => column.Title.StartsWith($"{kind}_", StringComparison.OrdinalIgnoreCase) && column.Key.Length is >= 4 and <= 5 && column.Key[^1] == axis && !column.Key.Contains("pos", StringComparison.Ordinal))
            .ToArray() is [var only] ? only : null;
    }
}
