using Fsw.Core.Actuation;
using Fsw.Core.Guidance;
using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Safety;

/// <summary>
/// Changes any law's command as little as keeps a braking distance from every body and edge.
/// docs/safety.md derives the barrier h = ṙ + q − c, with q = √(2 a_b gap + c²) and c = a_b/γ.
/// </summary>
internal sealed class SafetyFilter
{
    /// <summary>a_b, as a share of the thrust left after the load. The rest covers delay and thrust that is not there.</summary>
    private const float BrakingShare = 0.5f;
    private const float LeastSpareShare = 0.15f;
    private const float LoadSmoothingS = 2;
    private const float ToleranceShare = 0.03f;

    // Past this many times the speed limit, what lies beyond the nearest bodies matters as much as they do.
    private const float Overspeed = 1.5f;
    private const int Halvings = 4;

    private readonly Navigator state;
    private readonly Surroundings surroundings;
    private readonly Actuator actuator;
    private readonly Vector freeMPerS2;
    private readonly TableSettings? table;
    private readonly ConstraintSet constraints;
    private readonly StraightStop stop;
    private readonly Vector driftMPerS2 = new(), gentlestMPerS2 = new(), trialMPerS2 = new();
    private readonly Real overspeedSquared;
    private readonly Real barrierPerS, barrierS;
    private readonly Real loadGain;
    private Real loadMPerS2;
    private Real brakingMPerS2;
    private bool stopping;

    public SafetyFilter(Configuration configuration, Navigator state, Surroundings surroundings, Actuator actuator, Vector freeMPerS2)
    {
        this.state = state;
        this.surroundings = surroundings;
        this.actuator = actuator;
        this.freeMPerS2 = freeMPerS2;
        table = configuration.Table;
        constraints = new ConstraintSet(configuration.Bodies.Length + (table == null ? 0 : 4));
        stop = new StraightStop(configuration, state, surroundings, constraints);
        overspeedSquared = Overspeed * Overspeed * configuration.Gains.MaxSpeedMPerS * configuration.Gains.MaxSpeedMPerS;
        barrierPerS = configuration.BarrierPerS;
        barrierS = Scalar.Ratio(1f, barrierPerS);
        loadGain = Scalar.Ratio(configuration.PeriodS, LoadSmoothingS + configuration.PeriodS);
        SetBraking();
    }

    /// <summary>Takes a command that the thrusters can meet.</summary>
    public Status Apply(Vector commandMPerS2)
    {
        bool wasStopping = stopping;
        stopping = false;
        SetBraking();
        Gather();
        if (constraints.Count == 0 || constraints.Shortfall(commandMPerS2.X, commandMPerS2.Y, commandMPerS2.Z) <= 0f)
            return Status.None;

        bool safe = Project(commandMPerS2);
        Real vx = state.X.Rate, vy = state.Y.Rate, vz = state.Z.Rate;
        if (safe && vx * vx + vy * vy + vz * vz < overspeedSquared)
            return Status.Avoiding;

        stopping = true;
        Real thrustMPerS2 = wasStopping ? Scalar.Sqrt(actuator.AchievedMPerS2.Dot(actuator.AchievedMPerS2)) : 0;
        stop.Command(commandMPerS2, driftMPerS2, thrustMPerS2 > actuator.AvailableMPerS2 ? thrustMPerS2 : actuator.AvailableMPerS2, wasStopping);
        return safe ? Status.Avoiding : Status.Avoiding | Status.NoSafeCommand;
    }

    /// <summary>False if no command within the thrust meets every constraint.</summary>
    private bool Project(Vector commandMPerS2)
    {
        Real toleranceMPerS2 = ToleranceShare * brakingMPerS2;
        bool met = constraints.Project(commandMPerS2, toleranceMPerS2);
        if (met && IsWithinThrust(commandMPerS2))
            return true;

        Vector gentlest = gentlestMPerS2;
        gentlest.Set(0, 0, 0);
        if (!constraints.Project(gentlest, toleranceMPerS2) || !IsWithinThrust(gentlest))
            return false;
        if (met)
            ApproachFromGentlest(commandMPerS2);
        commandMPerS2.Set(gentlest);
        return true;
    }

