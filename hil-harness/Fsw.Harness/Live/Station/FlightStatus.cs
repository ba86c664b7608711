using System.Collections.Immutable;
using Fsw.Harness.Live.Network;

namespace Fsw.Harness.Live.Station;

/// <summary>A live flight at one moment, as the ground knows it. Nothing in it changes, so any thread may read it.</summary>
/// <param name="TimeS">Null before time zero.</param>
/// <param name="Notices">The last few things that the operator was told, oldest first.</param>
internal sealed record FlightStatus(
    long MadeUs, double? TimeS, double DurationS, bool Ended, ImmutableArray<VehicleStatus> Vehicles, ImmutableArray<Vec3> ObstaclesM, ImmutableArray<string> Notices)
{
    /// <summary>Older than this, it is shown as stale.</summary>
    public const double FreshS = 1;

    /// <summary>When each of the notices was given, in the flight's time. Null before time zero.</summary>
    public ImmutableArray<double?> NoticeTimesS { get; init; } = [];

    public double AgeS => (WallClock.NowUs - MadeUs) / 1e6;
}

/// <param name="InS">How long until it becomes the goal. Null unless it is timed and has yet to.</param>
internal sealed record ComingWaypoint(int Number, Vec3 PositionM, double? InS);

internal sealed record HeadingMark(Vec3 PositionM, double HeadingRad);

/// <summary>What is not known is null.</summary>
internal sealed record VehicleStatus
{
    public required string Name { get; init; }

    /// <summary>In a word or two, as last reported.</summary>
    public required string Mode { get; init; }

    /// <summary>What speaks against arming it, or else what is amiss or under way. It may be empty.</summary>
    public required string Note { get; init; }

    public required bool IsHeard { get; init; }
    public required double? LinkAgeS { get; init; }
    public required double? LongestCycleS { get; init; }
    public required bool AbortUnconfirmed { get; init; }
    public required bool ValvesClosed { get; init; }

    /// <summary>Where it was last known to be.</summary>
    public required Vec3? PositionM { get; init; }

    /// <summary>Nothing fresh says that it is still there, so its error and clearance are old too.</summary>
    public bool IsPlaceOld { get; init; }

    public required double? HeadingRad { get; init; }
    public required ImmutableArray<Vec3> TrailM { get; init; }

    /// <summary>How it faced along its trail. Empty unless its mission sets its heading.</summary>
    public ImmutableArray<HeadingMark> Headings { get; init; } = [];

    /// <summary>The next few, from the one that it flies to.</summary>
    public ImmutableArray<ComingWaypoint> Coming { get; init; } = [];

    /// <summary>The way that the ground leads it along from now. Empty while it is left to the law.</summary>
    public ImmutableArray<Vec3> PlanM { get; init; } = [];

    public required Vec3 GoalM { get; init; }
    public required double GoalHeadingRad { get; init; }
    public required double? ErrorM { get; init; }
    public required double? ClearanceM { get; init; }
    public required Vec3 CommandMPerS2 { get; init; }

    /// <summary>For each jet, the share of the period that its valve is open.</summary>
    public required ImmutableArray<double> JetDuties { get; init; }
}
