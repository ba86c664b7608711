using Fsw.Core.Numerics;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>Between the harness's values and the flight code's.</summary>
internal static class CoreValues
{
    public static Vec3 ToVec3(this Vector vector) => new(vector.X, vector.Y, vector.Z);

    public static void Set(this Vector vector, Vec3 value) => vector.Set((float)value.X, (float)value.Y, (float)value.Z);

    public static void Set(this SymmetricMatrix matrix, GainMatrix value, double scale = 1)
    {
        (matrix.Xx, matrix.Yy, matrix.Zz) = ((float)(scale * value.Xx), (float)(scale * value.Yy), (float)(scale * value.Zz));
        (matrix.Xy, matrix.Xz, matrix.Yz) = ((float)(scale * value.Xy), (float)(scale * value.Xz), (float)(scale * value.Yz));
    }
}
