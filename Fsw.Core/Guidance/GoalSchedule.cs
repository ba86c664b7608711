using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Guidance;

/// <summary>The goal of the moment, ρ_d, from the timed waypoints.</summary>
internal sealed class GoalSchedule
{
    public readonly Vector PositionM = new();
    public Real HeadingRad;

    /// <summary>Grows whenever the goal moves, so that what depends on the goal can be worked out anew.</summary>
    public int Revision;

    private readonly Waypoint[] waypoints;
    private int next;

    public GoalSchedule(Waypoint[] waypoints)
    {
        this.waypoints = waypoints;
        TakeNext();
    }

    public void Update(int missionMs)
    {
        while (next < waypoints.Length && missionMs >= waypoints[next].TimeMs)
            TakeNext();
    }

    private void TakeNext()
    {
        Waypoint waypoint = waypoints[next++];
        PositionM.Set(waypoint.PositionM.X, waypoint.PositionM.Y, waypoint.PositionM.Z);
        HeadingRad = waypoint.HeadingRad;
        Revision++;
    }
}
