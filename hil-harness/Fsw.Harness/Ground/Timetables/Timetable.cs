namespace Fsw.Harness.Ground.Timetables;

/// <summary>Where a vehicle should be and when: straight legs between timed points, with rest before the first and after the last.</summary>
/// <param name="StartUs">The time on the ground's clock that the points count from.</param>
/// <param name="BlendS">Each change of velocity is spread over this time, so that the thrust can follow it.</param>
internal sealed record Timetable(long StartUs, (double TimeS, Vec3 PositionM)[] Points, double BlendS)
{
    private const int BlendSamples = 16;

    /// <summary>Set for a dodge. The points are then offsets from this, and the vehicle is not led before the first.</summary>
    public Course? Course { get; init; }

    public Vec3 GoalM => Points[^1].PositionM;

    public long EndUs => StartUs + (long)((Points[^1].TimeS + BlendS) * 1e6);

    public bool HasBegunAt(long nowUs) => Course is null || nowUs >= StartUs + (long)((Points[0].TimeS - BlendS) * 1e6);

    /// <summary>On the straight legs, without blending.</summary>
    public Vec3 PositionAt(double timeS)
    {
        if (timeS <= Points[0].TimeS)
            return Points[0].PositionM;
        for (var next = 1; next < Points.Length; next++)
        {
            var (from, to) = (Points[next - 1], Points[next]);
            if (timeS < to.TimeS)
                return from.PositionM + (to.PositionM - from.PositionM) * ((timeS - from.TimeS) / (to.TimeS - from.TimeS));
        }

        return GoalM;
    }

    public Whereabouts At(long nowUs)
    {
        var (fromS, sumM) = ((nowUs - StartUs) / 1e6 - BlendS / 2, Vec3.Zero);
        for (var i = 0; i < BlendSamples; i++)
            sumM += PositionAt(fromS + BlendS * (i + 0.5) / BlendSamples);
        var (positionM, velocityMPerS, timeS) = (sumM / BlendSamples, (PositionAt(fromS + BlendS) - PositionAt(fromS)) / BlendS, (nowUs - StartUs) / 1e6);
        return Course is null ? new(nowUs, positionM, velocityMPerS) : new(nowUs, positionM + Course.PositionAt(timeS), velocityMPerS + Course.VelocityAt(timeS));
    }
}
