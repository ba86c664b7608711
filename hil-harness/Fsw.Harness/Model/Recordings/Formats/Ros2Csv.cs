using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>`ros2 topic echo --csv` writes no titles, so a message's type is told by its number of cells.</summary>
internal static class Ros2Csv
{
    private const int PoseCells = 10, CovarianceCells = 46, TransformCells = 11, OdometryCells = 89;

    private static readonly string[] Header = ["header.stamp.sec", "header.stamp.nanosec", "header.frame_id"];
    private static readonly string[] Pose = ["position.x", "position.y", "position.z", "orientation.x", "orientation.y", "orientation.z", "orientation.w"];

    /// <summary>Null for any other table.</summary>
    public static IReadOnlyList<Column>? Columns(TableHeader header)
    {
        if (header.HasTitles || header.FirstRow is not { } row || !uint.TryParse(row[0], out _) || !uint.TryParse(row[1], out var nanoseconds) || nanoseconds >= 1e9 || Dialect.IsNumber(row[2]))
            return null;

        string[] named = [.. Header, "child_frame_id", .. Pose];
        string[]? titles = row.Filled switch
        {
            PoseCells or CovarianceCells => [.. Header, .. Pose],
            TransformCells or OdometryCells when !Dialect.IsNumber(row[3]) => named,
            var cells when cells % TransformCells == 0 && !Dialect.IsNumber(row[3]) => [.. Enumerable.Range(0, cells / TransformCells).SelectMany(place => named.Select(title => $"transforms.{place}.{title}"))],
            _ => null,
        };
        return titles is null ? null : [.. Enumerable.Range(0, row.Filled).Select(index => new Column(index, titles.ElementAtOrDefault(index) ?? "", "", ""))];
    }
}
