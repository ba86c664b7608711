using Fsw.Core.Control;
using Fsw.Core.Guidance;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Formation.Tracking;

/// <summary>
/// The velocity to fly relative to the slot: down the potentials of the slot, of the formation's shape and of
/// each body. It is found once in a <see cref="GuidanceRound"/> and approached along a ramp, so its rate is known exactly.
/// </summary>
internal sealed class TrackingField
{
    private const float BrakingShare = 0.3f;

    // In keep-out radii. An obstacle's stand-off grows with the speed limit, but passing needs no room to stop.
    private const float WidestStandOff = 2;

    // A body's potential reaches this share of its stand-off further out, and this many v²/a.
    private const float ReachShare = 0.5f, ReachStops = 2.5f;

    // The slot's own motion chooses the way round a body, even while the slot lies inside it.
    private const float StreamWeight = 5;
    private const float RightHandBias = 0.05f;
    private const float SoftSideSquared = 0.01f;
    private const float SmoothingS = 0.3f;

    public readonly Vector VelocityMPerS = new(), AccelerationMPerS2 = new();

    /// <summary>The law sets these before each update.</summary>
    public readonly Vector SlotM = new(), SlotMPerS = new();
    public bool InFormation;

    private readonly Navigator state;
    private readonly Body[] bodies;
    private readonly GuidanceRound round;
    private readonly Vector[] spacingsM;
    private readonly Vector pullMPerS = new(), pushMPerS = new(), strainM = new(), side = new();
    private readonly Real pullPerS, maxSpeedMPerS, shapePerS, shapeReachSquaredM2;
    private readonly Real brakingMPerS2, creepMPerS, reachS2PerM, smoothingPerS, periodS;
    private Real pullReachM;
    private int neighboursHeard;

    /// <summary>
    /// Reads the law's values: the slot's gain in 1/s, the approach speed in m/s, the shape's gain in 1/s and its
    /// reach in m, the number of neighbours, and for each the offset in m from its slot to this one.
    /// </summary>
    public TrackingField(LawContext context)
    {
        state = context.State;
        bodies = context.Surroundings.All;
        round = context.Surroundings.Round;
        pullPerS = context.Next(1e-3f, 10f);
        maxSpeedMPerS = context.Next(1e-4f, Limits.SpeedMPerS);
        shapePerS = context.Next(0, 10f);
        Real shapeReachM = context.Next(1e-3f, 1e3f);
        shapeReachSquaredM2 = shapeReachM * shapeReachM;
        spacingsM = new Vector[(int)context.Next(0, bodies.Length)];
        for (int i = 0; i < spacingsM.Length; i++)
            spacingsM[i] = TrackingLaw.NextOffsetM(context);

        brakingMPerS2 = BrakingShare * context.Configuration.MaxAccelerationMPerS2;
        creepMPerS = Scalar.Ratio(brakingMPerS2, pullPerS);
        reachS2PerM = Scalar.Ratio(ReachStops, context.Configuration.MaxAccelerationMPerS2);
        periodS = context.Configuration.PeriodS;
        smoothingPerS = Scalar.Ratio(1f, round.LengthS + SmoothingS);
    }

    /// <summary>Does this cycle's steps of the round.</summary>
    public void Update()
    {
        Vector velocity = VelocityMPerS, acceleration = AccelerationMPerS2;
        velocity.Set(velocity.X + acceleration.X * periodS, velocity.Y + acceleration.Y * periodS, velocity.Z + acceleration.Z * periodS);

        int step = round.First, end = round.End, count = round.Bodies;
        for (; step < end && step < count; step++)
        {
            Body body = bodies[step];
            Repel(body);
            if (step < spacingsM.Length && InFormation && !body.Silent)
                Bind(body, spacingsM[step]);
        }

        if (end > count + 1)
            Publish();
    }

    /// <summary>The gradient of ½L² ln(1 + |d|²/L²). It fades with distance, so a stranded neighbour does not hold the rest back.</summary>
    private void Bind(Body neighbour, Vector spacingM)
    {
        Real x = neighbour.OffsetXM - spacingM.X, y = neighbour.OffsetYM - spacingM.Y, z = neighbour.OffsetZM - spacingM.Z;
        Real reachSquared = shapeReachSquaredM2, weight = Scalar.Ratio(reachSquared, reachSquared + x * x + y * y + z * z);
        Vector strain = strainM;
        strain.X += weight * x;
        strain.Y += weight * y;
        strain.Z += weight * z;
        neighboursHeard++;
    }

