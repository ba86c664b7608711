using Fsw.Core.Actuation;
using Fsw.Core.Control;
using Fsw.Core.Guidance;
using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Formation.Controller;

/// <summary>
/// Flies what a lab's own controller asks for, within a <see cref="MotionEnvelope"/>. A vehicle that the controller
/// leaves out flies the scenario's law, and one whose commands stop coming holds its place.
/// </summary>
internal sealed class ControllerSwitch : LawSwitch
{
    private const int LifeMs = 500, LifeCycles = 3;
    private const int MaxAccelerationCounts = (int)Limits.AccelerationMPerS2 * (int)Frame.PerMetrePerS2;

    // What it flies besides a frame's uses.
    private const int LeftOut = 0, Lapsed = -1;

    private readonly Navigator state;
    private readonly AxisObserver heading;
    private readonly Clock clock;
    private readonly GoalSchedule goal;
    private readonly Actuator actuator;
    private readonly MotionEnvelope envelope;
    private readonly StationKeeper keeper;
    private readonly AskedLaw askedLaw;
    private readonly TranslationLaw scenarioLaw, goalLaw;
    private readonly bool spatial;
    private readonly int lifeMs;
    private readonly Real turnLagS, maxTurnRadPerS2;
    private TranslationLaw flown;
    private int use, askedMs;
    private bool acceleratesTurn, flew;
    private Real askedRad, askedRadPerS, askedRadPerS2;

    public ControllerSwitch(LawContext context, TranslationLaw law, MotionEnvelope envelope, Actuator actuator)
    {
        Configuration configuration = context.Configuration;
        this.envelope = envelope;
        this.actuator = actuator;
        heading = context.State.Heading;
        clock = context.Clock;
        goal = context.Goal;
        state = context.State;
        spatial = configuration.Orbit != null;
        lifeMs = LifeCycles * configuration.PeriodUs / 1000;
        lifeMs = lifeMs > LifeMs ? lifeMs : LifeMs;
        turnLagS = Scalar.Ratio(0.5f, configuration.Gains.HeadingRadPerS);
        maxTurnRadPerS2 = configuration.Gains.MaxTurnRadPerS2;
        keeper = new StationKeeper(configuration, context.State, context.Surroundings, context.FreeMPerS2);
        askedLaw = new AskedLaw(context);
        flown = scenarioLaw = law;

        // A formation's law knows no goal.
        goalLaw = configuration.Law <= Law.FirstOrderSmc ? law : new TerminalSlidingLaw(context);
    }

    public override bool TakeGoal(FrameReader frame)
    {
        int[] words = frame.Words;
        int word = words[GoalLayout.Use], kind = word & ~GoalLayout.TurnAccelerates;
        if (word <= GoalLayout.Reference)
        {
            if (!goal.Take(frame))
                return false;
            use = LeftOut;
            return true;
        }

        bool accelerates = kind == GoalLayout.AskedAcceleration;
        if (kind < GoalLayout.AskedAcceleration || kind > GoalLayout.AskedGoal || !IsInRange(frame, accelerates))
            return false;

        use = kind;
        askedMs = clock.UptimeMsAt(frame.StampUs);
        acceleratesTurn = word != kind;
        int third = words[GoalLayout.Velocity + 2];
        askedRad = (Real)words[GoalLayout.Position + 2] / Frame.PerMetre;
        askedRadPerS2 = askedRadPerS = (Real)third / Frame.PerMetrePerS;
        if (kind == GoalLayout.AskedGoal)
        {
            words[GoalLayout.Use] = GoalLayout.Reference;
            return goal.Take(frame);
        }

        Real scale = accelerates ? Frame.PerMetrePerS2 : Frame.PerMetrePerS;
        askedLaw.Accelerates = accelerates;
        askedLaw.Asked.Set(Scalar.Ratio(words[GoalLayout.Velocity], scale), Scalar.Ratio(words[GoalLayout.Velocity + 1], scale), spatial ? Scalar.Ratio(third, scale) : 0);
        return true;
    }

    public override TranslationLaw Choose(bool flies)
    {
        if (use > LeftOut && clock.UptimeMs - askedMs > lifeMs)
            use = Lapsed;
        TranslationLaw law = use == LeftOut ? scenarioLaw : use == Lapsed ? keeper : use == GoalLayout.AskedGoal ? goalLaw : askedLaw;
        if (law != flown || flies != flew)
            HandTo(law, flies);

        // A formation's guidance also keeps its estimates, so it never rests.
        if (scenarioLaw != goalLaw)
            scenarioLaw.Guide();
        if (law == goalLaw)
            law.Guide();
        law.Turns = state.Commanded = use != LeftOut;
        return law;
    }

    public override Status Restrain(Vector commandMPerS2)
    {
        if (use == LeftOut)
            return Status.None;
        flown.SwitchingMPerS.Set(commandMPerS2.X * TelemetryLayout.WantedScale, commandMPerS2.Y * TelemetryLayout.WantedScale, commandMPerS2.Z * TelemetryLayout.WantedScale);
        bool restrained = envelope.Keep(commandMPerS2, actuator);
        if (!spatial && use != Lapsed)
            restrained |= Turn();
        return restrained ? Status.Commanded | Status.Avoiding : Status.Commanded;
    }

    private void HandTo(TranslationLaw law, bool flies)
    {
        if (law == goalLaw && law != flown)
            law.Reawaken();
        if (law == keeper)
            keeper.Engage(anchored: true);
        else if (flies)
            law.Reset();
        flown = law;
        flew = flies;
    }

    private bool IsInRange(FrameReader frame, bool accelerates)
    {
        int[] words = frame.Words;
        int end = accelerates ? GoalLayout.Velocity + (spatial ? 3 : 2) : GoalLayout.Velocity;
        for (int i = GoalLayout.Velocity; i < end; i++)
        {
            if (words[i] > MaxAccelerationCounts || words[i] < -MaxAccelerationCounts)
                return false;
        }

        return frame.HoldsState(GoalLayout.Position, GoalLayout.Velocity, GoalLayout.Velocity) && frame.HoldsState(end, end, GoalLayout.End);
    }

    /// <summary>Sets what the heading hold is to follow, within the top turn rate. True if that cut an acceleration.</summary>
    private bool Turn()
    {
        Real mostRadPerS = envelope.MaxTurnRadPerS;
        if (!acceleratesTurn)
        {
            // The hold asks for a rate in proportion to the angle that is left.
            Real rate = flown.TurnRadPerS = Scalar.Clamp(askedRadPerS, mostRadPerS);
            flown.HeadingRad = heading.Position + Scalar.Clamp(Scalar.WrapAngle(askedRad - heading.Position), (mostRadPerS - (rate < 0f ? -rate : rate)) * 4f * turnLagS);
            return false;
        }

        // It gives an acceleration when it is asked for the present heading, at a rate that is one lag of that acceleration ahead.
        Real aheadRadPerS = heading.Rate + Scalar.Clamp(askedRadPerS2 + heading.Disturbance, maxTurnRadPerS2) * turnLagS;
        flown.HeadingRad = heading.Position;
        return (flown.TurnRadPerS = Scalar.Clamp(aheadRadPerS, mostRadPerS)) != aheadRadPerS;
    }
}
