using Fsw.Core.Actuation;
using Fsw.Core.Control;
using Fsw.Core.Guidance;
using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Safety;
using Fsw.Core.Setup;

namespace Fsw.Core;

/// <summary>The stages for one configuration, and the order in which a cycle runs them.</summary>
internal sealed class Pilot
{
    // Long enough to ride out most losses of tracking, short enough for the estimate to stay good.
    private const int BrakingSpareMs = 5000;

    public readonly Navigator State;
    public readonly GoalSchedule Goal;
    public readonly Surroundings Surroundings;
    public readonly TranslationLaw Law;
    public readonly Actuator Actuator;
    public readonly JetCheck? JetCheck;
    public readonly FailsafeSettings Failsafe;
    public readonly int JetCount;
    public readonly bool InOrbit, HasAdditions;

    /// <summary>The law that steers while the vehicle flies. Only a <see cref="LawSwitch"/> makes it another than <see cref="Law"/>.</summary>
    public TranslationLaw Flown;

    /// <summary>What the stages reported in this cycle.</summary>
    public Status Status;

    /// <summary>Telemetry's word on the jets.</summary>
    public int Health = 100 << TelemetryLayout.ThrustShift;

    private readonly Clock clock;
    private readonly bool openLoop;
    private readonly OrbitModel? orbit;
    private readonly HeadingHold? headingHold;
    private readonly FilterOpening opening;
    private readonly StationKeeper keeper;
    private readonly LawSwitch? lawSwitch;
    private readonly CommandFilter? filter;
    private readonly JetMonitor? monitor;
    private readonly RunawayGuard? guard;
    private readonly MeanTrim trim;
    private readonly Vector freeMPerS2 = new(), scratchMPerS2 = new();
    private Mode lastMode = Mode.Disarmed;
    private int trimmedFaults;

    public Pilot(Configuration configuration, LawFactory factory, Clock clock, Outputs outputs)
    {
        this.clock = clock;
        openLoop = configuration.OpenLoop;
        if (configuration.Table is { } table)
        {
            State = new TableNavigator(configuration, table, clock);
            headingHold = new HeadingHold(configuration.Gains, State.Heading);
            var jets = new JetActuator(configuration, table, State.Heading, outputs.ValveOnTimeUs);
            Actuator = jets;
            JetCheck = new JetCheck(configuration, table, jets);
            monitor = openLoop ? null : new JetMonitor(configuration, table, State, jets, outputs.ValveOnTimeUs);
            guard = openLoop ? null : new RunawayGuard(configuration, table, State);
            JetCount = table.Jets.Length;
        }
        else
        {
            State = factory.NavigatorInOrbit(configuration, clock, outputs);
            orbit = new OrbitModel(configuration.Orbit!);
            Actuator = new ContinuousActuator(configuration.MaxAccelerationMPerS2, outputs.AccelerationCounts);
            InOrbit = true;
        }

        HasAdditions = configuration.HasAdditions;
        Failsafe = configuration.Failsafe;
        trim = new MeanTrim(configuration, State);
        Goal = new GoalSchedule(configuration, clock);
        Surroundings = new Surroundings(configuration, State, clock);
        opening = new FilterOpening(configuration, Surroundings, clock);
        keeper = new StationKeeper(configuration, State, Surroundings, freeMPerS2);
        var context = new LawContext(configuration, clock, State, Goal, Surroundings, freeMPerS2);
        filter = configuration.SafetyFilter ? FilterFactory.Find()!.Create(context, Actuator) : null;
        Flown = Law = factory.Create(context);
        lawSwitch = factory.CreateSwitch(context, Law, Actuator);
    }

    /// <summary>The first half of a cycle: finds the state, and any cause for a failsafe.</summary>
    /// <param name="busy">More frames came than the usual pose.</param>
    public void Sense(bool armed, bool busy, FrameCounters counters)
    {
        Status = State.Update(armed, counters);
        if (orbit != null)
        {
            Status |= Status.InOrbit;
            orbit.Update(clock.MissionMs, State, freeMPerS2);
        }

        StageMarks.End(Stage.Navigate);

        // The trim's sample has its fixed cycle. The monitor's steps and the rest of the trim's work take the cycles between.
        int trimCycles = --trim.Countdown;
        if (armed && monitor is { } jets)
        {
            Status |= jets.Update(clock.ElapsedS, busy || (trimCycles <= 1 && HasAdditions && (trimCycles <= 0 || trim.Unfinished)));
            Health = jets.Health;
            if (--guard!.Countdown <= 0)
                Status |= guard.Check(Status);
        }

        if (trimCycles <= 0)
            SampleTrim();
        else if (trim.Unfinished && (trimCycles == 1 || !(busy || monitor is { Worked: true } or { ClosedWindow: true })))
            trim.Finish();
        StageMarks.End(Stage.Monitor);
    }

