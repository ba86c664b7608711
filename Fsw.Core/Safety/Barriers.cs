using Fsw.Core.Actuation;
using Fsw.Core.Guidance;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Safety;

/// <summary>
/// Turns each near body and edge into a constraint that keeps a braking distance from it.
/// docs/safety.md derives the barrier h = ṙ + q − c, with q = √(2 a_b gap + c²) and c = a_b/γ.
/// </summary>
internal sealed class Barriers
{
    /// <summary>The share of each margin that a wedged vehicle may give up.</summary>
    public const float WedgedMargins = 0.3f;

    /// <summary>a_b, as a share of the thrust left after the load. The rest covers delay and thrust that is not there.</summary>
    private const float BrakingShare = 0.42f;
    private const float LeastSpareShare = 0.15f;
    private const float LoadSmoothingS = 2;

    // The time kept behind a neighbour, in lags of 1/γ.
    private const float Headway = 0.5f;
    private const float MinSafeRangeM = 0.05f, RoundingRoom = 1.0002f;

    // An edge's margin grows away from the goal as that of a zone of this radius does.
    private const float EdgeRadiusM = 0.5f;

    /// <summary>The acceleration without thrust.</summary>
    public readonly Vector DriftMPerS2 = new();

    /// <summary>a_b.</summary>
    public Real BrakingMPerS2;

    private readonly Navigator state;
    private readonly Surroundings surroundings;
    private readonly Actuator actuator;
    private readonly Vector freeMPerS2, goalM;
    private readonly ConstraintSet constraints;
    private readonly Vector face = new();
    private readonly bool hasEdges;
    private readonly Real edgeXM, edgeYM, edgeMarginM, edgeSpeedMarginM, edgeAwayMarginM;
    private readonly Real barrierPerS, barrierS;
    private readonly Real loadGain;
    private readonly Real maxHeadwayM;

    // The most that speed adds to any body's margin, and how far from the centre no edge's margin can reach.
    private readonly Real maxGrowthM, innerXM, innerYM;
    private Real loadMPerS2;

    // c, and 1/(2 a_b).
    private Real creepMPerS, stopS2PerM;

    // Where q exceeds the closing speed by this, even full thrust towards the body meets its constraint.
    private Real guardMPerS;

    // The gap past which that is so for any body that the vehicle draws away from.
    private Real leftBehindM;
    private bool edgesVouched;

    public Barriers(Configuration configuration, Navigator state, Surroundings surroundings, Actuator actuator, Vector freeMPerS2, Vector goalM, ConstraintSet constraints)
    {
        this.state = state;
        this.surroundings = surroundings;
        this.actuator = actuator;
        this.freeMPerS2 = freeMPerS2;
        this.goalM = goalM;
        this.constraints = constraints;
        if (configuration.Table is { } table)
        {
            hasEdges = true;
            edgeMarginM = table.EdgeMarginM;
            edgeXM = table.ReachXM - table.EdgeMarginM;
            edgeYM = table.ReachYM - table.EdgeMarginM;
            edgeSpeedMarginM = table.EdgeSpeedMarginM;
            edgeAwayMarginM = table.EdgeAwayMarginM;
            innerXM = edgeXM - edgeSpeedMarginM;
            innerYM = edgeYM - edgeSpeedMarginM;
        }

        barrierPerS = configuration.BarrierPerS;
        barrierS = Scalar.Ratio(1f, barrierPerS);
        maxHeadwayM = Headway * barrierS * configuration.Gains.MaxSpeedMPerS;
        foreach (Body body in surroundings.All)
        {
            BodySettings settings = body.Settings;
            body.MostGrowthM = settings.SpeedMarginM + (settings.IsVehicle ? maxHeadwayM : 0);
            maxGrowthM = settings.SpeedMarginM > maxGrowthM ? settings.SpeedMarginM : maxGrowthM;
        }

        maxGrowthM += maxHeadwayM;
        loadGain = Scalar.Ratio(surroundings.Round.LengthS, LoadSmoothingS + surroundings.Round.LengthS);
        Rate();
    }

