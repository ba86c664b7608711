using Fsw.Core.Actuation;
using Fsw.Core.Guidance;
using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Safety;

/// <summary>Changes any law's command as little as keeps the <see cref="Barriers"/>, and stops the vehicle when none can.</summary>
internal sealed class SafetyFilter
{
    private const float ToleranceShare = 0.03f;

    // Past this many times the speed limit, what lies beyond the nearest bodies matters as much as they do. A controller's envelope looks there itself.
    private const float Overspeed = 1.5f;
    private const float CreepShareSquared = 0.15f * 0.15f;
    private const int Halvings = 4;

    private readonly Navigator state;
    private readonly Surroundings surroundings;
    private readonly GuidanceRound round;
    private readonly Actuator actuator;
    private readonly ConstraintSet constraints;
    private readonly Barriers barriers;
    private readonly StraightStop stop;
    private readonly Vector wantedMPerS2 = new(), gentlestMPerS2 = new(), trialMPerS2 = new();
    private readonly Real overspeedSquared;
    private bool stopping;

    public SafetyFilter(Configuration configuration, Navigator state, Surroundings surroundings, Actuator actuator, Vector freeMPerS2, Vector goalM)
    {
        this.state = state;
        this.actuator = actuator;
        this.surroundings = surroundings;
        round = surroundings.Round;
        constraints = new ConstraintSet(configuration.Bodies.Length + (configuration.Table == null ? 0 : 4));
        barriers = new Barriers(configuration, state, surroundings, actuator, freeMPerS2, goalM, constraints);
        stop = new StraightStop(configuration, state, surroundings, constraints);
        overspeedSquared = Overspeed * Overspeed * configuration.Gains.MaxSpeedMPerS * configuration.Gains.MaxSpeedMPerS;
    }

    /// <summary>Takes a command that the thrusters can meet.</summary>
    public Status Apply(Vector commandMPerS2)
    {
        bool wasStopping = stopping;
        stopping = false;
        if (round.First == 0)
            barriers.Rate();
        barriers.GatherDoubtful(commandMPerS2);
        if (constraints.Count == 0 || constraints.Shortfall(commandMPerS2.X, commandMPerS2.Y, commandMPerS2.Z) <= 0f)
            return Status.None;

        barriers.GatherAll();
        wantedMPerS2.Set(commandMPerS2);
        bool safe = Project(commandMPerS2);
        Real vx = state.X.Rate, vy = state.Y.Rate, vz = state.Z.Rate, speedSquared = vx * vx + vy * vy + vz * vz;
        if (!safe && speedSquared < CreepShareSquared * overspeedSquared)
        {
            // Wedged between two margins, a vehicle could otherwise never be led out.
            constraints.GiveUp(Barriers.WedgedMargins);
            commandMPerS2.Set(wantedMPerS2);
            safe = Project(commandMPerS2);
        }

        if (safe && (speedSquared < overspeedSquared || state.Commanded || surroundings.MustDodge()))
            return Status.Avoiding;

        stopping = true;
        Real thrustMPerS2 = wasStopping ? Scalar.Sqrt(actuator.AchievedMPerS2.Dot(actuator.AchievedMPerS2)) : 0;
        stop.Command(commandMPerS2, barriers.DriftMPerS2, thrustMPerS2 > actuator.AvailableMPerS2 ? thrustMPerS2 : actuator.AvailableMPerS2, wasStopping);
        return safe ? Status.Avoiding : Status.Avoiding | Status.NoSafeCommand;
    }

    /// <summary>False if no command within the thrust meets every constraint.</summary>
    private bool Project(Vector commandMPerS2)
    {
        Real toleranceMPerS2 = ToleranceShare * barriers.BrakingMPerS2;
        bool met = constraints.Project(commandMPerS2, toleranceMPerS2);
        if (met && IsWithinThrust(commandMPerS2))
            return true;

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
