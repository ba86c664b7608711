using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>The central body's pull, in an inertial frame whose Z is the polar axis.</summary>
internal readonly struct Gravity(double muM3PerS2, bool withJ2)
{
    private const double EarthJ2 = 1.08262668e-3;

    public Vec3 Central(Vec3 positionM)
    {
        var radiusSquared = positionM.Dot(positionM);
        return positionM * (-muM3PerS2 / (radiusSquared * Math.Sqrt(radiusSquared)));
    }

    /// <summary>The central pull at chief + offset less that at the chief, with no subtraction of near-equal terms.</summary>
    public Vec3 CentralDifference(Vec3 chiefM, Vec3 offsetM)
    {
        // With (r/R)² = 1 + q, the excess (r/R)³ − 1 is ((1 + q)³ − 1) / ((r/R)³ + 1).
        var chiefRadiusSquared = chiefM.Dot(chiefM);
        var q = offsetM.Dot(offsetM + 2 * chiefM) / chiefRadiusSquared;
        var ratioCubed = (1 + q) * Math.Sqrt(1 + q);
        var excess = q * (3 + q * (3 + q)) / (ratioCubed + 1);
        return (chiefM * excess - offsetM) * (muM3PerS2 / (chiefRadiusSquared * Math.Sqrt(chiefRadiusSquared) * ratioCubed));
    }

    public Vec3 Oblateness(Vec3 positionM)
    {
        if (!withJ2)
            return Vec3.Zero;

        var radiusSquared = positionM.Dot(positionM);
        var scale = -1.5 * EarthJ2 * muM3PerS2 * OrbitWorld.EarthRadiusM * OrbitWorld.EarthRadiusM
            / (radiusSquared * radiusSquared * Math.Sqrt(radiusSquared));
        var polar = 5 * positionM.Z * positionM.Z / radiusSquared;
        return new Vec3(positionM.X * (1 - polar), positionM.Y * (1 - polar), positionM.Z * (3 - polar)) * scale;
    }
}
