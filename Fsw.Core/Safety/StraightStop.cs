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
    private readonly bool quick, alert;
    private readonly ClosestApproach encounter;
    private readonly Vector velocityMPerS = new(), baseMPerS2 = new(), steerMPerS2 = new();
    private Real stopS, thrustMPerS2;

    // Since this stop was last steered. Zero until it has been.
    private int forecastCycles;

    public StraightStop(Configuration configuration, Navigator state, Surroundings surroundings, ConstraintSet constraints)
    {
        this.state = state;
        this.surroundings = surroundings;
        this.constraints = constraints;
        table = configuration.Table;
        barrierPerS = configuration.BarrierPerS;
        barrierS = Scalar.Ratio(1f, barrierPerS);
        quick = configuration.HasAdditions;
        alert = table != null && quick;
        encounter = new ClosestApproach(configuration, velocityMPerS, alert);
    }

    /// <param name="driftMPerS2">The acceleration without thrust.</param>
    /// <param name="thrustMPerS2">What the thrusters give against the motion, as far as is known.</param>
    /// <param name="continued">It also ran in the last cycle.</param>
    /// <param name="steers">Otherwise the last steering stands, which takes far less work.</param>
    public void Command(Vector commandMPerS2, Vector driftMPerS2, Real thrustMPerS2, bool continued, bool steers)
    {
        this.thrustMPerS2 = thrustMPerS2;
        Vector velocity = velocityMPerS, straight = baseMPerS2, steer = steerMPerS2;
        Real vx = velocity.X = state.X.Rate, vy = velocity.Y = state.Y.Rate, vz = velocity.Z = state.Z.Rate;
        Real speedSquared = vx * vx + vy * vy + vz * vz, perSpeed = Scalar.InverseSqrt(speedSquared), speed = speedSquared * perSpeed;
        Real braking = thrustMPerS2 - driftMPerS2.Dot(velocity) * perSpeed, fadePerS = 2f * barrierPerS;
        braking = braking > 0.2f * thrustMPerS2 ? braking : 0.2f * thrustMPerS2;
        bool allOut = fadePerS * speed > braking;
        if (allOut)
            fadePerS = braking * perSpeed;
        straight.Set(-fadePerS * vx - driftMPerS2.X, -fadePerS * vy - driftMPerS2.Y, -fadePerS * vz - driftMPerS2.Z);
        if (!continued)
        {
            steer.Set(0, 0, 0);
            forecastCycles = 0;
        }

        if (steers)
        {
            stopS = Scalar.Clamp(Scalar.Ratio(1f, fadePerS), ClosestApproach.MaxHorizonS) + (allOut ? 0 : 0.5f * barrierS);
            Steer(commandMPerS2, allOut, speed, perSpeed);
            forecastCycles = 1;
        }
        else if (forecastCycles > 0)
        {
            forecastCycles++;
        }

        if (alert)
            state.AlertS = AlertS + TableNavigator.AlertFadeS;
        commandMPerS2.Set(straight.X + steer.X, straight.Y + steer.Y, straight.Z + steer.Z);
        if (allOut)
            commandMPerS2.Scale(Excess);
    }

    /// <summary>Finds the least change to the straight braking that clears what its path comes near.</summary>
    private void Steer(Vector steer, bool allOut, Real speed, Real perSpeed)
    {
        Vector velocity = velocityMPerS, straight = baseMPerS2, last = steerMPerS2;
        Real thrust = thrustMPerS2;
        constraints.Count = 0;
        encounter.Begin(stopS, forecastCycles, speed);
        for (int i = 0; i < surroundings.NearCount; i++)
            Foresee(surroundings.Near[i]);
        if (table is { } edges)
        {
            ForeseeEdge(1f, 0, edges.ReachXM, state.X.Position + 0.5f * stopS * velocity.X, edges.EdgeMarginM);
            ForeseeEdge(0, 1f, edges.ReachYM, state.Y.Position + 0.5f * stopS * velocity.Y, edges.EdgeMarginM);
        }

        // Where the straight braking itself clears all, nothing is to be given up.
        steer.Set(straight);
        if (!quick || constraints.Shortfall(straight.X, straight.Y, straight.Z) > 0.01f * thrust)
        {
            constraints.Compromise(Optimism * thrust, 0.01f * thrust);

            // Pair steps that find no answer may have dropped an edge altogether. Straight braking at least makes nothing worse.
            if (!constraints.Project(steer, 0.01f * thrust) && alert)
                steer.Set(straight);
        }

        steer.Set(steer.X - straight.X, steer.Y - straight.Y, steer.Z - straight.Z);
        if (allOut)
        {
            // Nothing is gained by asking for more braking than all there is.
            Real along = steer.Dot(velocity) * perSpeed * perSpeed;
            if (along < 0f)
                steer.Set(steer.X - along * velocity.X, steer.Y - along * velocity.Y, steer.Z - along * velocity.Z);
        }

        steer.LimitLength(allOut && !surroundings.MustDodge() ? Steerable(speed) : Excess * thrust);
        if (!alert && forecastCycles > 0)
            steer.Set(steer.X + SteerKept * (last.X - steer.X), steer.Y + SteerKept * (last.Y - steer.Y), steer.Z + SteerKept * (last.Z - steer.Z));
        last.Set(steer);
    }

    /// <summary>The slower the vehicle, the less there is to lose by dodging instead of braking.</summary>
    private Real Steerable(Real speedMPerS) => thrustMPerS2 * (MaxSteerShare + Scalar.Ratio(2f * thrustMPerS2 * barrierS, speedMPerS));

    private void Foresee(Body body)
    {
        if (!encounter.Forecast(body))
            return;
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
