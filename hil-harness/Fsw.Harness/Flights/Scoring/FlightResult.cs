using Fsw.Harness.Ground.Matching;
using Fsw.Harness.Ground.Transfers;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Controllers;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>How a board and its link did, over all its boots.</summary>
/// <param name="Boots">More than one if it restarted, or was claimed again after an outage.</param>
/// <param name="WorstCycleS">This and the overruns count from the first arming, once there has been one.</param>
/// <param name="ValvesClosed">Its last report said that the valves cannot open.</param>
internal sealed record LinkRecord(
    string Name, int Boots = 0, long Cycles = 0, long LostReports = 0, double WorstCycleS = 0, long Overruns = 0, long? LeastFreeHeapBytes = null, double? RoundTripS = null, bool ValvesClosed = true)
{
    /// <summary>The reports that came by datagram alone.</summary>
    public long DatagramReports { get; init; }

    /// <summary>The highest in flight. Null if the board never flew, or does not say.</summary>
    public double? WorstLoad { get; init; }

    public double? WorstUplinkLagS { get; init; }

    public RefusedDatagrams RefusedByBoard { get; init; }

    public RefusedDatagrams RefusedByGround { get; init; }

    public RefusedDatagrams Refused => RefusedByBoard + RefusedByGround;
}

/// <summary>Counts datagrams that changed nothing.</summary>
internal readonly record struct RefusedDatagrams(long Forged, long Replayed, long Stale)
{
    public static RefusedDatagrams operator +(RefusedDatagrams a, RefusedDatagrams b) => new(a.Forged + b.Forged, a.Replayed + b.Replayed, a.Stale + b.Stale);
}

/// <param name="Notes">What the reader detected and assumed.</param>
internal sealed record RecordingRecord(string File, long Poses, IReadOnlyList<(double FromS, double ToS)> Gaps, IReadOnlyList<string> Notes);

/// <param name="FlownS">Less than the scenario's duration if the flight was stopped.</param>
internal sealed record FlightResult(double FlownS, bool Completed, IReadOnlyList<VehicleResult> Vehicles)
{
    /// <summary>Results that did not fit in fixed point. Zero in floating point.</summary>
    public long ArithmeticSaturations { get; init; }

    /// <summary>What was fed to the flight code in open loop. Such a flight is not judged by where it went.</summary>
    public RecordingRecord? Recording { get; init; }

    /// <summary>Null unless the flight had a user's controller.</summary>
    public ControllerRecord? Controller { get; init; }

    /// <summary>One for each vehicle of a flight over MQTT.</summary>
    public IReadOnlyList<LinkRecord> Links { get; init; } = [];

    /// <summary>What went wrong with a link or a controller, a sentence to each.</summary>
    public IReadOnlyList<string> Problems { get; init; } = [];

    /// <summary>What went amiss without failing the flight, a sentence to each.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The poses that the ground did not pass on as they came, with times on the flight's clock.</summary>
    public IReadOnlyList<PoseRepair> PoseRepairs { get; init; } = [];

    /// <summary>The transfers that the ground led vehicles along.</summary>
    public IReadOnlyList<FollowedTransfer> Transfers { get; init; } = [];

    /// <summary>A formation law's own figures.</summary>
    public IReadOnlyList<FormationFigure> Formation { get; init; } = [];

    /// <summary>What checks of real vehicles found to be sound, a sentence to each.</summary>
    public IReadOnlyList<string> Checks { get; init; } = [];

    /// <summary>Vehicles were checked, nothing went wrong, and none flew. That is no failure, and no pass.</summary>
    public bool IsCheckOnly => Checks.Count > 0 && Vehicles.Count == 0 && Problems.Count == 0;

    public bool Passed => Completed && Problems.Count == 0 && Formation.All(figure => figure.IsMet) && (Recording is not null || Vehicles.All(vehicle => vehicle.Passed));
}

/// <summary>What a vehicle truly did.</summary>
internal sealed record VehicleResult
{
    public required string Name { get; init; }

    /// <summary>To obstacles and vehicles, between cycles too. Null if there are none.</summary>
    public required Approach? Closest { get; init; }

    /// <summary>From the vehicle's rim to the table's edge. Null in orbit.</summary>
    public required Approach? ClosestToEdge { get; init; }

    /// <summary>From when it stayed within the tolerance of its last goal. Null if it ended outside.</summary>
    public required double? ArrivalS { get; init; }

    /// <summary>From when it also had nothing else left to do.</summary>
    public double? DoneS { get; init; }

    public required double FinalErrorM { get; init; }

    /// <summary>While it had a reference path to follow. Null without one.</summary>
    public (double RmsM, double MaxM)? PathError { get; init; }

    /// <summary>Zero in orbit.</summary>
    public required double FinalHeadingErrorRad { get; init; }

    /// <summary>The integral of the thrust acceleration's Euclidean norm.</summary>
    public required double DeltaVMPerS { get; init; }

    /// <summary>The sum of the Euclidean norms of the thrust acceleration's changes from cycle to cycle.</summary>
    public required double ControlVariationMPerS2 { get; init; }

    /// <summary>Open time summed over the valves: in all, and until arrival. Zero in orbit.</summary>
    public required double ValveSeconds { get; init; }

    public required double TransitValveSeconds { get; init; }

    /// <summary>How long the law asked for more thrust than there is.</summary>
    public required double SaturatedS { get; init; }

    /// <summary>How long the safety filter changed the command, and for how much of that it found no safe one.</summary>
    public required double AvoidingS { get; init; }

    public required double NoSafeCommandS { get; init; }

    public required IReadOnlyList<FailsafeRecord> Failsafes { get; init; }

    /// <summary>Null unless the flight had a user's controller.</summary>
    public SteeringResult? Steering { get; init; }

    /// <summary>Empty if it has only one goal.</summary>
    public IReadOnlyList<WaypointVisit> Waypoints { get; init; } = [];

    /// <summary>The largest, once it had turned to its target. Null if it does not point.</summary>
    public double? PointingErrorRad { get; init; }

    /// <summary>Null unless it is a chaser.</summary>
    public DockingResult? Docking { get; init; }

    public IReadOnlyList<Requirement> Requirements { get; init; } = [];

    /// <summary>It arrived, and did all else that was asked.</summary>
    public bool Accomplished => ArrivalS is not null && Requirements.All(requirement => requirement.IsMet);

    public bool Touched => Closest?.ClearanceM < 0 || ClosestToEdge?.ClearanceM < 0;

    public bool Passed => !Touched && Accomplished;
}

/// <param name="To">A vehicle's name, "obstacle 2" (counted from 1) or "the table's edge".</param>
internal sealed record Approach(double ClearanceM, double TimeS, string To);
