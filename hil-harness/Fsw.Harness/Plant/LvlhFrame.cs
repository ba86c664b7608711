namespace Fsw.Harness.Plant;

/// <summary>The chief's axes in inertial space: x radial, y along-track, z along the angular momentum.</summary>
internal readonly record struct LvlhFrame(Vec3 Radial, Vec3 AlongTrack, Vec3 Normal)
{
    public static LvlhFrame Of(Vec3 positionM, Vec3 velocityMPerS)
    {
        var radial = positionM.Direction;
        var normal = positionM.Cross(velocityMPerS).Direction;
        return new(radial, normal.Cross(radial), normal);
    }

    public Vec3 ToInertial(Vec3 local) => Radial * local.X + AlongTrack * local.Y + Normal * local.Z;

    public Vec3 ToLocal(Vec3 inertial) => new(Radial.Dot(inertial), AlongTrack.Dot(inertial), Normal.Dot(inertial));

    /// <summary>In local axes. A pull out of the orbit's plane rolls the frame about the radial.</summary>
    public Vec3 RotationRadPerS(Vec3 positionM, Vec3 velocityMPerS, Vec3 perturbationMPerS2)
    {
        var transverseMPerS = AlongTrack.Dot(velocityMPerS);
        return new(Normal.Dot(perturbationMPerS2) / transverseMPerS, 0, transverseMPerS / Radial.Dot(positionM));
    }
}
