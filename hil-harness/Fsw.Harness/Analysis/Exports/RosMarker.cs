using Fsw.Harness.Flights.Results;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Exports;

/// <summary>A shape for a 3D view. Its namespace and id say which earlier one it replaces.</summary>
internal sealed record RosMarker(string Frame, string Namespace, int Id, int Shape, Vec3 PositionM, Vec3 SizeM, string Colour, float Opacity = 1, string Text = "")
{
    private const int Arrow = 0, Cube = 1, Sphere = 2, Cylinder = 3, Label = 9;
    private const double TableThicknessM = 0.02, BodyHeightM = 0.1;

    /// <summary>It lies under the bodies, whose centres are at z = 0.</summary>
    public static RosMarker Of(TableWorld table, string frame) =>
        new(frame, "table", 0, Cube, new(0, 0, -(BodyHeightM + TableThicknessM) / 2), new(table.SizeM.X, table.SizeM.Y, TableThicknessM), "#d9dde1");

    /// <summary>In the vehicle's own frame, so that they follow it.</summary>
    public static IEnumerable<RosMarker> Of(ExportedVehicle each, World world)
    {
        var (name, radiusM, colour) = (each.Vehicle.Name, each.Vehicle.Craft.RadiusM, Palette.Colour(each.Index));
        yield return Round(world, name, "vehicles", each.Index, Vec3.Zero, radiusM, colour);
        yield return new(name, "names", each.Index, Label, new(0, 0, BodyHeightM + 2 * radiusM), new(0, 0, radiusM), colour, Text: name);
        if (world is TableWorld)
            yield return new(name, "headings", each.Index, Arrow, new(0, 0, BodyHeightM / 2), new(radiusM, radiusM / 5, radiusM / 5), "#ffffff");
    }

    /// <summary>A puck on the table, and a ball in space.</summary>
    public static RosMarker Round(World world, string frame, string space, int id, Vec3 centreM, double radiusM, string colour) =>
        new(frame, space, id, world is TableWorld ? Cylinder : Sphere, centreM, new(2 * radiusM, 2 * radiusM, world is TableWorld ? BodyHeightM : 2 * radiusM), colour);

    public void Write(CdrWriter cdr, long timeNs)
    {
        var rgb = Convert.FromHexString(Colour[1..]);

        // Action 0 adds it, and lifetime 0 is for ever. It is locked to its frame.
        cdr.Header(timeNs, Frame).Text(Namespace).Whole(Id).Whole(Shape).Whole(0).Pose(PositionM, 0).Vector(SizeM).Singles(rgb[0] / 255f, rgb[1] / 255f, rgb[2] / 255f, Opacity).Whole(0).Whole(0).Octet(1);

        // It has no points, colours or texture before its text, and no mesh after it.
        cdr.Whole(0).Whole(0).Text("").Header(0, "").Text("").Whole(0).Whole(0).Text(Text).Text("").Text("").Whole(0).Octet(0);
    }
}
