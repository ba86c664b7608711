using Fsw.Core.Numerics;

namespace Fsw.NanoDriver.Baseline;

/// <summary>A vector as desktop C# would have it. On nanoCLR every copy allocates.</summary>
internal readonly struct Vector3
{
    public readonly float X, Y, Z;

    public Vector3(float x, float y, float z)
    {
        X = x;
        Y = y;
        Z = z;
    }

    public static Vector3 operator +(Vector3 a, Vector3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vector3 operator -(Vector3 a, Vector3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vector3 operator *(Vector3 a, float factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    public static Vector3 operator *(Vector3 a, Vector3 b) => new(a.X * b.X, a.Y * b.Y, a.Z * b.Z);

    public float Dot(Vector3 other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>The factor that brings it within a length.</summary>
    public float ScaleWithin(float length)
    {
        float squared = Dot(this);
        return squared > length * length ? length * Scalar.InverseSqrt(squared) : 1;
    }
}

internal sealed class Matrix3
{
    public Vector3 RowX, RowY, RowZ;

    public float Trace => RowX.X + RowY.Y + RowZ.Z;

    public static Vector3 operator *(Matrix3 matrix, Vector3 vector) => new(matrix.RowX.Dot(vector), matrix.RowY.Dot(vector), matrix.RowZ.Dot(vector));
}
