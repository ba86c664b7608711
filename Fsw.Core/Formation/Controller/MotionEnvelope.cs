using Fsw.Core.Actuation;
using Fsw.Core.Control;
using Fsw.Core.Guidance;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Formation.Controller;

/// <summary>
/// Keeps a controller to the motion that the safety filter can answer for. The filter's barriers each guard one body, and would let a
/// vehicle race into a narrowing gap. So the vehicle is also kept slow enough to stop on its present course.
/// Its values are the top speed in m/s and the top turn rate in rad/s.
/// </summary>
internal sealed class MotionEnvelope
{
    // The course must end this share of a margin short of a body. It is less than the filter keeps, so that sliding along a body stays free.
    private const float MarginShare = 0.8f;

    // Of the thrust that is left after the load along the course.
    private const float BrakingShare = 0.5f, LeastSpareShare = 0.15f;

    // A neighbour that draws away may brake this many times as hard as its weakest thrust.
    private const float NeighbourBraking = 1.5f;

    public readonly Real MaxTurnRadPerS;

    private readonly Navigator state;
    private readonly Surroundings surroundings;
    private readonly Vector freeMPerS2;
    private readonly Real maxSpeedMPerS, barrierPerS, barrierS;
    private readonly bool filters, hasEdges;
    private readonly Real reachXM, reachYM;

    // The unit vector of the course.
    private Real courseX, courseY, courseZ;

    public MotionEnvelope(LawContext context)
    {
        Configuration configuration = context.Configuration;
        state = context.State;
        surroundings = context.Surroundings;
        freeMPerS2 = context.FreeMPerS2;
        barrierPerS = configuration.BarrierPerS;
        barrierS = Scalar.Ratio(1f, barrierPerS);
        filters = configuration.SafetyFilter;
        maxSpeedMPerS = context.Next(0, Limits.SpeedMPerS);
        MaxTurnRadPerS = context.Next(0, Limits.SpeedMPerS);
        if (configuration.Table is not { } table)
            return;
        hasEdges = true;
        reachXM = table.ReachXM - MarginShare * table.EdgeMarginM;
        reachYM = table.ReachYM - MarginShare * table.EdgeMarginM;
    }

    /// <summary>Takes off the command what would make the vehicle too fast along its course. True if there was any.</summary>
    public bool Keep(Vector commandMPerS2, Actuator actuator)
    {
        AxisObserver x = state.X, y = state.Y, z = state.Z;
        Real speedSquared = x.Rate * x.Rate + y.Rate * y.Rate + z.Rate * z.Rate, perSpeed = Scalar.InverseSqrt(speedSquared), speedMPerS = speedSquared * perSpeed;
        Real ux = courseX = x.Rate * perSpeed, uy = courseY = y.Rate * perSpeed, uz = courseZ = z.Rate * perSpeed;
        Real loadMPerS2 = ux * (x.Disturbance + freeMPerS2.X) + uy * (y.Disturbance + freeMPerS2.Y) + uz * (z.Disturbance + freeMPerS2.Z);
        Real mostMPerS2 = barrierPerS * (maxSpeedMPerS - speedMPerS);
        if (filters)
        {
            Real stoppingMPerS2 = MostToStopInTime(speedMPerS, actuator.AvailableMPerS2, loadMPerS2);
            mostMPerS2 = stoppingMPerS2 < mostMPerS2 ? stoppingMPerS2 : mostMPerS2;
        }

        Real excess = ux * commandMPerS2.X + uy * commandMPerS2.Y + uz * commandMPerS2.Z + loadMPerS2 - mostMPerS2;
        if (excess <= 0f)
            return false;
        commandMPerS2.Set(commandMPerS2.X - excess * ux, commandMPerS2.Y - excess * uy, commandMPerS2.Z - excess * uz);
        actuator.Limit(commandMPerS2);
        return true;
    }

    /// <summary>The barrier of docs/safety.md, with the free length of the course as its gap.</summary>
    private Real MostToStopInTime(Real speedMPerS, Real availableMPerS2, Real loadMPerS2)
    {
        Real spare = loadMPerS2 > 0f ? availableMPerS2 - loadMPerS2 : availableMPerS2;
        Real braking = BrakingShare * (spare > LeastSpareShare * availableMPerS2 ? spare : LeastSpareShare * availableMPerS2);

        // Beyond this, even full thrust ahead keeps the barrier.
        Real guardMPerS = speedMPerS + (availableMPerS2 + availableMPerS2 + braking + braking) * barrierS, farM = Scalar.Ratio(0.5f * guardMPerS * guardMPerS, braking);
        Real freeM = FreeM(farM);
        if (freeM >= farM)
            return Limits.AccelerationMPerS2;
        Real c = braking * barrierS, qSquared = (freeM > 0f ? 2f * braking * freeM : 0) + c * c, inverse = Scalar.InverseSqrt(qSquared);
        return barrierPerS * (qSquared * inverse - c - speedMPerS) - braking * speedMPerS * inverse;
    }

    /// <summary>How far the course runs before it meets a body or an edge, if that is less than a length.</summary>
    private Real FreeM(Real freeM)
    {
        Real ux = courseX, uy = courseY, uz = courseZ;
        for (int i = surroundings.NearCount - 1; i >= 0; i--)
        {
            Body body = surroundings.Near[i];
            Real aheadM = -(ux * body.OffsetXM + uy * body.OffsetYM + uz * body.OffsetZM);
            if (aheadM <= 0f || body.Open)
                continue;
            Real radiusM = body.SafeRangeM - (1f - MarginShare) * body.Settings.MarginM, chordSquared = radiusM * radiusM + aheadM * aheadM - body.RangeSquaredM2;
            if (chordSquared <= 0f)
                continue;
            aheadM -= Scalar.Sqrt(chordSquared);
            Vector velocity = body.VelocityMPerS;
            Real awayMPerS = ux * velocity.X + uy * velocity.Y + uz * velocity.Z;
            if (awayMPerS > 0f)
                aheadM += Scalar.Clamp(Scalar.Ratio(awayMPerS * awayMPerS, 2f * NeighbourBraking * body.Settings.AccelerationMPerS2), Limits.PositionM);
            freeM = aheadM < freeM ? aheadM : freeM;
        }

        return hasEdges ? ToEdgeM(ToEdgeM(freeM, reachXM, state.X.Position, ux), reachYM, state.Y.Position, uy) : freeM;
    }

    private static Real ToEdgeM(Real freeM, Real reachM, Real positionM, Real course)
    {
        Real gapM = course > 0f ? reachM - positionM : reachM + positionM;
        course = course > 0f ? course : -course;
        return gapM >= freeM * course ? freeM : gapM > 0f ? Scalar.Ratio(gapM, course) : 0;
    }
}
