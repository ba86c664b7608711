using Fsw.Harness.Model.Recordings;
using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Reads a vehicle's `path`: a file's name, or a table that also says how to read it and where to put it.</summary>
internal static class PathReader
{
    public const int MaxPoints = 200_000;

    // Closer points add nothing once the path is smoothed.
    private const double MinStepS = 0.02;

    private const string OptionsAsKeys = "A path takes body, units and up as keys: path = { file = \"take.csv\", units = \"m,s\" }. For other options, use fsw convert first.";

    /// <param name="headingRad">Held all the way, in place of the file's.</param>
    public static ReferencePath Read(Field field, string? folder, World world, Mocap mocap, Craft craft, double? headingRad)
    {
        var section = field.IsText ? new Section(field.Place) : field.Section();
        section.AllowOnly("file", "body", "units", "up", "tracked", "offset_m");
        if (world is not TableWorld)
            section.Refuse(["tracked"], "applies to kind = \"table\" only.");
        var markers = section["tracked"]?.Flag() is true ? ((VehicleModel)craft).Markers : null;
        var file = field.IsText ? field : section.Required("file");
        var offsetM = section["offset_m"]?.Vector(world.Axes, Quantities.Position) ?? Vec3.Zero;
        var name = file.Text().Replace('\\', Path.DirectorySeparatorChar);
        var options = new RecordingOptions
        {
            Body = section["body"]?.Text(),
            Units = section["units"] is { } units ? ColumnUnit.List(units.Text(), units.Error) : [],
            Up = section["up"]?.Choice(Enum.GetValues<UpAxis>().ToDictionary(axis => $"{axis}".ToLowerInvariant())),
            HeadingIsOptional = true,
        };
        try
        {
            using var recording = Recording.Open(Path.Combine(folder ?? "", name), options);
            var poses = markers is null ? recording.Poses() : recording.Poses().Select(pose => markers.ToCentre(recording.Tracked(pose, mocap, markers)))
                .Select(centre => new RecordedPose(centre.TimeS, centre.PositionM, Math.IEEERemainder(centre.HeadingRad, Math.Tau)));
            var points = Points(poses, pose => Place(pose, offsetM, world, craft), headingRad);
            var doubt = Loss(recording, points) ?? (world is TableWorld && options.Up is null ? recording.UpAxisDoubt().FirstOrDefault() : null);
            return doubt is not null ? throw new InputException($"{name}: {doubt}")
                : points.Length > 1 ? new(points)
                : throw new InputException("a path needs at least two poses.");
        }
        catch (InputException error)
        {
            throw file.Error(error.Message.Contains("--", StringComparison.Ordinal) ? $"{error.Message} {OptionsAsKeys}" : error.Message);
        }
    }

    /// <summary>A row that was left out and would have changed the path. Nobody sees the reader's notes here, so it is refused.</summary>
    private static string? Loss(Recording recording, Waypoint[] points)
    {
        var isDense = points is [.., var before, var last] && last.TimeS - before.TimeS <= ReferencePath.SmoothingS;
        return recording.RivalLine is { } rival ? $"line {rival} has the time of the row before, and another position."
            : recording.CutLine is { } cut && !isDense ? $"line {cut} seems cut short. If it is whole, put a line end after it."
            : null;
    }

    private static Waypoint[] Points(IEnumerable<RecordedPose> poses, Func<RecordedPose, Vec3> place, double? headingRad)
    {
        var (points, firstS) = (new List<Waypoint>(), default(double?));
        foreach (var pose in poses)
        {
            var lastRad = points.Count > 0 ? points[^1].HeadingRad : pose.HeadingRad;

            // The heading is rounded, so that a path's copy reads as the same bits.
            var point = new Waypoint(pose.TimeS - (firstS ??= pose.TimeS), place(pose), headingRad ?? Math.Round(lastRad + Math.IEEERemainder(pose.HeadingRad - lastRad, Math.Tau), 9));

            // The newest pose takes the place of one that came too soon, so the end is always kept.
            if (points is [.., var before, var last] && last.TimeS - before.TimeS < MinStepS)
                points.RemoveAt(points.Count - 1);
            points.Add(point);
            if (points.Count > MaxPoints || point.TimeS > ScenarioLimits.DurationS)
                throw new InputException($"a path has at most {MaxPoints} points, counted {MinStepS} s apart or more, and lasts at most {ScenarioLimits.DurationS:0} s.");
        }

        return [.. points];
    }

    private static Vec3 Place(RecordedPose pose, Vec3 offsetM, World world, Craft craft)
    {
        var positionM = pose.PositionM + offsetM;
        var objection = world is TableWorld table ? Placement.OffTableObjection(table, positionM = positionM with { Z = 0 }, craft.RadiusM)
            : positionM.Length > ScenarioLimits.PositionM ? $"it is over {ScenarioLimits.PositionM} m from the chief."
            : null;
        return objection is null ? positionM : throw new InputException($"at {pose.TimeS:0.###} s, {objection} offset_m moves a path.");
    }
}
