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
    private readonly Vector disturbanceMPerS2 = new(), layerMPerS = new();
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
        Report();
    }

    public override void Update()
    {
        Vector manifold = manifoldMPerS, rate = manifoldMPerS2, s = SurfaceMPerS, free = freeMPerS2, disturbance = disturbanceMPerS2, layer = layerMPerS;
        if (offManifold || state.Rejoined)
            manifold.Set(state.X.Rate, state.Y.Rate, state.Z.Rate);
        offManifold = false;
        s.Set(state.X.Rate - manifold.X, state.Y.Rate - manifold.Y, state.Z.Rate - manifold.Z);
        FindManifoldRate();

        Real x = rate.X - free.X, y = rate.Y - free.Y, z = rate.Z - free.Z;
        layer.Set(s);
        layer.LimitComponents(layerWidthMPerS);
        CommandMPerS2.Set(
            mass * x - dampingPerS * s.X - switchingPerS * layer.X - disturbance.X,
            mass * y - dampingPerS * s.Y - switchingPerS * layer.Y - disturbance.Y,
            mass * z - dampingPerS * s.Z - switchingPerS * layer.Z - disturbance.Z);
        Adapt(s.X * x + s.Y * y + s.Z * z);

        manifold.Set(manifold.X + rate.X * periodS, manifold.Y + rate.Y * periodS, manifold.Z + rate.Z * periodS);
        manifold.LimitComponents(Limits.SpeedMPerS);
    }

    /// <summary>The manifold starts again from the vehicle, so nothing is learnt from thrust that was not given.</summary>
    public override void Overruled(Vector achievedMPerS2) => offManifold = true;

    /// <summary>v̇_r + q̇, with q̇ = −kq/2.</summary>
    private void FindManifoldRate()
    {
        Vector q = SwitchingMPerS, rate = manifoldMPerS2, manifold = manifoldMPerS, slot = field.SlotMPerS, flow = field.VelocityMPerS, change = field.AccelerationMPerS2;
        q.Set(manifold.X - slot.X - flow.X, manifold.Y - slot.Y - flow.Y, manifold.Z - slot.Z - flow.Z);
        Real decayPerS = 0.5f * dampingPerS;
        rate.Set(change.X - decayPerS * q.X, change.Y - decayPerS * q.Y, change.Z - decayPerS * q.Z);
        if (field.InFormation)
            rate.Set(rate.X + target.X.Disturbance, rate.Y + target.Y.Disturbance, rate.Z + target.Z.Disturbance);
        rate.LimitLength(ManifoldShare * maxAccelerationMPerS2);
    }

    /// <param name="power">sᵀY, in m²/s³.</param>
    private void Adapt(Real power)
    {
        Vector s = SurfaceMPerS, disturbance = disturbanceMPerS2;
        Real learnt = mass - massGainS3PerM2 * power;
        mass = learnt < LeastMass ? LeastMass : learnt > MostMass ? MostMass : learnt;
        disturbance.Set(disturbance.X + disturbanceGainPerS * s.X, disturbance.Y + disturbanceGainPerS * s.Y, disturbance.Z + disturbanceGainPerS * s.Z);
        disturbance.LimitComponents(maxAccelerationMPerS2);

        // It grows with |s| and leaks away, and at most doubles the damping.
        Real evidence = Scalar.Ratio(Scalar.Sqrt(s.Dot(s)), layerWidthMPerS);
        switchingPerS = Scalar.Clamp(switchingPerS + disturbanceGainPerS * evidence - 0.01f * dampingPerS * periodS * switchingPerS, dampingPerS);
    }

    private void Report()
    {
        int[] words = Words!;
        TargetEstimator seen = target;
        words[TargetLayout.PositionWord] = (int)(seen.X.Position * Frame.PerMetre);
        words[TargetLayout.PositionWord + 1] = (int)(seen.Y.Position * Frame.PerMetre);
        words[TargetLayout.PositionWord + 2] = (int)(seen.Z.Position * Frame.PerMetre);
        words[TargetLayout.VelocityWord] = (int)(seen.X.Rate * Frame.PerMetrePerS);
        words[TargetLayout.VelocityWord + 1] = (int)(seen.Y.Rate * Frame.PerMetrePerS);
        words[TargetLayout.VelocityWord + 2] = (int)(seen.Z.Rate * Frame.PerMetrePerS);
        words[TargetLayout.PositionSigmaWord] = (int)(seen.PositionSigmaM * Frame.PerMetre);
        words[TargetLayout.VelocitySigmaWord] = (int)(seen.VelocitySigmaMPerS * Frame.PerMetrePerS);
        words[TargetLayout.MassWord] = (int)(mass * TargetLayout.PerMassRatio);
        words[TargetLayout.TrackWord] = (int)seen.Track;
    }
}
