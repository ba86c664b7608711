namespace Fsw.Harness.Model.Numerics;

/// <summary>A double-precision vector. On the table Z is zero.</summary>
internal readonly record struct Vec3(double X, double Y, double Z = 0)
{
    public static Vec3 Zero => default;

    public double Length => Math.Sqrt(Dot(this));

    /// <summary>The unit vector, or zero for zero.</summary>
    public Vec3 Direction => Length is > 0 and var length ? this / length : Zero;

    /// <summary>Of its x and y parts, anticlockwise from x.</summary>
    public double BearingRad => Math.Atan2(Y, X);

    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vec3 operator -(Vec3 a) => new(-a.X, -a.Y, -a.Z);

    public static Vec3 operator *(Vec3 a, double k) => new(a.X * k, a.Y * k, a.Z * k);

    public static Vec3 operator *(double k, Vec3 a) => a * k;

    public static Vec3 operator /(Vec3 a, double k) => new(a.X / k, a.Y / k, a.Z / k);

    public double Dot(Vec3 other) => X * other.X + Y * other.Y + Z * other.Z;

    public Vec3 Cross(Vec3 other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    public Vec3 RotatedAboutZ(double angleRad)
    {
        var (sin, cos) = Math.SinCos(angleRad);
        return new(cos * X - sin * Y, sin * X + cos * Y, Z);
    }

    /// <summary>Turned about an axis, by the axis's length.</summary>
    public Vec3 Turned(Vec3 axisRad)
    {
        var ((sin, cos), axis) = (Math.SinCos(axisRad.Length), axisRad.Direction);
        return cos * this + sin * axis.Cross(this) + (1 - cos) * axis.Dot(this) * axis;
    }

    /// <summary>With each part held within a limit.</summary>
    public Vec3 Within(double limit) => new(Math.Clamp(X, -limit, limit), Math.Clamp(Y, -limit, limit), Math.Clamp(Z, -limit, limit));

    public Vec3 Rounded(int decimals) => new(Math.Round(X, decimals), Math.Round(Y, decimals), Math.Round(Z, decimals));

    // The generated one prints Direction, which prints its own, without end.
    public override string ToString() => FormattableString.Invariant($"({X:G6}, {Y:G6}, {Z:G6})");
}
