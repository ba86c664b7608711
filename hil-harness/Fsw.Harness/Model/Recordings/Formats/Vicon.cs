using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>
/// Vicon's CSV export: sections that each have a name, a rate, and rows of names, axes and units. Tracker's
/// poses are in Objects and Nexus's in Segments, which may come after long sections of other data.
/// </summary>
internal static class Vicon
{
    private const string NamePrefix = "Global Angle";

    private static readonly string[] OtherSections = ["Devices", "Events", "Gait Cycle Parameters", "Joints", "Model Outputs", "Trajectories"];

    public static PoseColumns? Recognise(TextTable table, RecordingOptions options)
    {
        if (table.Head.FirstOrDefault(row => row.Is(0, "Frame") && row.Is(1, "Sub Frame")) is not { } firstAxes)
            return null;

        // The rows of a section's header that come before its axes.
        var above = new Queue<TextRow>();
        while (table.Read())
        {
            if (table.Filled > 1 && Dialect.IsNumber(table[0]))
            {
                above.Clear();
                continue;
            }

            var row = table.Row();
            if (row.Is(0, "Frame") && row.IndexOf("RX") >= 0 && row.IndexOf("TX") >= 0 && !above.Any(title => title.Is(0, "Joints") || title.Is(0, "Model Outputs")))
                return Layout(table, [.. above], row, options);
            above.Enqueue(row);
            if (above.Count > 3)
                above.Dequeue();
        }

        throw VendorHeader.MarkersOnly(table, firstAxes.Line, "Export Objects from Vicon Tracker, or Segments from Nexus.");
    }

    private static PoseColumns Layout(TextTable table, TextRow[] above, TextRow axes, RecordingOptions options)
    {
        var names = above.LastOrDefault(row => row[0] == "") ?? throw table.Error(axes.Line, "the row of the bodies' names is missing above this one.");
        var rate = above.LastOrDefault(row => row.Filled == 1 && Dialect.IsNumber(row[0]));
        var units = table.Read() && table[0].IsEmpty ? table.Row() : throw table.Error("the row of units is missing.");

        int[] starts = [.. Enumerable.Range(2, Math.Max(0, names.Filled - 2)).Where(column => names[column] != "" && BodyName(names[column]) != BodyName(names[column - 1]))];
        var bodies = starts.Select((start, place) => (Name: BodyName(names[start]), Columns: Enumerable.Range(start, Math.Max(0, (place + 1 < starts.Length ? starts[place + 1] : axes.Filled) - start))))
            .GroupBy(part => part.Name, part => part.Columns).Select(parts => (Name: parts.Key, Columns: parts.SelectMany(columns => columns).ToList())).ToList();
        var (name, body) = bodies[BodyChoice.Choose(table, names.Line, [.. bodies.Select(candidate => candidate.Name)], options)];

        int[] xyz = [Need("RX"), Need("RY"), Need("RZ")];
        var attitude = body.Exists(column => axes.Is(column, "RW")) ? Attitude.Quaternion([.. xyz, Need("RW")])
            : Attitude.Angles(xyz, VendorHeader.UnitOf(table, units.Line, units[xyz[0]], Quantity.Angle, options), options.Rotation ?? StatedRotation(names[body[0]]));
        var time = TimeSource.Frames(0, VendorHeader.RateOf(table, (rate ?? names).Line, rate?[0] ?? "", options));
        var format = above.Any(row => row.Is(0, "Segments")) ? "Vicon Nexus CSV" : "Vicon Tracker CSV";
        return new(format, time, Position("TX"), Position("TY"), Position("TZ"), attitude, options.Up ?? UpAxis.Z)
        {
            Body = name,
            MaxCells = axes.Filled,
            EndsAt = row => row.Filled == 1 && OtherSections.Contains(row[0].ToString(), StringComparer.OrdinalIgnoreCase),
        };

        int Need(string axis) => body.FindAll(column => axes.Is(column, axis)) is [var only] ? only : throw table.Error(axes.Line, $"'{name}' should have one column {axis}.");

        MeasuredColumn Position(string axis) => new(Need(axis), VendorHeader.UnitOf(table, units.Line, units[Need(axis)], Quantity.Length, options));
    }

    /// <summary>Tracker writes "Global Angle sat1:sat1", perhaps with the kind of rotation in brackets after "Angle".</summary>
    private static string BodyName(string title)
    {
        var name = title.StartsWith(NamePrefix, StringComparison.OrdinalIgnoreCase) ? title[NamePrefix.Length..].Trim() : title;
        if (name.StartsWith('('))
            name = name[(name.IndexOf(')') + 1)..].Trim();
        return name.Split(':') is [var subject, var segment] && subject == segment ? subject : name;
    }

    private static string StatedRotation(string title) => title.Split('(', ')') is [_, var kind, ..]
        ? Attitude.Rotations.FirstOrDefault(known => kind.Contains(known, StringComparison.OrdinalIgnoreCase)) ?? (kind.Contains("euler", StringComparison.OrdinalIgnoreCase) ? "xyz" : Attitude.Helical)
        : Attitude.Helical;
}
