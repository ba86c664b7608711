namespace Fsw.Harness.Ground.Timetables;

/// <summary>A vehicle's way in a forecast, as evenly timed points from time zero. Beyond either end it runs straight on.</summary>
/// <param name="PointsM">At least two.</param>
internal sealed record Course(double StepS, Vec3[] PointsM)
{
    public static Course StandingAt(Vec3 positionM) => new(1, [positionM, positionM]);

    public Vec3 PositionAt(double timeS)
    {
        var before = (int)Math.Clamp(timeS / StepS, 0, PointsM.Length - 2);
        return PointsM[before] + (PointsM[before + 1] - PointsM[before]) * (timeS / StepS - before);
    }

    public Vec3 VelocityAt(double timeS) => (PositionAt(timeS + StepS) - PositionAt(timeS - StepS)) / (2 * StepS);
}