    /// <summary>Once a round is enough, as the load and the thrust change slowly.</summary>
    public void Rate()
    {
        Vector free = freeMPerS2;
        Real x = state.X.Disturbance + free.X, y = state.Y.Disturbance + free.Y, z = state.Z.Disturbance + free.Z;
        Real load = loadMPerS2 += loadGain * ((x < 0f ? -x : x) + (y < 0f ? -y : y) + (z < 0f ? -z : z) - loadMPerS2);
        Real available = actuator.AvailableMPerS2, spare = available - load;
        Real braking = BrakingMPerS2 = BrakingShare * (spare > LeastSpareShare * available ? spare : LeastSpareShare * available);

        creepMPerS = braking * barrierS;
        stopS2PerM = Scalar.Ratio(0.5f, braking);

        guardMPerS = (available + load + braking + braking) * barrierS;
        leftBehindM = 1.001f * (guardMPerS * guardMPerS * stopS2PerM + maxGrowthM);

        // The closing speed and the guard are added as squares, which needs no root and errs on the safe side.
        Real spareMPerS = guardMPerS + braking * surroundings.Round.LengthS;
        Real perSpeedSquared = surroundings.GuardS2PerM = 2f * stopS2PerM;
        surroundings.GuardM = spareMPerS * spareMPerS * perSpeedSquared + maxGrowthM;
    }

    /// <summary>Either kind of gathering does this too.</summary>
    public void FindDrift()
    {
        Navigator own = state;
        Vector free = freeMPerS2, drift = DriftMPerS2;
        drift.X = own.X.Disturbance + free.X;
        drift.Y = own.Y.Disturbance + free.Y;
        drift.Z = own.Z.Disturbance + free.Z;
    }

    /// <summary>
    /// Gathers only the constraints that a test with no root cannot vouch for. With w the closing speed or what the
    /// command would make of it in 1/γ, whichever is more, one holds if q is at least c + w + min(c, w).
    /// </summary>
    public void GatherDoubtful(Vector commandMPerS2)
    {
        constraints.Count = 0;
        Navigator own = state;
        Vector drift = DriftMPerS2, free = freeMPerS2;
        AxisObserver x = own.X, y = own.Y, z = own.Z;
        Real vx = x.Rate, vy = y.Rate, vz = z.Rate, creep = creepMPerS, spareMPerS = creep + creep, lagS = barrierS;
        Real gainX = (commandMPerS2.X + (drift.X = x.Disturbance + free.X)) * lagS;
        Real gainY = (commandMPerS2.Y + (drift.Y = y.Disturbance + free.Y)) * lagS;
        Real gainZ = (commandMPerS2.Z + (drift.Z = z.Disturbance + free.Z)) * lagS;
        Body[] near = surroundings.Near;
        for (int i = surroundings.NearCount - 1; i >= 0; i--)
        {
            Body body = near[i];
            Real dx = body.OffsetXM, dy = body.OffsetYM, dz = body.OffsetZM, easing = dx * gainX + dy * gainY + dz * gainZ;
            Real closing = body.Moves
                ? dx * (body.VelocityMPerS.X - vx) + dy * (body.VelocityMPerS.Y - vy) + dz * (body.VelocityMPerS.Z - vz)
                : -(dx * vx + dy * vy + dz * vz);
            if (easing < 0f)
                closing -= own.Commanded ? easing + easing : easing;

            Real safeM = body.SafeRangeM;
            if (safeM > MinSafeRangeM && body.ConeSine >= 1f)
            {
                Real rangeSquared = body.RangeSquaredM2, neededM = safeM + body.MostGrowthM;
                if (closing > 0f && rangeSquared > safeM * safeM)
                {
                    // One Newton step from the safe range gives a little more than the inverse range, which errs on the safe side.
                    closing *= Scalar.Ratio(rangeSquared + safeM * safeM, 2f * safeM * rangeSquared);
                    closing += closing < creep ? closing : creep;
                    neededM += closing * (closing + spareMPerS) * stopS2PerM;
                }

                if (body.Vouched = rangeSquared > RoundingRoom * neededM * neededM)
                    continue;
            }

            body.Vouched = false;
            AddBody(body);
        }

        if (!hasEdges)
            return;
        vx = (vx < 0f ? -vx : vx) + (gainX < 0f ? -gainX : gainX) + spareMPerS;
        vy = (vy < 0f ? -vy : vy) + (gainY < 0f ? -gainY : gainY) + spareMPerS;
        Real clearXM = innerXM - vx * vx * stopS2PerM, clearYM = innerYM - vy * vy * stopS2PerM;
        edgesVouched = x.Position < clearXM && x.Position > -clearXM && y.Position < clearYM && y.Position > -clearYM;
        if (!edgesVouched)
            AddEdges();
    }

