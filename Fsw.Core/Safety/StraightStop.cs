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
    // The path is only a forecast, so it keeps a margin from a body, and up to this many from one that is still far off.
    private const float MaxMargins = 2;
    private const float MarginsPerLag = 0.6f;

    // Some directions have more thrust than the weakest. The actuator scales back what it cannot give.
    private const float Excess = 2.5f;

    // The jets may be this much stronger than believed, and a dodge given up for want of thrust is not to be had later.
    private const float Optimism = 1.25f;

    // A distant forecast gives way to a near one, the more so if it is of a neighbour, which dodges too.
    private const float DoubtPerLag = 1, NeighbourDoubtPerLag = 3;

    // Steering must not take the thrust that braking needs: at this much to the side, 80 % is left.
    private const float MaxSteerShare = 0.75f;

    // Head-on, the side to pass on can flip from cycle to cycle, and each flip wastes braking.
    private const float SteerKept = 0.4f;

    // The observer stays alert for this long after a stop, and then calms down. Its forecasts are then so good that steering need not be smoothed,
    // and that this share of an obstacle's margin will do, which leaves more thrust for braking.
    private const float AlertS = 0.5f, AlertMarginShare = 0.7f;

    private readonly Navigator state;
    private readonly Surroundings surroundings;
    private readonly ConstraintSet constraints;
    private readonly TableSettings? table;
    private readonly Real barrierPerS, barrierS;
    private readonly bool alert;
    private readonly ClosestApproach encounter;
    private readonly Vector velocityMPerS = new(), baseMPerS2 = new(), lastSteerMPerS2 = new();
    private Real stopS, thrustMPerS2;

    public StraightStop(Configuration configuration, Navigator state, Surroundings surroundings, ConstraintSet constraints)
    {
        this.state = state;
        this.surroundings = surroundings;
        this.constraints = constraints;
        table = configuration.Table;
        barrierPerS = configuration.BarrierPerS;
        barrierS = Scalar.Ratio(1f, barrierPerS);
        alert = table != null && configuration.HasAdditions;
        encounter = new ClosestApproach(configuration, velocityMPerS, alert);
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
        stopS = Scalar.Clamp(Scalar.Ratio(1f, fadePerS), ClosestApproach.MaxHorizonS) + (allOut ? 0 : 0.5f * barrierS);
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
        constraints.Compromise(Optimism * thrustMPerS2, 0.01f * thrustMPerS2);
        steer.Set(baseMPerS2);
        constraints.Project(steer, 0.01f * thrustMPerS2);
        steer.Set(steer.X - baseMPerS2.X, steer.Y - baseMPerS2.Y, steer.Z - baseMPerS2.Z);
        if (allOut)
        {
            // Nothing is gained by asking for more braking than all there is.
            Real along = steer.Dot(velocity) * perSpeed * perSpeed;
            if (along < 0f)
                steer.Set(steer.X - along * velocity.X, steer.Y - along * velocity.Y, steer.Z - along * velocity.Z);
        }

        steer.LimitLength(allOut && !surroundings.MustDodge() ? Steerable(speed) : Excess * thrustMPerS2);
        Vector last = lastSteerMPerS2;
        if (alert)
            state.AlertS = AlertS + TableNavigator.AlertFadeS;
        else if (continued)
            steer.Set(steer.X + SteerKept * (last.X - steer.X), steer.Y + SteerKept * (last.Y - steer.Y), steer.Z + SteerKept * (last.Z - steer.Z));
        last.Set(steer);
        commandMPerS2.Set(baseMPerS2.X + steer.X, baseMPerS2.Y + steer.Y, baseMPerS2.Z + steer.Z);
        if (allOut)
            commandMPerS2.Scale(Excess);
    }

    /// <summary>The slower the vehicle, the less there is to lose by dodging instead of braking.</summary>
    private Real Steerable(Real speedMPerS) => thrustMPerS2 * (MaxSteerShare + Scalar.Ratio(2f * thrustMPerS2 * barrierS, speedMPerS));

    private void Foresee(Body body, bool continued)
    {
        encounter.Forecast(body, stopS, continued);
        Vector miss = encounter.MissM;
        Real missSquared = miss.Dot(miss), perMiss = Scalar.InverseSqrt(missSquared), keepOutM = body.Settings.KeepOutM;

        // Through the very centre, either side will do.
        Real x = perMiss > 0f ? miss.X * perMiss : 1f, doubtPerLag = DoubtPerLag, marginM = body.SafeRangeM - keepOutM;
        if (body.Settings.IsVehicle)
            doubtPerLag = NeighbourDoubtPerLag;
        else if (alert)
            marginM *= AlertMarginShare;
        Add(x, miss.Y * perMiss, miss.Z * perMiss, missSquared * perMiss - keepOutM, marginM, encounter.TimeS, doubtPerLag);
    }

    private void ForeseeEdge(Real x, Real y, Real reachM, Real endM, Real marginM)
    {
        Real inwards = endM > 0f ? -1f : 1f;
        Add(inwards * x, inwards * y, 0, reachM + inwards * endM, marginM, stopS, DoubtPerLag);
    }

    /// <summary>Extra acceleration along n moves the closest approach by half of it times the time squared.</summary>
    private void Add(Real x, Real y, Real z, Real clearanceM, Real marginM, Real timeS, Real doubtPerLag)
    {
        // Once the vehicle has stopped, the braking holds it to a speed.
        Real freeS = timeS < stopS ? timeS : stopS;
        Real givePerS2 = Scalar.Ratio(2f, freeS * freeS + (timeS - freeS + 0.5f * barrierS) * barrierS);
        Real margins = 1f + MarginsPerLag * barrierPerS * timeS;
        Real leastMPerS2 = givePerS2 * ((margins < MaxMargins ? margins : MaxMargins) * marginM - clearanceM);
        if (leastMPerS2 <= -Excess * thrustMPerS2)
            return;
        Vector straight = baseMPerS2;
        leastMPerS2 += x * straight.X + y * straight.Y + z * straight.Z;
        constraints.Add(x, y, z, leastMPerS2 < Excess * thrustMPerS2 ? leastMPerS2 : Excess * thrustMPerS2, givePerS2 * (1f + doubtPerLag * barrierPerS * timeS));
    }
}
