using Fsw.Core.Control;
using Fsw.Core.Guidance;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;

namespace Fsw.Core.Formation.Pursuit;

/// <summary>
/// Linear cyclic pursuit (Yang, Yang and Zhang, 2014): in a plane the vehicle flies at one neighbour, its quarry,
/// at a speed in proportion to the distance (eq. 2). Normal to the plane it is a damped spring (eq. 16).
/// </summary>
internal class PursuitLaw : TranslationLaw
{
    private const float MaxRatePerS = 100;

    private readonly Navigator state;
    private readonly Clock clock;
    private readonly GoalSchedule goal;
    private readonly Body? quarry;
    private readonly Vector freeMPerS2;
    private readonly Real gainPerS, responsePerS, normalRadPerS, maxSpeedMPerS, followingPerS;

    // The plane's unit axes, and its place along the third.
    private readonly Vector first = new(), second = new(), normal = new();
    private readonly Real planeM;

    // From the vehicle to its quarry, on the first two axes, once they have gathered.
    private readonly Real chordFirstM, chordSecondM;

    private readonly Vector wantedMPerS = new();

    // In orbit the estimate is far faster than the law needs, and its noise would cost fuel.
    private readonly Vector disturbanceMPerS2 = new();
    private readonly Real smoothingPerCycle;
    private bool wasLed;

    public PursuitLaw(LawContext context)
    {
        state = context.State;
        clock = context.Clock;
        goal = context.Goal;
        followingPerS = context.Configuration.BarrierPerS;
        freeMPerS2 = context.FreeMPerS2;
        maxSpeedMPerS = context.Configuration.Gains.MaxSpeedMPerS;

        Body[] bodies = context.Surroundings.All;
        int index = (int)context.Next(0, Limits.Bodies);
        quarry = index < bodies.Length ? bodies[index] : null;
        gainPerS = context.Next(0, MaxRatePerS);
        responsePerS = context.Next(0, MaxRatePerS);
        normalRadPerS = context.Next(0, 1);
        ReadAxis(context, first);
        ReadAxis(context, second);
        ReadAxis(context, normal);
        planeM = context.Next(-Limits.PositionM, Limits.PositionM);
        chordFirstM = context.Next(-Limits.PositionM, Limits.PositionM);
        chordSecondM = context.Next(-Limits.PositionM, Limits.PositionM);

        Real responsePerCycle = responsePerS * context.Configuration.PeriodS;
        smoothingPerCycle = context.Configuration.Orbit != null && responsePerCycle < 1f ? responsePerCycle : 1f;
    }

    public override void Reset()
    {
        base.Reset();
        wasLed = false;
        disturbanceMPerS2.Set(state.X.Disturbance, state.Y.Disturbance, state.Z.Disturbance);
    }

    public sealed override void Update()
    {
        if (goal.Moves)
        {
            FollowReference();
            return;
        }

        if (wasLed)
            Reset();
        AxisObserver x = state.X, y = state.Y, z = state.Z;
        Vector wanted = wantedMPerS, one = first, two = second, three = normal;
        Real px = x.Position, py = y.Position, pz = z.Position, vx = x.Rate, vy = y.Rate, vz = z.Rate;
        Real firstMPerS = vx * one.X + vy * one.Y + vz * one.Z, secondMPerS = vx * two.X + vy * two.Y + vz * two.Z;

        Chase(px, py, pz);
        wanted.LimitLength(maxSpeedMPerS);
        Turn(wanted, firstMPerS, secondMPerS);

        firstMPerS -= wanted.X;
        secondMPerS -= wanted.Y;
        Real sx = one.X * firstMPerS + two.X * secondMPerS, sy = one.Y * firstMPerS + two.Y * secondMPerS, sz = one.Z * firstMPerS + two.Z * secondMPerS;
        SurfaceMPerS.Set(sx, sy, sz);

        Vector disturbance = disturbanceMPerS2, free = freeMPerS2;
        Real smoothing = smoothingPerCycle;
        Real dx = disturbance.X += smoothing * (x.Disturbance - disturbance.X);
        Real dy = disturbance.Y += smoothing * (y.Disturbance - disturbance.Y);
        Real dz = disturbance.Z += smoothing * (z.Disturbance - disturbance.Z);

        // The rate multiplies twice, as its square would be lost in fixed point.
        Real nx = three.X, ny = three.Y, nz = three.Z, perS = -responsePerS;
        Real springMPerS2 = normalRadPerS * (normalRadPerS * (px * nx + py * ny + pz * nz - planeM) + (vx * nx + vy * ny + vz * nz));
        CommandMPerS2.Set(
            perS * sx - springMPerS2 * nx - free.X - dx,
            perS * sy - springMPerS2 * ny - free.Y - dy,
            perS * sz - springMPerS2 * nz - free.Z - dz);
    }

    /// <summary>May turn the wanted velocity, which points at the quarry. It and the present velocity are on the plane's axes.</summary>
    protected virtual void Turn(Vector wantedMPerS, Real firstMPerS, Real secondMPerS)
    {
    }

    private static void ReadAxis(LawContext context, Vector axis) => axis.Set(context.Next(-1, 1), context.Next(-1, 1), context.Next(-1, 1));

    /// <summary>In place of the law, while the ground leads the vehicle. A quarter of the rate gain on the offset places a double pole.</summary>
    private void FollowReference()
    {
        AxisObserver x = state.X, y = state.Y, z = state.Z;
        Vector wanted = wantedMPerS, surface = SurfaceMPerS, at = goal.PositionM, moving = goal.VelocityMPerS;
        wanted.Set(at.X - x.Position, at.Y - y.Position, at.Z - z.Position);
        wanted.Scale(0.25f * followingPerS);
        wanted.LimitComponents(0.5f * maxSpeedMPerS);
        surface.Set(x.Rate - moving.X - wanted.X, y.Rate - moving.Y - wanted.Y, z.Rate - moving.Z - wanted.Z);
        CommandMPerS2.Set(
            -followingPerS * surface.X - freeMPerS2.X - x.Disturbance,
            -followingPerS * surface.Y - freeMPerS2.Y - y.Disturbance,
            -followingPerS * surface.Z - freeMPerS2.Z - z.Disturbance);
        wasLed = true;
    }

    /// <summary>Wants a velocity in proportion to how far the quarry is from where it should be, on the plane's axes.</summary>
    private void Chase(Real x, Real y, Real z)
    {
        Body? body = quarry;
        if (body == null)
        {
            wantedMPerS.Set(0, 0, 0);
            return;
        }

        int ageMs = body.Reported ? clock.UptimeMs - body.StampMs : clock.MissionMs;
        Real ageS = (Real)(ageMs < Surroundings.MaxCoastMs ? ageMs : Surroundings.MaxCoastMs) / 1000f;
        Vector at = body.PositionM, moving = body.VelocityMPerS, one = first, two = second;
        x = at.X - x + moving.X * ageS;
        y = at.Y - y + moving.Y * ageS;
        z = at.Z - z + moving.Z * ageS;
        wantedMPerS.Set((x * one.X + y * one.Y + z * one.Z - chordFirstM) * gainPerS, (x * two.X + y * two.Y + z * two.Z - chordSecondM) * gainPerS, 0);
    }
}