    /// <summary>Adds what <see cref="GatherDoubtful"/> left out, when the command must change and so may break any constraint.</summary>
    public void GatherRest()
    {
        Body[] near = surroundings.Near;
        for (int i = surroundings.NearCount - 1; i >= 0; i--)
        {
            if (near[i].Vouched)
                AddBody(near[i]);
        }

        if (edgesVouched)
            AddEdges();
    }

    public void GatherAll()
    {
        FindDrift();
        constraints.Count = 0;
        Body[] near = surroundings.Near;
        for (int i = surroundings.NearCount - 1; i >= 0; i--)
            AddBody(near[i]);
        if (hasEdges)
            AddEdges();
    }

    private void AddBody(Body body)
    {
        Navigator own = state;
        Real vx = own.X.Rate, vy = own.Y.Rate, vz = own.Z.Rate;
        if (body.Moves)
        {
            Vector velocity = body.VelocityMPerS;
            vx -= velocity.X;
            vy -= velocity.Y;
            vz -= velocity.Z;
            if (body.ConeSine < 1f && AddsCone(body, vx, vy, vz))
                return;
        }

        // Even full thrust at a body that is left behind may be safe, and then no root is needed.
        Real x = body.OffsetXM, y = body.OffsetYM, z = body.OffsetZM, rangeSquared = body.RangeSquaredM2, safeM = body.SafeRangeM, gapM = safeM + leftBehindM;
        if (rangeSquared > gapM * gapM && x * vx + y * vy + z * vz >= 0f)
            return;

        // On the body's very centre every way out is as good as any other.
        Real inverse = Scalar.InverseSqrt(rangeSquared);
        x = inverse > 0f ? x * inverse : 1f;
        y *= inverse;
        z *= inverse;
        Real rate = x * vx + y * vy + z * vz;
        BodySettings settings = body.Settings;
        gapM = rangeSquared * inverse - safeM;
        if (settings.SpeedMarginM > 0f && !body.Open)
            gapM -= GrowthM(-rate, settings.SpeedMarginM, settings.AwayMarginM, safeM);
        if (settings.IsVehicle && !body.Open)
            gapM -= HeadwayM(x, y, z);
        Real guardSpeed = guardMPerS - rate;
        if (gapM > 0f && (guardSpeed < 0f || gapM > guardSpeed * guardSpeed * stopS2PerM))
            return;

        // Passing to one side opens the range without any thrust, but too late if the course is a hit and too fast to stop.
        Real speedSquared = vx * vx + vy * vy + vz * vz, acrossSquared = speedSquared - rate * rate, excess = -rate - creepMPerS;
        Real swerve = excess > 0f && excess * excess * stopS2PerM > gapM && acrossSquared * rangeSquared < speedSquared * safeM * safeM ? 0 : acrossSquared * inverse;
        Add(x, y, z, gapM, rate, swerve > Limits.AccelerationMPerS2 ? Limits.AccelerationMPerS2 : swerve, settings.MarginM, settings.IsVehicle && own.Commanded);
    }

    /// <summary>False where the vehicle is not before the cone's face.</summary>
    private bool AddsCone(Body body, Real vx, Real vy, Real vz)
    {
        Vector normal = face;
        if (!ObstacleCone.Faces(body, normal))
            return false;
        Real toFaceM = normal.X * body.OffsetXM + normal.Y * body.OffsetYM + normal.Z * body.OffsetZM - body.SafeRangeM;
        Add(normal.X, normal.Y, normal.Z, toFaceM, normal.X * vx + normal.Y * vy + normal.Z * vz, 0, body.Settings.MarginM);
        return true;
    }

