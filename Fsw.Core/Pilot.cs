using Fsw.Core.Actuation;
using Fsw.Core.Control;
using Fsw.Core.Guidance;
using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core;

/// <summary>The stages for one configuration, and the order in which a cycle runs them.</summary>
internal sealed class Pilot
{
    public readonly Navigator State;
    public readonly Surroundings Surroundings;
    public readonly TranslationLaw Law;
    public readonly Actuator Actuator;
    public readonly int JetCount;
    public readonly bool InOrbit;

    /// <summary>What the stages reported in this cycle.</summary>
    public Status Status;

    private readonly Clock clock;
    private readonly GoalSchedule goal;
    private readonly OrbitModel? orbit;
    private readonly HeadingHold? headingHold;
    private readonly Vector freeMPerS2 = new(), scratchMPerS2 = new();

    public Pilot(Configuration configuration, Clock clock, Outputs outputs)
    {
        this.clock = clock;
        if (configuration.Table is { } table)
        {
            State = new TableNavigator(configuration, table, clock);
            headingHold = new HeadingHold(configuration.Gains, State.Heading);
            Actuator = new JetActuator(configuration, table, State.Heading, outputs.ValveOnTimeUs);
            JetCount = table.Jets.Length;
        }
        else
        {
            State = new OrbitNavigator(configuration, clock);
            orbit = new OrbitModel(configuration.Orbit!);
            Actuator = new ContinuousActuator(configuration.MaxAccelerationMPerS2, outputs.AccelerationCounts);
            InOrbit = true;
        }

        goal = new GoalSchedule(configuration.Waypoints);
        Surroundings = new Surroundings(configuration, State, clock);
        var guidance = new VelocityGuidance(configuration, new PotentialField(configuration.Gains, State, goal, Surroundings), goal);
        Law = configuration.Law == Setup.Law.FirstOrderSmc
            ? new FirstOrderSlidingLaw(configuration, guidance, State, freeMPerS2)
            : new TerminalSlidingLaw(configuration, guidance, State, freeMPerS2);
    }

    public void Navigate()
    {
        State.Update();
        orbit?.Update(clock.MissionMs, State, freeMPerS2);
        Status = (InOrbit ? Status.InOrbit : Status.None) | (State.HasFix ? Status.Fix : Status.None);
    }

    /// <summary>Called whenever the law takes control.</summary>
    public void Engage()
    {
        Surroundings.Reset();
        Law.Reset();
    }

    public void Fly()
    {
        goal.Update(clock.MissionMs);
        Surroundings.Update();
        Law.Update();
        StageMarks.End(Stage.Control);

        Vector request = scratchMPerS2, command = Law.CommandMPerS2;
        request.Set(command.X, command.Y, command.Z);
        bool limited = Actuator.Limit(request);
        StageMarks.End(Stage.Actuate);
        Real turnRadPerS2 = headingHold == null ? 0 : headingHold.Update(goal.HeadingRad);
        StageMarks.End(Stage.Control);
        if (Actuator.Apply(request, turnRadPerS2) || limited)
        {
            Status |= Status.Saturated;
            Law.Overruled(Actuator.AchievedMPerS2);
        }

        StageMarks.End(Stage.Actuate);
        ExpectThrust();
        StageMarks.End(Stage.Navigate);
    }

    public void Coast()
    {
        Actuator.Reset();
        ExpectThrust();
    }

    private void ExpectThrust()
    {
        Vector fired = Actuator.FiredMPerS2;
        if (InOrbit)
        {
            scratchMPerS2.Set(fired.X + freeMPerS2.X, fired.Y + freeMPerS2.Y, fired.Z + freeMPerS2.Z);
            fired = scratchMPerS2;
        }

        State.Expect(fired, Actuator.FiredTurnRadPerS2);
    }
}
