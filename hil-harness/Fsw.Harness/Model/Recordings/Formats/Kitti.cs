using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>KITTI poses: the three rows of [R t] on one line, in a camera's axes. Some tools put a time in seconds first.</summary>
internal static class Kitti
{
    private const int Width = 12;
    private const decimal UsualRateHz = 10;

    public static PoseColumns? Recognise(TextTable table, RecordingOptions options)
    {
        if (table.Head.FirstOrDefault(row => !TextRow.StartsComment(row[0])) is not { Filled: Width or Width + 1 } first)
            return null;
        var start = first.Filled - Width;
        Vec3[] axes = [Part(first, 0), Part(first, 1), Part(first, 2)];
        if (!axes.All(axis => Math.Abs(axis.Length - 1) < 0.01) || !(Math.Abs((axes[0] + axes[1] + axes[2]).Length - Math.Sqrt(3)) < 0.01))
            return null;

        // Tools such as evo also write the poses of a world with Z up in this form.
        Vec3[] moves = [.. table.Head.Where(row => row.IsData).Select(row => Part(row, 3) - Part(first, 3)).Where(move => double.IsFinite(move.Length))];
        var up = options.Up ?? (moves.Sum(move => Math.Abs(move.Y) - Math.Abs(move.Z)) > 0 ? UpAxis.Z : UpAxis.YDown);
        var length = options.UnitOf(Quantity.Length) ?? ColumnUnit.Metre;
        var time = start == 0 || options.FrameRateHz is not null ? TimeSource.Frames(start - 1, options.FrameRateHz ?? UsualRateHz)
            : TimeSource.Stamps(Column.Titled(0, ""), options.UnitOf(Quantity.Time) ?? ColumnUnit.Second);
        table.SkipThrough(first.Line - 1);
        return new("KITTI poses", time, new(start + 3, length), new(start + 7, length), new(start + 11, length), Attitude.Matrix([start, start + 4, start + 8]), up)
        {
            MaxCells = first.Filled,
            TrustsZeros = true,
            Notes = start == 0 && options.FrameRateHz is null ? [$"The file has no times, so KITTI's own {UsualRateHz} Hz is assumed. Give any other rate with --frame-rate."] : [],
        };

        Vec3 Part(TextRow row, int column) => new(row.Number(start + column), row.Number(start + column + 4), row.Number(start + column + 8));
    }
}