    private void SetBraking()
    {
        Vector free = freeMPerS2, drift = driftMPerS2;
        Real x = drift.X = state.X.Disturbance + free.X;
        Real y = drift.Y = state.Y.Disturbance + free.Y;
        Real z = drift.Z = state.Z.Disturbance + free.Z;
        Real load = loadMPerS2 += loadGain * ((x < 0f ? -x : x) + (y < 0f ? -y : y) + (z < 0f ? -z : z) - loadMPerS2);
        Real available = actuator.AvailableMPerS2, spare = available - load;
        Real braking = brakingMPerS2 = BrakingShare * (spare > LeastSpareShare * available ? spare : LeastSpareShare * available);

        // Where q exceeds the speed by this, even full thrust towards the body meets its constraint.
        surroundings.GuardSpeedMPerS = (available + load + braking + braking) * barrierS;
        surroundings.GuardS2PerM = Scalar.Ratio(0.5f, braking);
    }

    private void Gather()
    {
        constraints.Count = 0;
        Real vx = state.X.Rate, vy = state.Y.Rate, vz = state.Z.Rate;
        Body[] near = surroundings.Near;
        for (int i = surroundings.NearCount - 1; i >= 0; i--)
        {
            Body body = near[i];
            Vector velocity = body.VelocityMPerS;
            AddBody(body, vx - velocity.X, vy - velocity.Y, vz - velocity.Z);
        }

        if (table is not { } edges)
            return;
        AddEdges(1f, 0, edges.ReachXM - edges.EdgeMarginM, state.X.Position, vx);
        AddEdges(0, 1f, edges.ReachYM - edges.EdgeMarginM, state.Y.Position, vy);
    }

    private void AddBody(Body body, Real vx, Real vy, Real vz)
    {
        Real rangeSquared = body.RangeSquaredM2, inverse = Scalar.InverseSqrt(rangeSquared);

        // On the body's very centre every way out is as good as any other.
        Real x = inverse > 0f ? body.OffsetXM * inverse : 1f, y = body.OffsetYM * inverse, z = body.OffsetZM * inverse;
        Real rate = x * vx + y * vy + z * vz, gapM = rangeSquared * inverse - body.SafeRangeM;
        Real guardSpeed = surroundings.GuardSpeedMPerS - rate;
        if (gapM > 0f && (guardSpeed < 0f || gapM > guardSpeed * guardSpeed * surroundings.GuardS2PerM))
            return;

        // Passing to one side opens the range without any thrust.
        Real swerve = Scalar.Clamp((vx * vx + vy * vy + vz * vz - rate * rate) * inverse, Limits.AccelerationMPerS2);
        Add(x, y, z, gapM, rate, swerve);
    }

    private void AddEdges(Real x, Real y, Real reachM, Real positionM, Real rate)
    {
        Real guardSpeed = surroundings.GuardSpeedMPerS + (rate < 0f ? -rate : rate);
        Real clearM = reachM - guardSpeed * guardSpeed * surroundings.GuardS2PerM;
        if (positionM > clearM)
            Add(-x, -y, 0, reachM - positionM, -rate, 0);
        if (positionM < -clearM)
            Add(x, y, 0, reachM + positionM, rate, 0);
    }

    /// <param name="gapM">To the margin; negative inside it.</param>
    /// <param name="rate">ṙ, in m/s.</param>
    private void Add(Real x, Real y, Real z, Real gapM, Real rate, Real swerveMPerS2)
    {
        Real braking = brakingMPerS2, least;
        if (gapM > 0f)
        {
            Real c = braking * barrierS, qSquared = 2f * braking * gapM + c * c, inverse = Scalar.InverseSqrt(qSquared);
            least = -barrierPerS * (rate + qSquared * inverse - c) - braking * rate * inverse;
        }
        else
        {
            // Inside the margin h goes on as a straight line, until leaving takes all the braking thrust.
            least = -barrierPerS * barrierPerS * gapM;
            least = (least < braking ? least : braking) - 2f * barrierPerS * rate;
        }

        Vector drift = driftMPerS2;
        constraints.Add(x, y, z, least - swerveMPerS2 - x * drift.X - y * drift.Y - z * drift.Z);
    }

    private bool IsWithinThrust(Vector commandMPerS2)
    {
        trialMPerS2.Set(commandMPerS2);
        return !actuator.Limit(trialMPerS2);
    }

    /// <summary>All between two safe commands is safe, so the gentlest moves towards the other as far as the thrust allows.</summary>
    private void ApproachFromGentlest(Vector safeMPerS2)
    {
        Vector inside = gentlestMPerS2, outside = safeMPerS2, middle = trialMPerS2;
        for (int i = 0; i < Halvings; i++)
        {
            Real x = 0.5f * (inside.X + outside.X), y = 0.5f * (inside.Y + outside.Y), z = 0.5f * (inside.Z + outside.Z);
            middle.Set(x, y, z);
            (actuator.Limit(middle) ? outside : inside).Set(x, y, z);
        }
    }
}
