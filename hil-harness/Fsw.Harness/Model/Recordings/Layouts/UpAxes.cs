namespace Fsw.Harness.Model.Recordings.Layouts;

internal static class UpAxes
{
    /// <summary>A rotation of the file's axes, so that left and right stay as they were.</summary>
    public static Vec3 ToZUp(this UpAxis up, Vec3 inFile) => up switch
    {
        UpAxis.Y => new(inFile.X, -inFile.Z, inFile.Y),
        UpAxis.Ned => new(inFile.X, -inFile.Y, -inFile.Z),
        UpAxis.YDown => new(inFile.X, inFile.Z, -inFile.Y),
        _ => inFile,
    };

    public static string Description(this UpAxis up) => "The axes are taken as right-handed with " + up switch
    {
        UpAxis.Y => "Y up, so the table's axes are (x, -z, y).",
        UpAxis.Ned => "Z down, so the table's axes are (x, -y, -z).",
        UpAxis.YDown => "Y down, so the table's axes are (x, z, -y).",
        _ => "Z up.",
    };
}
