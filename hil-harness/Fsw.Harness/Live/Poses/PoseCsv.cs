using System.Globalization;

namespace Fsw.Harness.Live.Poses;

/// <summary>A recording of a tracker's bodies, row by row. Its first pose makes the file, so a tracker that is not there spoils no earlier one.</summary>
internal sealed class PoseCsv : IDisposable
{
    private readonly string _path;
    private StreamWriter? _writer;

    public PoseCsv(string path, bool replace)
    {
        _path = Directory.Exists(path) ? throw new InputException($"{path} is a folder. Give --out a file's name.")
            : File.Exists(path) && !replace ? throw new InputException($"{path} exists already. Name another file with --out, or add --force to replace it.")
            : Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) ? path
            : throw new InputException($"{path}: its folder does not exist.");
    }

    public void Add(string body, double timeS, MeasuredPose pose)
    {
        if (_writer is null)
        {
            _writer = new(_path);
            _writer.Write("t_s,body,x_m,y_m,heading_rad\n");
        }

        _writer.Write(string.Create(CultureInfo.InvariantCulture, $"{timeS:F6},{Cell(body)},{pose.PositionM.X + 0:F7},{pose.PositionM.Y + 0:F7},{pose.HeadingRad + 0:F7}\n"));
    }

    public void Dispose() => _writer?.Dispose();

    /// <summary>A name stays one cell, and never becomes a spreadsheet's formula.</summary>
    private static string Cell(string name)
    {
        var text = string.Concat(name.Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();
        text = text is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
