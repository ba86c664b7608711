using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>
/// Qualisys Track Manager's 6D TSV. Each body has X, Y, Z, three angles, a residual and a matrix by columns.
/// A lab can redefine the angles, so the heading comes from the matrix.
/// </summary>
internal static class Qualisys
{
    private const int CellsPerBody = 16;
    private const int Residual = 6;
    private const int Matrix = 7;

    public static PoseColumns? Recognise(TextTable table, RecordingOptions options)
    {
        if ((Setting("NO_OF_FRAMES") ?? Setting("BODY_NAMES")) is not { } first)
            return null;
        if (Setting("BODY_NAMES") is not { Filled: > 1 } names)
        {
            throw (Setting("MARKER_NAMES") ?? Setting("NO_OF_MARKERS")) is { } markers ? VendorHeader.MarkersOnly(table, markers.Line, "Export 6D data from Qualisys Track Manager.")
                : table.Error(first.Line, "this starts as a Qualisys TSV, but names no body. Export 6D data, with its header.");
        }

        string[] bodies = [.. names.Cells.Skip(1).Where(name => name != "")];
        var chosen = BodyChoice.Choose(table, names.Line, bodies, options);
        var titles = table.Head.FirstOrDefault(row => row.Line > names.Line && row.IndexOf("Residual") >= 0);
        var firstRow = table.Head.FirstOrDefault(row => row.Line > names.Line && Dialect.IsNumber(row[0]));
        var layoutRow = titles ?? firstRow ?? throw table.Error(names.Line, "there are no rows after the header.");

        // A blank column may part one body from the next. A frame number and a time may lead.
        int[] filled = [.. Enumerable.Range(0, layoutRow.Filled).Where(column => layoutRow[column] != "")];
        var leading = filled.Length - CellsPerBody * bodies.Length;
        int[] starts = titles is not null
            ? [.. filled.Where(column => titles.Is(column + Residual, "Residual") && titles.Is(column + CellsPerBody - 1, "Rot[8]") && titles[column].EndsWith("X", StringComparison.OrdinalIgnoreCase))]
            : [.. filled.Where((_, place) => leading is 0 or 2 && (place - leading) % CellsPerBody == 0)];
        if (starts.Length != bodies.Length)
            throw table.Error(layoutRow.Line, $"each body in BODY_NAMES should have {CellsPerBody} columns, in this order: X, Y, Z, three angles, Residual, and Rot[0] to Rot[8].");

        var x = starts[chosen];
        var (frameColumn, timeColumn) = titles is not null ? (titles.IndexOf("Frame"), titles.IndexOf("Time")) : leading == 2 ? (0, 1) : (-1, -1);
        var frequency = Setting("FREQUENCY");

        // With an external trigger the frequency is EXT, and only the times will do.
        var time = timeColumn >= 0 && options.FrameRateHz is null
            ? TimeSource.Stamps(Column.Titled(timeColumn, "Time"), options.UnitOf(Quantity.Time) ?? ColumnUnit.Second) with { RateHz = TimeSource.Rate(frequency?[1] ?? "") }
            : TimeSource.Frames(frameColumn, VendorHeader.RateOf(table, (frequency ?? first).Line, frequency?[1] ?? "", options));
        var length = options.UnitOf(Quantity.Length) ?? ColumnUnit.Millimetre;
        table.SkipThrough(titles?.Line ?? layoutRow.Line - 1);
        return new("Qualisys 6D TSV", time, new(x, length), new(x + 1, length), new(x + 2, length), Attitude.Matrix([x + Matrix, x + Matrix + 1, x + Matrix + 2]), options.Up ?? UpAxis.Z)
        {
            Body = bodies[chosen],
            Validity = [(x + Residual, row => row.Number(x + Residual) >= 0)],
            MinCells = x + CellsPerBody,
            MaxCells = layoutRow.Filled,
        };

        TextRow? Setting(string key) => table.Head.FirstOrDefault(row => row.Is(0, key));
    }
}
