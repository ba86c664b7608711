using Fsw.Core.Guidance;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Safety;

/// <summary>
/// Brakes in a straight line with all the thrust, and steers just enough to clear what that path comes
/// near. At speed this beats one barrier for each body, which swerves past the first into the next.
/// </summary>
internal sealed class StraightStop
{
    private const int Legs = 6;
    private const float MaxHorizonS = 1000;

    // The path is only a forecast, so it keeps this many margins from a body.
    private const float Margins = 2;

    // Some directions have more thrust than the weakest. The actuator scales back what it cannot give.
    private const float Excess = 2.5f;

    // Steering must not take the thrust that braking needs: at this much to the side, 80 % is left.
    private const float MaxSteerShare = 0.75f;
    private const float SlowingSmoothingS = 1;

    private readonly Navigator state;
    private readonly Surroundings surroundings;
    private readonly ConstraintSet constraints;
    private readonly TableSettings? table;
    private readonly Real barrierPerS, barrierS;
    private readonly Real periodS, slowingPerS;
    private readonly Vector velocityMPerS = new(), baseMPerS2 = new();
    private Real stopS, thrustMPerS2;

    public StraightStop(Configuration configuration, Navigator state, Surroundings surroundings, ConstraintSet constraints)
    {
        this.state = state;
        this.surroundings = surroundings;
        this.constraints = constraints;
        table = configuration.Table;
        barrierPerS = configuration.BarrierPerS;
        barrierS = Scalar.Ratio(1f, barrierPerS);
        periodS = configuration.PeriodS;
        slowingPerS = Scalar.Ratio(1f, SlowingSmoothingS + periodS);
    }

    /// <param name="driftMPerS2">The acceleration without thrust.</param>
    /// <param name="thrustMPerS2">What the thrusters give against the motion, as far as is known.</param>
    /// <param name="continued">It also ran in the last cycle.</param>
    public void Command(Vector commandMPerS2, Vector driftMPerS2, Real thrustMPerS2, bool continued)
    {
        this.thrustMPerS2 = thrustMPerS2;
        Vector velocity = velocityMPerS, drift = driftMPerS2;
        velocity.Set(state.X.Rate, state.Y.Rate, state.Z.Rate);
        Real speedSquared = velocity.Dot(velocity), perSpeed = Scalar.InverseSqrt(speedSquared), speed = speedSquared * perSpeed;
        Real braking = thrustMPerS2 - drift.Dot(velocity) * perSpeed, easing = 2f * barrierPerS * speed;
        braking = braking > 0.2f * thrustMPerS2 ? braking : 0.2f * thrustMPerS2;
        bool allOut = easing > braking;
        Real fadePerS = allOut ? braking * perSpeed : 2f * barrierPerS;
        stopS = Scalar.Clamp(Scalar.Ratio(1f, fadePerS), MaxHorizonS) + (allOut ? 0 : 0.5f * barrierS);
        baseMPerS2.Set(-fadePerS * velocity.X - drift.X, -fadePerS * velocity.Y - drift.Y, -fadePerS * velocity.Z - drift.Z);

        constraints.Count = 0;
        for (int i = 0; i < surroundings.NearCount; i++)
            Foresee(surroundings.Near[i], continued);
        if (table is { } edges)
        {
            ForeseeEdge(1f, 0, edges.ReachXM, state.X.Position + 0.5f * stopS * velocity.X, edges.EdgeMarginM);
            ForeseeEdge(0, 1f, edges.ReachYM, state.Y.Position + 0.5f * stopS * velocity.Y, edges.EdgeMarginM);
        }

        Vector steer = commandMPerS2;
        steer.Set(0, 0, 0);
        constraints.Project(steer, 0.01f * thrustMPerS2);
        if (allOut)
        {
            // Nothing is gained by asking for more braking than all there is.
            Real along = steer.Dot(velocity) * perSpeed * perSpeed;
            if (along < 0f)
                steer.Set(steer.X - along * velocity.X, steer.Y - along * velocity.Y, steer.Z - along * velocity.Z);
        }

        steer.LimitLength(allOut ? Steerable(speed) : Excess * thrustMPerS2);
        commandMPerS2.Set(baseMPerS2.X + steer.X, baseMPerS2.Y + steer.Y, baseMPerS2.Z + steer.Z);
        if (allOut)
            commandMPerS2.Scale(Excess);
    }

    /// <summary>The slower the vehicle, the less there is to lose by dodging instead of braking.</summary>
    private Real Steerable(Real speedMPerS) => thrustMPerS2 * (MaxSteerShare + Scalar.Ratio(2f * thrustMPerS2 * barrierS, speedMPerS));

