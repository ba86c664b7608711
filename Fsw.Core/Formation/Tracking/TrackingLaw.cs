using Fsw.Core.Control;
using Fsw.Core.Guidance;
using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;

namespace Fsw.Core.Formation.Tracking;

/// <summary>
/// Holds a slot beside a moving target, on the time-varying manifold s = v − v_r − q, and adapts to the
/// vehicle's mass and disturbance. The configuration's last body is the target. docs/laws/tracking.md has the equations.
/// </summary>
internal sealed class TrackingLaw : TranslationLaw
{
    private const float LeastMass = 0.5f, MostMass = 2;

    // The manifold asks for no more than this share of the thrust, so that a heavy vehicle can stay on it.
    private const float ManifoldShare = 0.7f;

    private readonly TargetEstimator target;
    private readonly TrackingField field;
    private readonly Navigator state;
    private readonly GoalSchedule goal;
    private readonly Surroundings surroundings;
    private readonly Vector freeMPerS2, offsetM;

    // v_r + q and its rate. Kept as a sum, q takes up every step in v_r, and s none.
    private readonly Vector manifoldMPerS = new(), manifoldMPerS2 = new();
    private readonly Vector disturbanceMPerS2 = new();
    private readonly Real dampingPerS, maxAccelerationMPerS2, periodS;
    private readonly Real massGainS3PerM2, disturbanceGainPerS, layerWidthMPerS;

    // m̂, the true mass over the described one, and the switching term's adaptive slope.
    private Real mass = 1f, switchingPerS;
    private bool offManifold;

    /// <summary>Reads the law's values: k in 1/s, the slot's offset from the target in m, then the estimator's and the field's.</summary>
    public TrackingLaw(LawContext context)
    {
        state = context.State;
        goal = context.Goal;
        surroundings = context.Surroundings;
        freeMPerS2 = context.FreeMPerS2;
        periodS = context.Configuration.PeriodS;
        maxAccelerationMPerS2 = context.Configuration.MaxAccelerationMPerS2;
        dampingPerS = context.Next(1e-2f, 10f);
        offsetM = NextOffsetM(context);
        target = new TargetEstimator(context);
        field = new TrackingField(context);
        Words = new int[TargetLayout.Words];

        Real perSpeed = Scalar.Clamp(Scalar.Ratio(dampingPerS, maxAccelerationMPerS2), 1e4f);
        massGainS3PerM2 = perSpeed * perSpeed * periodS;
        disturbanceGainPerS = dampingPerS * dampingPerS * periodS / 16f;
        layerWidthMPerS = Scalar.Ratio(0.1f, perSpeed);
    }

    public static Vector NextOffsetM(LawContext context)
    {
        Real x = context.Next(-Limits.PositionM, Limits.PositionM), y = context.Next(-Limits.PositionM, Limits.PositionM), z = context.Next(-Limits.PositionM, Limits.PositionM);
        return new Vector { X = x, Y = y, Z = context.Configuration.Orbit == null ? 0 : z };
    }

    /// <summary>Sets a vector and limits its components. They seldom need it, and this finds that out for less.</summary>
    public static void SetWithin(Vector vector, Real x, Real y, Real z, Real limit)
    {
        vector.X = x;
        vector.Y = y;
        vector.Z = z;
        if (x > limit || x < -limit || y > limit || y < -limit || z > limit || z < -limit)
            vector.LimitComponents(limit);
    }

    public override bool Take(FrameReader frame) => target.Take(frame);

    /// <summary>The mass is kept, as a hold does not change it.</summary>
    public override void Reset()
    {
        base.Reset();
        disturbanceMPerS2.Set(state.X.Disturbance, state.Y.Disturbance, state.Z.Disturbance);
        switchingPerS = 0;
        offManifold = true;
    }

    public override void Guide()
    {
        TargetEstimator seen = target;
        seen.Update();
        AxisObserver x = seen.X, y = seen.Y, z = seen.Z;
        if (seen.Track == TargetTrack.Tracked)
            surroundings.PlaceLast(x, y, z);

        // Until it has seen the target, the vehicle flies to its waypoint. A reference from the ground takes the slot's place.
        if (field.InFormation = seen.Track != TargetTrack.Unseen && !goal.Moves)
        {
            field.SlotM.Set(x.Position + offsetM.X, y.Position + offsetM.Y, z.Position + offsetM.Z);
            field.SlotMPerS.Set(x.Rate, y.Rate, z.Rate);
        }
        else
        {
            field.SlotM.Set(goal.PositionM);
            field.SlotMPerS.Set(goal.VelocityMPerS);
        }

        field.Update();
        seen.Report(Words!);
        Words![TargetLayout.MassWord] = (int)(mass * TargetLayout.PerMassRatio);
    }

