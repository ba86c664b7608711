namespace Fsw.Harness.Flights.Campaigns.Truth;

/// <summary>The manoeuvre that shows a start can be survived: coast until able to act, then brake in a straight line, and stay.</summary>
internal sealed class TrueStop(double stepS, List<Vec3> positionsM, int coastSteps, double share)
{
    private const int MaxSteps = 4000;

    public int Steps => positionsM.Count - 1;

    public double DurationS => Steps * stepS;

    public Vec3 EndM => positionsM[^1];

    public Vec3 At(int step) => positionsM[Math.Min(step, Steps)];

    /// <summary>Where it would be if it braked with all its authority: the same path after the coast, shrunk in time and length.</summary>
    public Vec3 HardestAt(int step)
    {
        if (step <= coastSteps)
            return At(step);
        var later = coastSteps + (step - coastSteps) / share;
        var (before, fromM) = ((int)later, At(coastSteps));
        return fromM + share * (At(before) + (later - before) * (At(before + 1) - At(before)) - fromM);
    }

    /// <summary>Null if the vehicle cannot keep to the line, or takes too long.</summary>
    /// <param name="direction">The unit vector of the start velocity.</param>
    /// <param name="share">Of the authority along the line.</param>
    public static TrueStop? Of(TrueAuthority authority, Vec3 startM, Vec3 direction, double speedMPerS, double share, double stepS)
    {
        var reactionS = authority.ReactionS;
        var ambientMPerS2 = authority.AmbientMPerS2(0, startM, direction * speedMPerS);
        Vec3 Coasted(double timeS) => startM + direction * (speedMPerS * timeS) + ambientMPerS2 * (timeS * timeS / 2);

        List<Vec3> positionsM = [];
        while (positionsM.Count * stepS <= reactionS)
            positionsM.Add(Coasted(positionsM.Count * stepS));

        var coastSteps = positionsM.Count - 1;
        var (nowS, positionM) = (reactionS, Coasted(reactionS));
        var leftMPerS = Math.Max(0, speedMPerS + ambientMPerS2.Dot(direction) * reactionS);
        do
        {
            var brakingMPerS2 = share * authority.AlongMPerS2(-direction, nowS, positionM, direction * leftMPerS);
            if (brakingMPerS2 <= 0 || positionsM.Count > MaxSteps)
                return null;

            var nextS = positionsM.Count * stepS;
            var slowerMPerS = Math.Max(0, leftMPerS - brakingMPerS2 * (nextS - nowS));
            positionM += direction * ((leftMPerS * leftMPerS - slowerMPerS * slowerMPerS) / (2 * brakingMPerS2));
            positionsM.Add(positionM);
            (nowS, leftMPerS) = (nextS, slowerMPerS);
        }
        while (leftMPerS > 0);
        return new(stepS, positionsM, coastSteps, share);
    }
}
