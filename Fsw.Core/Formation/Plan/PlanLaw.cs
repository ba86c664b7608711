using Fsw.Core.Control;
using Fsw.Core.Guidance;
using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;

namespace Fsw.Core.Formation.Plan;

/// <summary>
/// Flies a plan that the ground optimises: the planned thrust, and a damped spring towards the moving reference.
/// Without a reference it comes to rest.
/// </summary>
internal sealed class PlanLaw : TranslationLaw
{
    private const int Thrust = Frame.HeaderWords, End = Thrust + 3;
    private const int MaxThrustCounts = (int)Limits.AccelerationMPerS2 * (int)Frame.PerMetrePerS2;

    private readonly Navigator state;
    private readonly GoalSchedule goal;
    private readonly Clock clock;
    private readonly Vector freeMPerS2;
    private readonly Vector plannedMPerS2 = new();
    private readonly Real poleRadPerS;
    private bool hasThrust;
    private int thrustMs;

    public PlanLaw(LawContext context)
    {
        state = context.State;
        goal = context.Goal;
        clock = context.Clock;
        freeMPerS2 = context.FreeMPerS2;
        poleRadPerS = context.Next(0, 1);
    }

    public override bool Take(FrameReader frame)
    {
        if (frame.PayloadEnd != End)
            return false;
        int[] words = frame.Words;
        for (int i = Thrust; i < End; i++)
        {
            if (words[i] > MaxThrustCounts || words[i] < -MaxThrustCounts)
                return false;
        }

        plannedMPerS2.Set((Real)words[Thrust] / Frame.PerMetrePerS2, (Real)words[Thrust + 1] / Frame.PerMetrePerS2, (Real)words[Thrust + 2] / Frame.PerMetrePerS2);
        thrustMs = clock.UptimeMs;
        return hasThrust = true;
    }

    public override void Guide() => hasThrust &= clock.UptimeMs - thrustMs <= Limits.ReferenceLifeMs;

    public override void Update()
    {
        AxisObserver x = state.X, y = state.Y, z = state.Z;
        Vector surface = SurfaceMPerS, command = CommandMPerS2;
        if (goal.Moves && hasThrust)
        {
            // Half the pole on the offset, and twice the pole on their sum, make the pole double.
            Vector at = goal.PositionM, moving = goal.VelocityMPerS;
            Real half = 0.5f * poleRadPerS;
            surface.Set(x.Rate - moving.X + half * (x.Position - at.X), y.Rate - moving.Y + half * (y.Position - at.Y), z.Rate - moving.Z + half * (z.Position - at.Z));
            command.Set(plannedMPerS2);
        }
        else
        {
            surface.Set(x.Rate, y.Rate, z.Rate);
            command.Set(-freeMPerS2.X - x.Disturbance, -freeMPerS2.Y - y.Disturbance, -freeMPerS2.Z - z.Disturbance);
        }

        Real gainPerS = 2f * poleRadPerS;
        command.Set(command.X - gainPerS * surface.X, command.Y - gainPerS * surface.Y, command.Z - gainPerS * surface.Z);

        // Far from the reference it would overflow its word of telemetry.
        surface.LimitComponents(Limits.SpeedMPerS);
    }
}