    public override void Update()
    {
        Vector manifold = manifoldMPerS, rate = manifoldMPerS2, free = freeMPerS2, disturbance = disturbanceMPerS2;
        Navigator own = state;
        if (offManifold || own.Rejoined)
        {
            manifold.Set(own.X.Rate, own.Y.Rate, own.Z.Rate);
            offManifold = false;
        }

        Real manifoldX = manifold.X, manifoldY = manifold.Y, manifoldZ = manifold.Z;
        Real sx = own.X.Rate - manifoldX, sy = own.Y.Rate - manifoldY, sz = own.Z.Rate - manifoldZ;
        SurfaceMPerS.Set(sx, sy, sz);
        FindManifoldRate(manifoldX, manifoldY, manifoldZ);

        // The switching term is s, shortened until it lies within the boundary layer on every axis.
        Real largest = sx < 0f ? -sx : sx;
        if (sy > largest || -sy > largest)
            largest = sy < 0f ? -sy : sy;
        if (sz > largest || -sz > largest)
            largest = sz < 0f ? -sz : sz;
        Real layer = largest > layerWidthMPerS ? Scalar.Ratio(layerWidthMPerS, largest) : 1f;

        Real x = rate.X - free.X, y = rate.Y - free.Y, z = rate.Z - free.Z, m = mass, k = dampingPerS, switching = switchingPerS;
        CommandMPerS2.Set(
            m * x - k * sx - switching * (sx * layer) - disturbance.X,
            m * y - k * sy - switching * (sy * layer) - disturbance.Y,
            m * z - k * sz - switching * (sz * layer) - disturbance.Z);
        Adapt(sx, sy, sz, sx * x + sy * y + sz * z);

        Real stepS = periodS;
        SetWithin(manifold, manifoldX + rate.X * stepS, manifoldY + rate.Y * stepS, manifoldZ + rate.Z * stepS, Limits.SpeedMPerS);
    }

    /// <summary>The manifold starts again from the vehicle, so nothing is learnt from thrust that was not given.</summary>
    public override void Overruled(Vector achievedMPerS2) => offManifold = true;

    /// <summary>v̇_r + q̇, with q̇ = −kq/2, from the manifold's velocity.</summary>
    private void FindManifoldRate(Real x, Real y, Real z)
    {
        TrackingField guide = field;
        Vector slot = guide.SlotMPerS, flow = guide.VelocityMPerS, change = guide.AccelerationMPerS2;
        Real qx = x - slot.X - flow.X, qy = y - slot.Y - flow.Y, qz = z - slot.Z - flow.Z, decayPerS = 0.5f * dampingPerS;
        SwitchingMPerS.Set(qx, qy, qz);
        x = change.X - decayPerS * qx;
        y = change.Y - decayPerS * qy;
        z = change.Z - decayPerS * qz;
        if (guide.InFormation)
        {
            x += target.X.Disturbance;
            y += target.Y.Disturbance;
            z += target.Z.Disturbance;
        }

        manifoldMPerS2.Set(x, y, z);
        Real mostMPerS2 = ManifoldShare * maxAccelerationMPerS2;
        if (x * x + y * y + z * z > mostMPerS2 * mostMPerS2)
            manifoldMPerS2.LimitLength(mostMPerS2);
    }

    /// <param name="power">sᵀY, in m²/s³.</param>
    private void Adapt(Real sx, Real sy, Real sz, Real power)
    {
        Vector disturbance = disturbanceMPerS2;
        Real learnt = mass - massGainS3PerM2 * power, gainPerS = disturbanceGainPerS;
        mass = learnt < LeastMass ? LeastMass : learnt > MostMass ? MostMass : learnt;
        SetWithin(disturbance, disturbance.X + gainPerS * sx, disturbance.Y + gainPerS * sy, disturbance.Z + gainPerS * sz, maxAccelerationMPerS2);

        // It grows with |s| and leaks away, and at most doubles the damping.
        Real evidence = Scalar.Ratio(Scalar.Sqrt(sx * sx + sy * sy + sz * sz), layerWidthMPerS);
        switchingPerS = Scalar.Clamp(switchingPerS + gainPerS * evidence - 0.01f * dampingPerS * periodS * switchingPerS, dampingPerS);
    }
}
