using Fsw.Core.Actuation;
using Fsw.Core.Control;
using Fsw.Core.Guidance;
using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Safety;

/// <summary>Changes any law's command as little as keeps the <see cref="Barriers"/>, and stops the vehicle when none can.</summary>
internal sealed class SafetyFilter : CommandFilter
{
    private const float ToleranceShare = 0.03f;

    // Past this many times the speed limit, what lies beyond the nearest bodies matters as much as they do. A controller's envelope looks there itself.
    private const float Overspeed = 1.5f;
    private const float CreepShareSquared = 0.15f * 0.15f;
    private const int Halvings = 4;

    // A stop's work is spread: one cycle asks the barriers whether it must go on, and this many then steer it. A long period has time for both.
    private const int SteersPerCheck = 2, MaxSpreadPeriodUs = 200_000;

    private readonly Navigator state;
    private readonly Surroundings surroundings;
    private readonly GuidanceRound round;
    private readonly Actuator actuator;
    private readonly ConstraintSet constraints;
    private readonly Barriers barriers;
    private readonly StraightStop stop;
    private readonly Vector wantedMPerS2 = new(), gentlestMPerS2 = new(), trialMPerS2 = new();
    private readonly Real overspeedSquared;

    // Without it the filter does all its work in every cycle, as release 1.0 did.
    private readonly bool quick, quickOnTable, spreads;
    private Status last;
    private bool stopping;
    private int steersLeft;

    public SafetyFilter(Configuration configuration, Navigator state, Surroundings surroundings, Actuator actuator, Vector freeMPerS2, Vector goalM)
    {
        this.state = state;
        this.actuator = actuator;
        this.surroundings = surroundings;
        round = surroundings.Round;
        quick = configuration.HasAdditions;
        quickOnTable = quick && configuration.Table != null;
        spreads = quick && configuration.PeriodUs <= MaxSpreadPeriodUs;
        int sources = configuration.Bodies.Length + (configuration.Table == null ? 0 : 4);
        constraints = quickOnTable ? new PairedConstraints(sources) : new SweptConstraints(sources);
        barriers = new Barriers(configuration, state, surroundings, actuator, freeMPerS2, goalM, constraints);
        stop = new StraightStop(configuration, state, surroundings, constraints);
        overspeedSquared = Overspeed * Overspeed * configuration.Gains.MaxSpeedMPerS * configuration.Gains.MaxSpeedMPerS;
    }

    public override Status Apply(Vector commandMPerS2)
    {
        if (round.First == 0)
            barriers.Rate();
        if (steersLeft > 0)
        {
            steersLeft--;
            barriers.FindDrift();
            Stop(commandMPerS2, continued: true, steers: true);
            return last;
        }

        // One that was changed in the last cycle is likely to be again, and then the quick test would be wasted.
        bool gathersAll = quick && last != Status.None;
        if (gathersAll)
            barriers.GatherAll();
        else
            barriers.GatherDoubtful(commandMPerS2);
        if (constraints.Count > 0 && constraints.Shortfall(commandMPerS2.X, commandMPerS2.Y, commandMPerS2.Z) > 0f)
            return last = Avoid(commandMPerS2, gathersAll);
        ForbidsTurning = stopping = false;
        return last = Status.None;
    }

    public override void Reset()
    {
        steersLeft = 0;
        last = Status.None;
        stopping &= !quick;
    }

    private Status Avoid(Vector commandMPerS2, bool hasAll)
    {
        Real vx = state.X.Rate, vy = state.Y.Rate, vz = state.Z.Rate, speedSquared = vx * vx + vy * vy + vz * vz;
        bool creeps = speedSquared < CreepShareSquared * overspeedSquared, wasStopping = stopping;
        bool mustStop = speedSquared >= overspeedSquared && !state.Commanded && !surroundings.MustDodge();

        // A vehicle that must stop whatever is found is spared the search.
        bool safe = (creeps || !IsHopeless()) && ((mustStop && quickOnTable) || FindSafe(commandMPerS2, hasAll, creeps));
        stopping = mustStop || !safe;
        ForbidsTurning = quick ? stopping : !safe;
        if (!stopping)
            return Status.Avoiding;

        steersLeft = spreads ? SteersPerCheck : 0;
        Stop(commandMPerS2, wasStopping, steers: !spreads);
        return safe ? Status.Avoiding : Status.Avoiding | Status.NoSafeCommand;
    }

    /// <summary>The constraint that is missed most asks for more than all the thrust. That spares most stops the search.</summary>
    private bool IsHopeless()
    {
        Constraint missed = constraints.MostMissed!;
        Real leastMPerS2 = missed.LeastMPerS2 - ToleranceShare * barriers.BrakingMPerS2;
        if (!quickOnTable || leastMPerS2 <= actuator.AvailableMPerS2)
            return false;
        trialMPerS2.Set(leastMPerS2 * missed.X, leastMPerS2 * missed.Y, 0);
        return actuator.Limit(trialMPerS2);
    }

    private bool FindSafe(Vector commandMPerS2, bool hasAll, bool creeps)
    {
        if (!quick)
            barriers.GatherAll();
        else if (!hasAll)
            barriers.GatherRest();
        wantedMPerS2.Set(commandMPerS2);
        bool safe = Project(commandMPerS2);
        if (safe || !creeps)
            return safe;

        // Wedged between two margins, a vehicle could otherwise never be led out.
        constraints.GiveUp(Barriers.WedgedMargins);
        commandMPerS2.Set(wantedMPerS2);
        return Project(commandMPerS2);
    }

    private void Stop(Vector commandMPerS2, bool continued, bool steers)
    {
        Vector achieved = actuator.AchievedMPerS2;
        Real thrustMPerS2 = continued ? Scalar.Sqrt(achieved.Dot(achieved)) : 0;
        stop.Command(commandMPerS2, barriers.DriftMPerS2, thrustMPerS2 > actuator.AvailableMPerS2 ? thrustMPerS2 : actuator.AvailableMPerS2, continued, steers);
    }

    /// <summary>False if no command within the thrust meets every constraint.</summary>
    private bool Project(Vector commandMPerS2)
    {
        Real toleranceMPerS2 = ToleranceShare * barriers.BrakingMPerS2;
        bool met = constraints.Project(commandMPerS2, toleranceMPerS2);
        if (met ? IsWithinThrust(commandMPerS2) : quickOnTable)
            return met;

        Vector gentlest = gentlestMPerS2;
        gentlest.Set(0, 0, 0);
        if (!constraints.Project(gentlest, toleranceMPerS2) || !IsWithinThrust(gentlest))
            return false;
        if (met)
            ApproachFromGentlest(commandMPerS2);
        commandMPerS2.Set(gentlest);
        return true;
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

internal sealed class SafetyFilterFactory : FilterFactory
{
    public override CommandFilter Create(LawContext context, Actuator actuator) =>
        new SafetyFilter(context.Configuration, context.State, context.Surroundings, actuator, context.FreeMPerS2, context.Goal.PositionM);
}
