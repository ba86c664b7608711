namespace Fsw.Harness.Ground.Missions;

/// <summary>The heading that faces a vehicle or a place, with the rate at which that line turns.</summary>
internal static class Pointing
{
    /// <summary>Null while either is unseen, or the place is under the vehicle.</summary>
    /// <param name="other">Null for a fixed place.</param>
    public static Facing? Of(VehicleLink link, VehicleLink? other, Vec3 placeM, long nowUs)
    {
        if (link.WhereaboutsAt(nowUs) is not { } own || (other is null ? new Whereabouts(nowUs, placeM, Vec3.Zero) : other.WhereaboutsAt(nowUs)) is not { } seen)
            return null;
        var (lineM, velocityMPerS) = (seen.PositionM - own.PositionM, seen.VelocityMPerS - own.VelocityMPerS);
        if (lineM.Length < link.Plan.Vehicle.Craft.RadiusM / 2)
            return null;

        var rateRadPerS = lineM.Cross(velocityMPerS).Z / lineM.Dot(lineM);
        var changeRadPerS2 = (lineM.Cross(AccelerationOf(other) - AccelerationOf(link)).Z - 2 * rateRadPerS * lineM.Dot(velocityMPerS)) / lineM.Dot(lineM);

        // A reference has no acceleration, but the heading loop turns this much more rate into just that.
        return new(lineM.BearingRad, rateRadPerS + changeRadPerS2 / (2 * link.Plan.Configuration.Gains.HeadingRadPerS));
    }

    private static Vec3 AccelerationOf(VehicleLink? link) => link is { IsArmed: true } ? link.Telemetry.CommandMPerS2.ToVec3() + link.Telemetry.DisturbanceMPerS2.ToVec3() : Vec3.Zero;
}
