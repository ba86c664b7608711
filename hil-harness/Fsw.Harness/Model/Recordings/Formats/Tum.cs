using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>TUM text: timestamp tx ty tz qx qy qz qw, in seconds and metres, with or without a comment that says so.</summary>
internal static class Tum
{
    private const int Width = 8;

    private static readonly string[] Keys = ["tx", "ty", "tz", "qx", "qy", "qz", "qw"];

    public static TableConvention? Recognise(TextTable table, TableHeader header)
    {
        var tum = new TableConvention("TUM text") { Units = [ColumnUnit.Metre, ColumnUnit.Second] };
        if (header.Columns.Skip(1).Select(column => column.Key).SequenceEqual(Keys))
            return tum with { Time = header.Columns[0] };

        // Other layouts of eight numbers put w first, but they come with commas or with titles.
        var isTitled = header.IsRecognised || header.Columns.Any(column => column.Key is "w" or "qw")
            || (header.HasTitles && header.Columns.Count == Width && !table.Head.Any(row => row.Line == header.Line && TextRow.StartsComment(row[0])));
        if (isTitled || table.Delimiter is not (Cells.Spaces or '\t') || header.FirstRow?.Filled != Width)
            return null;
        Column[] columns = [.. Enumerable.Range(0, Width).Select(index => Column.Titled(index, ""))];
        return tum with { Time = columns[0], X = columns[1], Y = columns[2], Z = columns[3], Quaternion = columns[4..], Width = Width };
    }
}
