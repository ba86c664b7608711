namespace Fsw.Core.Numerics;

/// <summary>Three components that are changed in place. Its user states the unit. On the table Z is zero.</summary>
public sealed class Vector
{
    public Real X, Y, Z;

    public void Set(Real x, Real y, Real z)
    {
        X = x;
        Y = y;
        Z = z;
    }

    internal void Set(Vector other)
    {
        X = other.X;
        Y = other.Y;
        Z = other.Z;
    }

    internal Real Dot(Vector other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>Shortens the vector to a length, if it is longer. True if it was.</summary>
    internal bool LimitLength(Real limit)
    {
        Real lengthSquared = X * X + Y * Y + Z * Z;
        if (lengthSquared <= limit * limit)
            return false;
        Scale(limit * Scalar.InverseSqrt(lengthSquared));
        return true;
    }

    /// <summary>Shortens the vector until no component is larger than a limit. True if one was.</summary>
    internal bool LimitComponents(Real limit)
    {
        Real largest = X < 0f ? -X : X, y = Y < 0f ? -Y : Y, z = Z < 0f ? -Z : Z;
        if (y > largest)
            largest = y;
        if (z > largest)
            largest = z;
        if (largest <= limit)
            return false;
        Scale(Scalar.Ratio(limit, largest));
        return true;
    }

    internal void Scale(Real factor)
    {
        X *= factor;
        Y *= factor;
        Z *= factor;
    }
}