    /// <summary>The second half: does what the mode asks.</summary>
    public void Act(Mode mode)
    {
        Status |= Goal.Update() | Surroundings.Update();
        if (opening.Partner != null)
            opening.Update(mode == Mode.Flying);
        if (lawSwitch == null)
            Law.Guide();
        else
            Flown = lawSwitch.Choose(mode == Mode.Flying);
        StageMarks.End(Stage.Guide);
        if (mode != lastMode)
            Enter(mode);
        if (mode == Mode.Flying)
            Steer(Flown);
        else if (mode is Mode.Holding or Mode.Braking)
            Steer(keeper);
        else if (mode == Mode.JetCheck)
            JetCheck!.Update();
        if (!openLoop)
            ExpectThrust();
        StageMarks.End(Stage.Navigate);
    }

    /// <summary>False, with nothing changed, for a malformed frame.</summary>
    public bool TakeGoal(FrameReader frame)
    {
        if (!opening.Fits(frame) || !(lawSwitch == null ? Goal.Take(frame) : lawSwitch.TakeGoal(frame)))
            return false;
        opening.Take(frame);
        return true;
    }

    /// <summary>How long to brake without poses: twice what a stop takes, and some to spare.</summary>
    public int BrakingMs()
    {
        Real x = State.X.Rate, y = State.Y.Rate, z = State.Z.Rate;
        Real stopS = Scalar.Ratio(Scalar.Sqrt(x * x + y * y + z * z), Actuator.AvailableMPerS2);
        return stopS < (Limits.BrakingMs - BrakingSpareMs) / 2000f ? BrakingSpareMs + (int)(stopS * 2000f) : Limits.BrakingMs;
    }

    private void SampleTrim()
    {
        // Until it was found, a failed jet passed for a disturbance.
        int faults = Health & (1 << TelemetryLayout.ThrustShift) - 1;
        if (faults != trimmedFaults)
            trim.Forget();
        trimmedFaults = faults;
        trim.Sample();
    }

    private void Enter(Mode mode)
    {
        // A disarmed vehicle may have been held, or carried to another slope.
        if (lastMode is not (Mode.Flying or Mode.Holding or Mode.Braking))
            trim.Forget();
        if (mode == Mode.Braking && Failsafe.TrimS > 0f)
            trim.Impose();
        lastMode = mode;
        if (mode == Mode.Flying)
        {
            Law.Reset();
        }
        else if (mode is Mode.Holding or Mode.Braking)
        {
            keeper.Engage(anchored: mode == Mode.Holding);
        }
        else
        {
            Actuator.Reset();
            filter?.Reset();
            monitor?.Reset();
            guard?.Reset();
        }
    }

    private void Steer(TranslationLaw law)
    {
        Status status = Status.None;
        law.Update();
        StageMarks.End(Stage.Control);
        Vector request = scratchMPerS2;
        request.Set(law.CommandMPerS2);
        if (Actuator.Limit(request))
            status |= Status.Saturated;
        StageMarks.End(Stage.Actuate);
        if (lawSwitch != null && law != keeper)
            status |= lawSwitch.Restrain(request);
        if (filter != null)
            status |= filter.Apply(request);
        StageMarks.End(Stage.Safety);

        Real turnRadPerS2 = headingHold == null ? 0
            : filter is { ForbidsTurning: true } ? headingHold.Update(State.Heading.Position, 0)
            : law.Turns ? headingHold.Update(law.HeadingRad, law.TurnRadPerS)
            : headingHold.Update(Goal.HeadingRad, Goal.TurnRadPerS);
        StageMarks.End(Stage.Control);
        if (Actuator.Apply(request, turnRadPerS2))
            status |= Status.Saturated;
        if ((status & (Status.Saturated | Status.Avoiding)) != 0)
            law.Overruled(Actuator.AchievedMPerS2);
        Status |= status;
        StageMarks.End(Stage.Actuate);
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
