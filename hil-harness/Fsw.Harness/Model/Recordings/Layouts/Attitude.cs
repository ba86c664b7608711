using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Layouts;

/// <summary>How a row's cells give the direction of the body's x axis.</summary>
internal sealed record Attitude(string Description, int[] Columns, Attitude.AxisOf XAxis)
{
    public const string Helical = "helical";

    public static readonly IReadOnlyList<string> Rotations = [Helical, "xyz", "xzy", "yxz", "yzx", "zxy", "zyx"];

    private static readonly Vec3[] Axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    /// <summary>In the file's axes. It is of unit length if the cells are a rotation, and zero if they mark a dropout.</summary>
    public delegate Vec3 AxisOf(ReadOnlySpan<double> cells, UpAxis up);

    public static Attitude None { get; } = new("no column, so it is zero", [], (_, _) => Axes[0]);

    /// <summary>Null unless it is read from three angles.</summary>
    public string? Rotation { get; private init; }

    public static Attitude Heading(Column column, ColumnUnit unit)
    {
        var radPerUnit = (double)unit.InSi;
        return new($"{column} in {unit}", [column.Index], (cells, up) => Axes[0].Turned(Axes[up is UpAxis.Y or UpAxis.YDown ? 1 : 2] * (cells[0] * radPerUnit)));
    }

    /// <param name="columns">x, y, z and w.</param>
    public static Attitude Quaternion(int[] columns) => new("a quaternion", columns, (cells, _) => XAxisOf(cells[0], cells[1], cells[2], cells[3]));

    /// <summary>The body's x axis under a quaternion. Its length is the quaternion's, squared.</summary>
    public static Vec3 XAxisOf(double x, double y, double z, double w) => new(w * w + x * x - y * y - z * z, 2 * (x * y + w * z), 2 * (x * z - w * y));

    /// <param name="columns">The matrix's first column.</param>
    public static Attitude Matrix(int[] columns) => new("the rotation matrix", columns, (cells, _) => new(cells[0], cells[1], cells[2]));

    /// <param name="columns">About x, y and z, whatever the order of turning.</param>
    /// <param name="rotation">One of <see cref="Rotations"/>. Euler angles turn about the body's own axes, so xyz is Rx Ry Rz.</param>
    public static Attitude Angles(int[] columns, ColumnUnit unit, string rotation)
    {
        var radPerUnit = (double)unit.InSi;
        return rotation == Helical
            ? new($"helical angles (a rotation vector) in {unit}", columns, RotationVector) { Rotation = rotation }
            : new($"{rotation.ToUpperInvariant()} Euler angles in {unit}", columns, Euler) { Rotation = rotation };

        Vec3 RotationVector(ReadOnlySpan<double> cells, UpAxis _) => Axes[0].Turned(new Vec3(cells[0], cells[1], cells[2]) * radPerUnit);

        Vec3 Euler(ReadOnlySpan<double> cells, UpAxis _)
        {
            var direction = Axes[0];
            for (var i = 2; i >= 0; i--)
                direction = direction.Turned(Axes[rotation[i] - 'x'] * (cells[rotation[i] - 'x'] * radPerUnit));
            return direction;
        }
    }
}