    /// <summary>Follows both paths leg by leg to their closest approach. A neighbour is taken to brake too.</summary>
    private void Foresee(Body body, bool continued)
    {
        Vector own = velocityMPerS, other = body.VelocityMPerS;
        Real otherSpeed = body.Moves ? Scalar.Sqrt(other.Dot(other)) : 0, otherStopS = MaxHorizonS * MaxHorizonS, horizonS = stopS;
        if (body.Settings.IsVehicle)
        {
            otherStopS = Scalar.Ratio(otherSpeed, Slowing(body, otherSpeed, continued));
            horizonS = otherStopS > horizonS ? otherStopS : horizonS;
        }
        else if (body.Moves)
        {
            horizonS += Scalar.Ratio(Scalar.Sqrt(body.RangeSquaredM2), otherSpeed);
        }

        Real legS = (horizonS < MaxHorizonS ? horizonS : MaxHorizonS) / Legs;
        Real ownFadePerS = Scalar.Ratio(0.5f, stopS), otherFadePerS = Scalar.Ratio(0.5f, otherStopS);
        Real x = body.OffsetXM, y = body.OffsetYM, z = body.OffsetZM;
        Real missX = x, missY = y, missZ = z, missSquared = body.RangeSquaredM2, missS = 0;
        for (int leg = 1; leg <= Legs; leg++)
        {
            Real timeS = legS * (Real)leg, ownS = timeS < stopS ? timeS : stopS, otherS = timeS < otherStopS ? timeS : otherStopS;
            ownS *= 1f - ownS * ownFadePerS;
            otherS *= 1f - otherS * otherFadePerS;
            Real dx = body.OffsetXM + own.X * ownS - other.X * otherS - x;
            Real dy = body.OffsetYM + own.Y * ownS - other.Y * otherS - y;
            Real dz = body.OffsetZM + own.Z * ownS - other.Z * otherS - z;
            Real closing = -(x * dx + y * dy + z * dz), lengthSquared = dx * dx + dy * dy + dz * dz;
            if (closing > 0f)
            {
                Real part = closing < lengthSquared ? Scalar.Ratio(closing, lengthSquared) : 1f;
                Real nearX = x + part * dx, nearY = y + part * dy, nearZ = z + part * dz, nearSquared = nearX * nearX + nearY * nearY + nearZ * nearZ;
                if (nearSquared < missSquared)
                {
                    missX = nearX;
                    missY = nearY;
                    missZ = nearZ;
                    missSquared = nearSquared;
                    missS = timeS - legS * (1f - part);
                }
            }

            x += dx;
            y += dy;
            z += dz;
        }

        // Through the very centre, either side will do.
        Real perMiss = Scalar.InverseSqrt(missSquared), keepOutM = body.Settings.KeepOutM;
        Add(perMiss > 0f ? missX * perMiss : 1f, missY * perMiss, missZ * perMiss, missSquared * perMiss - keepOutM, body.SafeRangeM - keepOutM, missS);
    }

    /// <summary>How fast a neighbour is seen to slow, but no less than a part of what it is said to manage.</summary>
    private Real Slowing(Body body, Real speedMPerS, bool continued)
    {
        Real ratedMPerS2 = body.Settings.AccelerationMPerS2;
        body.SlowingMPerS2 = continued && body.LastSpeedMPerS >= 0f
            ? body.SlowingMPerS2 + slowingPerS * (body.LastSpeedMPerS - speedMPerS - periodS * body.SlowingMPerS2)
            : 0.8f * ratedMPerS2;
        body.LastSpeedMPerS = speedMPerS;
        return body.SlowingMPerS2 > 0.3f * ratedMPerS2 ? Scalar.Clamp(body.SlowingMPerS2, 2.5f * ratedMPerS2) : 0.3f * ratedMPerS2;
    }

    private void ForeseeEdge(Real x, Real y, Real reachM, Real endM, Real marginM)
    {
        Real inwards = endM > 0f ? -1f : 1f;
        Add(inwards * x, inwards * y, 0, reachM + inwards * endM, marginM, stopS);
    }

    /// <summary>Extra acceleration along n moves the closest approach by half of it times the time squared.</summary>
    private void Add(Real x, Real y, Real z, Real clearanceM, Real marginM, Real timeS)
    {
        Real squaredS2 = timeS * timeS + 0.5f * barrierS * barrierS;
        Real leastMPerS2 = Scalar.Ratio(2f * (Margins * marginM - clearanceM), squaredS2);
        if (leastMPerS2 > -Excess * thrustMPerS2)
            constraints.Add(x, y, z, leastMPerS2 < Excess * thrustMPerS2 ? leastMPerS2 : Excess * thrustMPerS2);
    }
}
