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

    // Some directions have more thrust than the weakest. The actuator scales back what it cannot give.
    private const float UtmostShare = 3;
    private const int Halvings = 4;

    private readonly Navigator state;
    private readonly Surroundings surroundings;
    private readonly Actuator actuator;
    private readonly Vector freeMPerS2;
    private readonly TableSettings? table;
    private readonly ConstraintSet constraints;
    private readonly Vector gentlestMPerS2 = new(), trialMPerS2 = new();
    private readonly Real barrierPerS, barrierS;
    private readonly Real loadGain;
    private Real loadMPerS2;
    private Real brakingMPerS2;
    private Real driftXMPerS2, driftYMPerS2, driftZMPerS2;

    public SafetyFilter(Configuration configuration, Navigator state, Surroundings surroundings, Actuator actuator, Vector freeMPerS2)
    {
        this.state = state;
        this.surroundings = surroundings;
        this.actuator = actuator;
        this.freeMPerS2 = freeMPerS2;
        table = configuration.Table;
        constraints = new ConstraintSet(configuration.Bodies.Length + (table == null ? 0 : 4));
        barrierPerS = configuration.BarrierPerS;
        barrierS = Scalar.Ratio(1f, barrierPerS);
        loadGain = Scalar.Ratio(configuration.PeriodS, LoadSmoothingS + configuration.PeriodS);
        SetBraking();
    }

    /// <summary>Takes a command that the thrusters can meet.</summary>
    public Status Apply(Vector commandMPerS2)
    {
        SetBraking();
        Gather();
        if (constraints.Count == 0 || constraints.Shortfall(commandMPerS2.X, commandMPerS2.Y, commandMPerS2.Z) <= 0f)
            return Status.None;

        Real toleranceMPerS2 = ToleranceShare * brakingMPerS2;
        bool met = constraints.Project(commandMPerS2, toleranceMPerS2);
        if (met && IsWithinThrust(commandMPerS2))
            return Status.Avoiding;

        Vector gentlest = gentlestMPerS2;
        gentlest.Set(0, 0, 0);
        if (constraints.Project(gentlest, toleranceMPerS2) && IsWithinThrust(gentlest))
        {
            if (met)
                ApproachFromGentlest(commandMPerS2);
            commandMPerS2.Set(gentlest);
            return Status.Avoiding;
        }

        BrakeHard(commandMPerS2, toleranceMPerS2);
        return Status.Avoiding | Status.NoSafeCommand;
    }

    private void SetBraking()
    {
        Vector free = freeMPerS2;
        Real x = driftXMPerS2 = state.X.Disturbance + free.X;
        Real y = driftYMPerS2 = state.Y.Disturbance + free.Y;
        Real z = driftZMPerS2 = state.Z.Disturbance + free.Z;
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
        Real marginM = edges.EdgeMarginM, x = state.X.Position, y = state.Y.Position;
        AddEdges(1f, 0, edges.ReachXM - marginM, x, vx, marginM);
        AddEdges(0, 1f, edges.ReachYM - marginM, y, vy, marginM);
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
        Add(x, y, z, gapM, rate, swerve, body.SafeRangeM - body.Settings.KeepOutM);
    }

    private void AddEdges(Real x, Real y, Real reachM, Real positionM, Real rate, Real marginM)
    {
        Real guardSpeed = surroundings.GuardSpeedMPerS + (rate < 0f ? -rate : rate);
        Real clearM = reachM - guardSpeed * guardSpeed * surroundings.GuardS2PerM;
        if (positionM > clearM)
            Add(-x, -y, 0, reachM - positionM, -rate, 0, marginM);
        if (positionM < -clearM)
            Add(x, y, 0, reachM + positionM, rate, 0, marginM);
    }

    /// <param name="gapM">To the margin; negative inside it.</param>
    /// <param name="rate">ṙ, in m/s.</param>
    private void Add(Real x, Real y, Real z, Real gapM, Real rate, Real swerveMPerS2, Real marginM)
    {
        Real braking = brakingMPerS2, help = swerveMPerS2 + x * driftXMPerS2 + y * driftYMPerS2 + z * driftZMPerS2;
        Real least, barely = 0;
        if (gapM > 0f)
        {
            Real c = braking * barrierS, qSquared = 2f * braking * gapM + c * c, inverse = Scalar.InverseSqrt(qSquared);
            least = -barrierPerS * (rate + qSquared * inverse - c) - braking * rate * inverse;
        }
        else
        {
            // Inside the margin h goes on as a straight line, until leaving takes all the braking thrust.
            barely = -barrierPerS * barrierPerS * gapM;
            barely = barely < braking ? barely : braking;
            least = barely - 2f * barrierPerS * rate;
        }

        if (rate < 0f)
        {
            Real roomM = gapM + 0.75f * marginM, leastRoomM = 0.1f * marginM - 0.1f * rate * barrierS;
            barely += Scalar.Ratio(0.5f * rate * rate, roomM > leastRoomM ? roomM : leastRoomM);
        }

        constraints.Add(x, y, z, least - help, barely - help);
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

    /// <summary>Thrusts the way that avoids every contact with the most to spare, as hard as the worst constraint asks.</summary>
    private void BrakeHard(Vector commandMPerS2, Real toleranceMPerS2)
    {
        Real askedMPerS2 = constraints.Shortfall(0, 0, 0), utmostMPerS2 = UtmostShare * actuator.AvailableMPerS2;
        constraints.Relax();
        commandMPerS2.Set(0, 0, 0);
        constraints.Project(commandMPerS2, toleranceMPerS2);
        commandMPerS2.LimitComponents(utmostMPerS2);
        Real neededMPerS2 = Scalar.Sqrt(commandMPerS2.Dot(commandMPerS2));
        if (neededMPerS2 <= toleranceMPerS2)
        {
            commandMPerS2.Set(gentlestMPerS2);
            commandMPerS2.LimitComponents(utmostMPerS2);
            return;
        }

        askedMPerS2 = askedMPerS2 > 2f * neededMPerS2 ? askedMPerS2 : 2f * neededMPerS2;
        commandMPerS2.Scale(Scalar.Ratio(askedMPerS2 < utmostMPerS2 ? askedMPerS2 : utmostMPerS2, neededMPerS2));
    }
}
