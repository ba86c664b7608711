namespace Fsw.Harness.Model.Recordings.Tables;

/// <summary>Names the files that labs keep poses in and that are not read, each with the way out.</summary>
internal static class ForeignFile
{
    private const string Matlab = "a MATLAB .mat file, which is not read. In MATLAB, save the poses with writetable as a CSV file with titles such as t_s, x_m, y_m and heading_rad.";
    private const string C3d = "a C3D file, which holds markers and is not read. Export the rigid body from Motive or Vicon as CSV, or from Qualisys as 6D TSV.";
    private const string Workbook = "a spreadsheet workbook (.xlsx, .xls or .ods), which is not read. In Excel or LibreOffice, save the sheet of poses as CSV, with all its digits shown.";
    private const string Take = "an OptiTrack Motive take (.tak), which only Motive reads. In Motive, choose Export Tracking Data, as CSV with rigid bodies.";

    /// <summary>Null unless the first bytes show such a file.</summary>
    public static InputException? ByContent(string path, ReadOnlySpan<byte> start) => Refusal(path, start switch
    {
        _ when start.StartsWith("MATLAB "u8) && start[..Math.Min(start.Length, 20)].IndexOf("MAT-file"u8) > 0 => Matlab,
        [2, 0x50, ..] => C3d,
        [0x50, 0x4B, 3, 4, ..] when start.IndexOf("xl/"u8) > 0 || start.IndexOf("opendocument.spreadsheet"u8) > 0 => Workbook,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => Named(path) ?? "an old Excel workbook (.xls) or a Motive take (.tak), which is not read. Export it as CSV from the program that wrote it.",
        _ => null,
    });

    /// <summary>For a file that could not be read, since text under any name is still text.</summary>
    public static InputException? ByName(string path) => Refusal(path, Named(path));

    private static InputException? Refusal(string path, string? what) => what is null ? null : new($"{path}: this is {what}");

    private static string? Named(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".mat" => Matlab,
        ".c3d" => C3d,
        ".xlsx" or ".xlsm" or ".xls" or ".ods" => Workbook,
        ".tak" => Take,
        _ => null,
    };
}