    /// <summary>
    /// A push of c (1 − g)², with c the closing speed that is asked for, away from the body and around it.
    /// The slot's own stream may be fast, so its part reaches further, but only along a lane that the body blocks.
    /// </summary>
    private void Repel(Body body)
    {
        Vector moving = body.VelocityMPerS, slot = SlotMPerS;
        Real x = slot.X - moving.X, y = slot.Y - moving.Y, z = slot.Z - moving.Z, streamSquared = x * x + y * y + z * z;
        BodySettings settings = body.Settings;
        Real standOffM = body.SafeRangeM + 0.2f * settings.MarginM;
        if (!settings.IsVehicle && Scalar.Clamp(settings.StandOffM, WidestStandOff * settings.KeepOutM) is var widerM && widerM > standOffM)
            standOffM = widerM;
        Real nearM = ReachShare * standOffM + pullReachM, farM = nearM + reachS2PerM * streamSquared;
        if (farM > Limits.PositionM)
            farM = Limits.PositionM;
        if (body.RangeSquaredM2 < (standOffM + farM) * (standOffM + farM))
            Push(body, x, y, z, standOffM, nearM, farM);
    }

    /// <summary>For a body within reach of the stream x, y, z.</summary>
    private void Push(Body body, Real x, Real y, Real z, Real standOffM, Real nearM, Real farM)
    {
        Vector pull = pullMPerS;
        Real rangeSquared = body.RangeSquaredM2, streamSquared = x * x + y * y + z * z;
        Real inverse = Scalar.InverseSqrt(rangeSquared), gapM = rangeSquared * inverse - standOffM;
        Real outX = body.OffsetXM * inverse, outY = body.OffsetYM * inverse, outZ = body.OffsetZM * inverse;
        Real closing = -(x * outX + y * outY + z * outZ), near = Slope(gapM, nearM), far = 0;
        if (closing > 0f)
        {
            // One for a stream that hits the stand-off, and zero for one that misses it by as much again.
            Real missSquared = rangeSquared * (1f - Scalar.Ratio(closing * closing, streamSquared));
            far = Slope(gapM, farM) * Scalar.Clamp((4f - Scalar.Ratio(missSquared, standOffM * standOffM)) / 3f, 1f);
        }

        Real push = closing * (far > near ? far : near) - near * (pull.X * outX + pull.Y * outY + pull.Z * outZ);
        if (push <= 0f)
            return;

        // From afar a step aside is enough, and braking would only lose the target.
        Real sine = gapM > 0f ? standOffM * inverse : 1f;
        FindSide(sine * pull.X + StreamWeight * x, sine * pull.Y + StreamWeight * y, sine * pull.Z + StreamWeight * z, outX, outY, outZ, sine);
        Vector sum = pushMPerS;
        sum.Set(sum.X + push * (sine * outX + side.X), sum.Y + push * (sine * outY + side.Y), sum.Z + push * (sine * outZ + side.Z));
    }

    /// <summary>(1 − g)², which is one at the stand-off and zero from the reach on.</summary>
    private static Real Slope(Real gapM, Real reachM)
    {
        Real depth = gapM < reachM ? Scalar.Clamp(1f - Scalar.Ratio(gapM, reachM), 1.5f) : 0;
        return depth * depth;
    }

    /// <summary>The way along the body's surface that a stream takes: about a unit vector, and to the right if dead ahead.</summary>
    /// <param name="sine">Of half the angle that the stand-off fills.</param>
    private void FindSide(Real x, Real y, Real z, Real outX, Real outY, Real outZ, Real sine)
    {
        Real bias = RightHandBias * sine, softness = SoftSideSquared * sine * sine * (x * x + y * y + z * z), along = x * outX + y * outY + z * outZ;
        side.Set(x - along * outX + bias * y, y - along * outY - bias * (x - z), z - along * outZ);
        side.Scale(Scalar.InverseSqrt(side.Dot(side) + softness));
    }

    private void Publish()
    {
        Vector pull = pullMPerS, push = pushMPerS, strain = strainM, velocity = VelocityMPerS;
        Real x = state.X.Position - SlotM.X, y = state.Y.Position - SlotM.Y, z = state.Z.Position - SlotM.Z;

        // The speed √(2 a_b |e| + c²) − c, written so that nothing cancels near the slot.
        Real errorM = Scalar.Sqrt(x * x + y * y + z * z);
        Real gainPerS = Scalar.Ratio(2f * brakingMPerS2, Scalar.Sqrt(2f * brakingMPerS2 * errorM + creepMPerS * creepMPerS) + creepMPerS);
        Real bindPerS = Scalar.Ratio(shapePerS, neighboursHeard + 1);
        TrackingLaw.SetWithin(pull, -gainPerS * x - bindPerS * strain.X, -gainPerS * y - bindPerS * strain.Y, -gainPerS * z - bindPerS * strain.Z, Limits.SpeedMPerS);
        pull.LimitLength(maxSpeedMPerS);
        pullReachM = Scalar.Clamp(reachS2PerM * pull.Dot(pull), Limits.PositionM);

        push.LimitComponents(Limits.SpeedMPerS);
        Real perS = smoothingPerS;
        AccelerationMPerS2.Set((pull.X + push.X - velocity.X) * perS, (pull.Y + push.Y - velocity.Y) * perS, (pull.Z + push.Z - velocity.Z) * perS);
        push.X = push.Y = push.Z = strain.X = strain.Y = strain.Z = 0;
        neighboursHeard = 0;
    }
}
