using System.Runtime.InteropServices;
using System.Text;

namespace Fsw.Harness.Analysis.Exports;

/// <summary>Writes MathWorks' "Level 5 MAT-file": a struct for each vehicle, whose fields are columns of doubles.</summary>
internal static class MatFile
{
    private const int Int8Type = 1, Int32Type = 5, UInt32Type = 6, DoubleType = 9, MatrixType = 14;
    private const int StructClass = 2, DoubleClass = 6;
    private const int TextBytes = 116, TagBytes = 8, FieldNameBytes = ExportNames.MaxMatlabLength + 1;

    // A column's tag, flags, dimensions and empty name, and the tag of its numbers.
    private const int ColumnHeadBytes = 56;

    private const int BlockNumbers = 1 << 18;

    public static void Write(Stream stream, ExportedVehicle[] vehicles, Action countRow, CancellationToken stop)
    {
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by fsw".PadRight(TextBytes)));
        writer.Write(0L);
        writer.Write("\0\u0001IM"u8);
        foreach (var vehicle in vehicles)
            WriteStruct(writer, vehicle, countRow, stop);
    }

    /// <summary>The file holds whole columns and the CSV whole rows, so each block of rows is dealt out to the columns' places.</summary>
    private static void WriteStruct(BinaryWriter writer, ExportedVehicle vehicle, Action countRow, CancellationToken stop)
    {
        using var table = vehicle.Open();
        var (stream, fields) = (writer.BaseStream, ExportNames.ForMatlab(table.Names));
        int[] columns = [.. table.Names.Select(table.Require)];
        var columnBytes = ColumnHeadBytes + sizeof(double) * vehicle.Rows;
        var bytes = ColumnHeadBytes + Padded(vehicle.SavedAs.Length) + fields.Length * (FieldNameBytes + columnBytes);
        if (bytes > int.MaxValue)
            throw new InputException($"{vehicle.CsvPath} would make a struct of more than 2 GB, which a .mat file cannot hold. Read the CSV file with readtable.");

        WriteHead(writer, bytes, StructClass, 1, vehicle.SavedAs);

        // The format gives the length of the names in its short form: type and size in one word.
        WriteTag(writer, Int32Type | sizeof(int) << 16, FieldNameBytes);
        WriteTag(writer, Int8Type, fields.Length * FieldNameBytes);
        writer.Write(Encoding.ASCII.GetBytes(string.Concat(fields.Select(field => field.PadRight(FieldNameBytes, '\0')))));

        var (start, blockRows) = (stream.Position, Math.Max(BlockNumbers / fields.Length, 1));
        foreach (var column in columns)
        {
            stream.Position = start + column * columnBytes;
            WriteHead(writer, columnBytes - TagBytes, DoubleClass, vehicle.Rows, "");
            WriteTag(writer, DoubleType, sizeof(double) * vehicle.Rows);
        }

        var (block, held, done) = (new double[blockRows * fields.Length], 0, 0L);
        foreach (var row in vehicle.RowsOf(table, stop))
        {
            countRow();
            foreach (var column in columns)
                block[column * blockRows + held] = row[column];
            if (++held < blockRows && done + held < vehicle.Rows)
                continue;

            foreach (var column in columns)
            {
                stream.Position = start + column * columnBytes + ColumnHeadBytes + sizeof(double) * done;
                stream.Write(MemoryMarshal.AsBytes(block.AsSpan(column * blockRows, held)));
            }

            (done, held) = (done + held, 0);
        }
    }

    private static void WriteHead(BinaryWriter writer, long bytes, int arrayClass, long rows, string name)
    {
        WriteTag(writer, MatrixType, bytes);
        WriteTag(writer, UInt32Type, sizeof(long));
        writer.Write((long)arrayClass);
        WriteTag(writer, Int32Type, 2 * sizeof(int));
        writer.Write((int)rows);
        writer.Write(1);
        WriteTag(writer, Int8Type, name.Length);
        writer.Write(Encoding.ASCII.GetBytes(name.PadRight(Padded(name.Length), '\0')));
    }

    private static void WriteTag(BinaryWriter writer, int type, long bytes)
    {
        writer.Write(type);
        writer.Write((int)bytes);
    }

    private static int Padded(int bytes) => (bytes + 7) & ~7;
}