    /// <summary>A neighbour ahead may brake, and that takes time to learn of and to answer.</summary>
    private Real HeadwayM(Real x, Real y, Real z)
    {
        Real followingM = -(x * state.X.Rate + y * state.Y.Rate + z * state.Z.Rate) * Headway * barrierS;
        return followingM <= 0f ? 0 : followingM < maxHeadwayM ? followingM : maxHeadwayM;
    }

    private void AddEdges()
    {
        AddEdges(1f, 0, edgeXM, state.X.Position, state.X.Rate);
        AddEdges(0, 1f, edgeYM, state.Y.Position, state.Y.Rate);
    }

    private void AddEdges(Real x, Real y, Real reachM, Real positionM, Real rate)
    {
        Real guardSpeed = guardMPerS + (rate < 0f ? -rate : rate);
        Real clearM = reachM - edgeSpeedMarginM - guardSpeed * guardSpeed * stopS2PerM;
        if (positionM > clearM)
            Add(-x, -y, 0, reachM - positionM - GrowthM(rate, edgeSpeedMarginM, edgeAwayMarginM, EdgeRadiusM), -rate, 0, edgeMarginM);
        if (positionM < -clearM)
            Add(x, y, 0, reachM + positionM - GrowthM(-rate, edgeSpeedMarginM, edgeAwayMarginM, EdgeRadiusM), rate, 0, edgeMarginM);
    }

    /// <summary>
    /// A margin that was cut for lack of room grows back by the distance closed in 1/γ. One that was cut for a goal also
    /// grows by half of what a zone curves away from its tangent over the distance to that goal, which leaves the way in open.
    /// For a controller every cut is taken as one for a goal, as only the law is known to creep through a narrow passage.
    /// </summary>
    private Real GrowthM(Real closingMPerS, Real mostM, Real mostAwayM, Real radiusM)
    {
        Real growthM = closingMPerS * barrierS;
        if (state.Commanded)
            mostAwayM = mostM;
        if (growthM < mostAwayM && mostAwayM > 0f)
        {
            Real x = state.X.Position - goalM.X, y = state.Y.Position - goalM.Y, z = state.Z.Position - goalM.Z;
            Real awayM = Scalar.Clamp(Scalar.Ratio(x * x + y * y + z * z, 4f * radiusM), mostAwayM);
            growthM = awayM > growthM ? awayM : growthM;
        }

        return growthM > mostM ? mostM : growthM > 0f ? growthM : 0;
    }

    /// <param name="gapM">To the margin; negative inside it.</param>
    /// <param name="rate">ṙ, in m/s.</param>
    /// <param name="shared">The body may come on by as much as the vehicle may, so each gets half of what is allowed.</param>
    private void Add(Real x, Real y, Real z, Real gapM, Real rate, Real swerveMPerS2, Real marginM, bool shared = false)
    {
        Real braking = BrakingMPerS2, least, give = barrierPerS * barrierPerS * marginM;
        if (gapM > 0f)
        {
            Real c = creepMPerS, qSquared = 2f * braking * gapM + c * c, inverse = Scalar.InverseSqrt(qSquared);
            least = -barrierPerS * (rate + qSquared * inverse - c) - braking * rate * inverse;
        }
        else
        {
            // Inside the margin h goes on as a straight line, until leaving takes all the braking thrust.
            least = -barrierPerS * barrierPerS * gapM;
            if (least > braking)
            {
                // What lies deeper than that has been given up already.
                give -= (least - braking) / WedgedMargins;
                least = braking;
            }

            least -= 2f * barrierPerS * rate;
        }

        least -= swerveMPerS2;
        if (shared && least < 0f)
            least *= 0.5f;
        Vector drift = DriftMPerS2;
        constraints.Add(x, y, z, least - x * drift.X - y * drift.Y - z * drift.Z, give > 0f ? give : 0);
    }
}
