using Fsw.Core.Link;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Guidance;

/// <summary>The goal of the moment, ρ_d: the ground's moving reference, or else its fixed goal, or else the timed waypoint.</summary>
internal sealed class GoalSchedule
{
    public readonly Vector PositionM = new();
    public Real HeadingRad;

    /// <summary>Both are zero unless the goal <see cref="Moves"/>.</summary>
    public readonly Vector VelocityMPerS = new();
    public Real TurnRadPerS;
    public bool Moves;

    /// <summary>Grows whenever the goal jumps, so that what depends on the goal can be worked out anew.</summary>
    public int Revision;

    private readonly WaypointSettings[] waypoints;
    private readonly Clock clock;
    private readonly bool spatial;
    private readonly WaypointSettings sent = new(), reference = new();
    private bool hasSent;
    private WaypointSettings? current;
    private int index;
    private int steadyUntilMs;
    private Status status;

    public GoalSchedule(Configuration configuration, Clock clock)
    {
        this.clock = clock;
        waypoints = configuration.Waypoints;
        spatial = configuration.Orbit != null;
        Choose(missionMs: 0);
    }

    /// <summary>False, with nothing changed, for a malformed frame.</summary>
    public bool Take(FrameReader frame)
    {
        int[] words = frame.Words;
        int use = words[GoalLayout.Use];
        if (frame.PayloadEnd < GoalLayout.End || use < 0 || use > GoalLayout.Reference || !frame.HoldsState(GoalLayout.Position, GoalLayout.Velocity, GoalLayout.End))
            return false;

        steadyUntilMs = 0;
        Moves = use == GoalLayout.Reference;
        WaypointSettings target = Moves ? reference : sent;
        target.TimeMs = clock.UptimeMsAt(frame.StampUs);
        target.HeadingRad = Scalar.WrapAngle(Read(words, GoalLayout.Position, Frame.PerMetre, target.PositionM));
        TurnRadPerS = Read(words, GoalLayout.Velocity, Frame.PerMetrePerS, VelocityMPerS);
        if (!Moves)
        {
            hasSent = use == GoalLayout.Fixed;
            current = null;
        }

        return true;
    }

    public Status Update() => clock.MissionMs < steadyUntilMs ? status : Choose(clock.MissionMs);

    private Status Choose(int missionMs)
    {
        while (index + 1 < waypoints.Length && missionMs >= waypoints[index + 1].TimeMs)
            index++;
        if (Moves)
            FollowReference();

        WaypointSettings goal = Moves ? reference : hasSent ? sent : waypoints[index];
        if (goal != current)
        {
            current = goal;
            Revision++;
            if (!Moves)
            {
                PositionM.Set(goal.PositionM);
                VelocityMPerS.Set(0, 0, 0);
                TurnRadPerS = 0;
                HeadingRad = goal.HeadingRad;
            }
        }

        steadyUntilMs = Moves ? 0 : index + 1 < waypoints.Length ? waypoints[index + 1].TimeMs : int.MaxValue;
        return status = Moves || hasSent ? Status.Guided : Status.None;
    }

    private void FollowReference()
    {
        int ageMs = clock.UptimeMs - reference.TimeMs;
        Moves = ageMs <= Limits.ReferenceLifeMs && ageMs >= -Limits.ReferenceLifeMs;
        if (!Moves)
            return;
        Real ageS = (Real)ageMs / 1000f;
        Vector from = reference.PositionM, velocity = VelocityMPerS;
        PositionM.Set(from.X + velocity.X * ageS, from.Y + velocity.Y * ageS, from.Z + velocity.Z * ageS);
        HeadingRad = reference.HeadingRad + TurnRadPerS * ageS;
    }

    /// <summary>Returns the third word's value on the table, where it is about the heading.</summary>
    private Real Read(int[] words, int at, Real scale, Vector vector)
    {
        Real third = Scalar.Ratio(words[at + 2], scale);
        vector.Set(Scalar.Ratio(words[at], scale), Scalar.Ratio(words[at + 1], scale), spatial ? third : 0);
        return spatial ? 0 : third;
    }
}
