using System.Globalization;
using System.Text;
using Fsw.Harness.Model.Recordings;

namespace Fsw.Harness.Tests.Model.Recordings;

/// <summary>Runs `fsw convert` on text, as a user would on a file.</summary>
internal static class Reading
{
    public const string Header = "t_s,x_m,y_m,heading_rad\n";

    /// <param name="options">With spaces between.</param>
    public static Tool Convert(string text, string options = "") => Convert(Encoding.UTF8.GetBytes(text), options);

    public static Tool Convert(byte[] bytes, string options = "")
    {
        using var scratch = new ScratchFolder();
        File.WriteAllBytes(scratch.PathOf("take.csv"), bytes);
        return Tool.Call(["convert", scratch.PathOf("take.csv"), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
    }

    public static RecordedPose[] Poses(this Tool result)
    {
        Assert.AreEqual(0, result.Status, result.Error);
        Assert.StartsWith(Header, result.Output);
        return [.. result.Output.TrimEnd().Split('\n').Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .Select(cells => new RecordedPose(cells[0], new(cells[1], cells[2]), cells[3]))];
    }

    public static void AssertRows(this Tool result, string rows, string note = "")
    {
        Assert.AreEqual((0, Header + rows), (result.Status, result.Output), result.Error);
        Assert.Contains(note, result.Error);
    }

    public static void AssertNear(RecordedPose expected, RecordedPose actual, double tolerance)
    {
        Assert.AreEqual(expected.TimeS, actual.TimeS, tolerance);
        Assert.AreEqual(expected.PositionM.X, actual.PositionM.X, tolerance);
        Assert.AreEqual(expected.PositionM.Y, actual.PositionM.Y, tolerance);
        Assert.AreEqual(0, Math.IEEERemainder(expected.HeadingRad - actual.HeadingRad, Math.Tau), tolerance, $"The heading at {actual.TimeS} s");
    }
}
