using Fsw.Core.Numerics;

namespace Fsw.Core.Guidance;

/// <summary>
/// The cone that a fast obstacle carries ahead of its zone. Its face comes on slowly and moves the
/// vehicle aside, where a round zone would drive it ahead until it met something or fell behind.
/// </summary>
internal static class ObstacleCone
{
    private const float LeastSine = 0.1f;

    // A vehicle that is already inside is left this far in, as a share of the margin, so that it is still pushed out.
    private const float DepthShare = 0.5f;

    // Dead ahead, neither side is nearer. This share of the safe range decides it.
    private const float SideBias = 0.01f;

    /// <summary>The sine of the cone's half-angle: one for a slow body, and blunt enough to leave the vehicle on its face.</summary>
    /// <param name="faceMPerS">How fast the face should come on.</param>
    public static Real Sine(Body body, Real faceMPerS)
    {
        Vector velocity = body.VelocityMPerS;
        Real speedSquared = velocity.Dot(velocity);
        if (speedSquared <= faceMPerS * faceMPerS)
            return 1f;

        Real perSpeed = Scalar.InverseSqrt(speedSquared), sine = faceMPerS * perSpeed > LeastSine ? faceMPerS * perSpeed : LeastSine;
        Real aheadM = (velocity.X * body.OffsetXM + velocity.Y * body.OffsetYM + velocity.Z * body.OffsetZM) * perSpeed;
        if (aheadM <= 0f)
            return sine;

        // The tangent from the vehicle to the zone.
        Real perRange = Scalar.InverseSqrt(body.RangeSquaredM2), cosine = aheadM * perRange, part = (body.SafeRangeM - DepthShare * body.Settings.MarginM) * perRange;
        Real tangent = part < 1f ? cosine * part - Scalar.Sqrt((1f - cosine * cosine) * (1f - part * part)) : 1f;
        return tangent > sine ? tangent : sine;
    }

    /// <summary>Finds the normal of the face that the vehicle is before. False beside and behind the body, where the zone is round.</summary>
    public static bool Faces(Body body, Vector normal)
    {
        Vector velocity = body.VelocityMPerS;
        Real perSpeed = Scalar.InverseSqrt(velocity.Dot(velocity)), sine = body.ConeSine;
        Real x = velocity.X * perSpeed, y = velocity.Y * perSpeed, z = velocity.Z * perSpeed;
        Real aheadM = x * body.OffsetXM + y * body.OffsetYM + z * body.OffsetZM;
        if (aheadM <= 0f || aheadM * aheadM <= sine * sine * body.RangeSquaredM2)
            return false;

        Real biasM = SideBias * body.SafeRangeM;
        if (z * z < 0.5f)
            normal.Set(biasM * y, -biasM * x, 0);
        else
            normal.Set(0, biasM * z, -biasM * y);
        normal.Set(normal.X + body.OffsetXM - aheadM * x, normal.Y + body.OffsetYM - aheadM * y, normal.Z + body.OffsetZM - aheadM * z);
        Real side = Scalar.InverseSqrt(normal.Dot(normal)) * Scalar.Sqrt(1f - sine * sine);
        normal.Set(side * normal.X + sine * x, side * normal.Y + sine * y, side * normal.Z + sine * z);
        return side > 0f;
    }
}
