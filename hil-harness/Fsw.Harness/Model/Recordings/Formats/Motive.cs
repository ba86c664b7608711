using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>
/// OptiTrack Motive's CSV export: a row of settings, then rows that give each column's type, name, ID,
/// perhaps parent, quantity and axis. Older versions leave those rows unlabelled.
/// </summary>
internal static class Motive
{
    private static readonly string[] BodyTypes = ["Rigid Body", "Bone"];
    private static readonly string[] RowLabels = ["Type", "Name", "ID", "Parent"];

    public static PoseColumns? Recognise(TextTable table, RecordingOptions options)
    {
        var settings = table.Head.FirstOrDefault(row => row.Is(0, "Format Version"));
        var axes = table.Head.FirstOrDefault(row => row.Is(0, "Frame") && row.IndexOf("X") >= 0 && TimeColumn(row) is not null);
        TextRow[] labels = [.. table.Head.Where(row => row.Line > (settings?.Line ?? 0) && row.Line < axes?.Line && (row[0] == "" || RowLabels.Any(label => row.Is(0, label))))];
        if (settings is not null && axes is null && table.Head.FirstOrDefault(row => row.Is(0, "Frame") && row.Filled == 2 && TimeColumn(row) is not null) is { } bare)
            throw table.Error(bare.Line, "the take has no rigid body, only frames and times. Define one in Motive, and export the take with rigid bodies.");
        if (axes is null || labels is not [var types, var names, .., var quantities] || quantities.IndexOf("Position") < 0)
            return settings is null ? null : throw table.Error(settings.Line, "this starts as a Motive CSV, but its rows of types, names and axes are missing. Export it with its header.");

        var bodies = BodiesIn(types, names, axes);
        if (bodies.Count == 0)
            throw VendorHeader.MarkersOnly(table, types.Line, "Export it from Motive with rigid bodies.");

        // Bones are bodies too, but a skeleton in the room should not make the only rigid body ambiguous.
        if (options.Body is null && bodies.Exists(IsRigidBody))
            bodies = bodies.FindAll(IsRigidBody);
        var body = bodies[BodyChoice.Choose(table, names.Line, [.. bodies.Select(columns => names[columns[0]])], options)];
        var name = names[body[0]];
        if (!IsRigidBody(body) && Names.Match(Setting("Coordinate Space"), "Local"))
            throw table.Error(settings!.Line, $"'{name}' is a bone, given relative to its parent. Export it in global coordinates.");

        var settingsLine = (settings ?? types).Line;
        var length = VendorHeader.UnitOf(table, settingsLine, Setting("Length Units"), Quantity.Length, options);
        var time = options.FrameRateHz is { } rateHz ? TimeSource.Frames(0, rateHz)
            : TimeSource.Stamps(TimeColumn(axes)!, options.UnitOf(Quantity.Time) ?? TimeColumn(axes)!.Unit ?? ColumnUnit.Second) with { RateHz = TimeSource.Rate(Setting("Export Frame Rate")) };
        table.SkipThrough(axes.Line);
        return new("OptiTrack Motive CSV", time, Position("X"), Position("Y"), Position("Z"), Rotation(), options.Up ?? UpAxis.Y)
        {
            Body = name,
            MaxCells = Math.Max(types.Filled, axes.Filled),
        };

        bool IsRigidBody(List<int> columns) => types.Is(columns[0], BodyTypes[0]);

        string Setting(string key) => settings?.IndexOf(key) is { } index and >= 0 ? settings[index + 1] : "";

        int? Find(string quantity, string axis) => body.Cast<int?>().FirstOrDefault(column => quantities.Is(column!.Value, quantity) && axes.Is(column.Value, axis));

        int Need(string quantity, string axis) => Find(quantity, axis) ?? throw table.Error(quantities.Line, $"'{name}' has no column for {quantity} {axis}.");

        MeasuredColumn Position(string axis) => new(Need("Position", axis), length);

        Attitude Rotation()
        {
            int[] xyz = [Need("Rotation", "X"), Need("Rotation", "Y"), Need("Rotation", "Z")];
            var stated = Setting("Rotation Type");
            if (Find("Rotation", "W") is not null || Names.Match(stated, "Quaternion"))
                return Attitude.Quaternion([.. xyz, Need("Rotation", "W")]);

            var order = options.Rotation ?? Attitude.Rotations.FirstOrDefault(known => Column.KeyOf(stated).Replace("euler", "") == known)
                ?? throw table.Error(settingsLine, $"the rotation type '{stated}' does not give the order of the angles. Give it with --rotation, as in xyz.");
            return Attitude.Angles(xyz, options.UnitOf(Quantity.Angle) ?? ColumnUnit.Degree, order);
        }
    }

    private static Column? TimeColumn(TextRow axes) => axes.Cells.Take(4).Select((title, index) => Column.Titled(index, title)).FirstOrDefault(column => column.Key == "time");

    /// <summary>Each body's columns. Two may share a name, so a body also ends where its X comes round a third time.</summary>
    private static List<List<int>> BodiesIn(TextRow types, TextRow names, TextRow axes)
    {
        List<List<int>> bodies = [];
        foreach (var column in Enumerable.Range(0, types.Filled).Where(column => BodyTypes.Any(type => types.Is(column, type))))
        {
            if (bodies is not [.., var last] || names[last[0]] != names[column] || (axes.Is(column, "X") && last.Count(earlier => axes.Is(earlier, "X")) == 2))
                bodies.Add([]);
            bodies[^1].Add(column);
        }

        return bodies;
    }
}
