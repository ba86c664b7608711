using Fsw.Core.Link;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground.Patterns;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Poses;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Station;

/// <summary>
/// Arms real vehicles only once their frames are proved. Those that are to be armed while a check runs wait for one another,
/// and none is armed if one fails, as the others could not keep clear of it.
/// </summary>
/// <param name="calibrates">The vehicles fly the long pattern, and are never armed.</param>
internal sealed class CheckedArming(Scenario scenario, IReadOnlyList<PoseStream> streams, bool calibrates)
{
    private const long ClosingUs = 3_000_000;

    private readonly SortedSet<int> _waiting = [];
    private readonly string?[] _faults = new string?[streams.Count];
    private readonly Queue<string> _unsaid = new();
    private long? _closedUs;

    /// <summary>One for each vehicle.</summary>
    public IReadOnlyList<FrameCheck> Checks { get; } = [.. scenario.Vehicles.Zip(streams, (vehicle, stream) => new FrameCheck(scenario, vehicle, stream))];

    /// <summary>Every vehicle has flown its calibration.</summary>
    public bool IsFinished => calibrates && _waiting.Count == 0 && Checks.All(check => check.IsProved);

    private string Work => calibrates ? "calibration" : "frame check";

    /// <summary>It is being checked, or waits for the others' checks.</summary>
    public bool IsBusyWith(int vehicle) => _waiting.Contains(vehicle);

    /// <summary>What speaks against arming a vehicle whose pose is fresh and on the table; null if nothing does.</summary>
    public string? Objection(int vehicle, BoardSession board, bool atStart) =>
        IsBusyWith(vehicle) ? !Checks[vehicle].IsRunning || Checks[vehicle].IsDone ? $"ending its {Work}" : calibrates ? "flying its calibration" : board.Link.Plan.Docks ? "proving its frame and markers for docking, which takes about a minute" : "proving its frame with small pushes and turns"
        : _closedUs is not null ? $"waiting for a {Work} to end"
        : !NeedsCheck(vehicle) ? null
        : Preflight.OfLevel(streams[vehicle])
            ?? (atStart && !calibrates ? Preflight.OfHeading(scenario.Vehicles[vehicle], Checks[vehicle].Newest!.Value.HeadingRad) : null)
            ?? Preflight.OfSpace(board, RoomM(vehicle))
            ?? (Checks[vehicle].HasEnoughPoses ? null : "waiting for more poses");

    /// <summary>Nothing speaks against arming these. True if they must wait, and <see cref="Serve"/> will arm them.</summary>
    public bool Defers(IReadOnlyList<int> vehicles, IReadOnlyList<BoardSession> boards, long nowUs)
    {
        int[] disarmed = [.. vehicles.Where(vehicle => !boards[vehicle].Link.IsArmed)];
        if (!calibrates && _waiting.Count == 0 && !disarmed.Any(NeedsCheck))
            return false;

        foreach (var vehicle in disarmed.Where(NeedsCheck))
        {
            boards[vehicle].FailedFrameCheck = false;
            Checks[vehicle].Start(boards[vehicle], RoomM(vehicle), calibrates, nowUs);
        }

        _waiting.UnionWith(disarmed);
        return true;
    }

    /// <summary>The operator has told these to stop. If one of them is waiting, all the checks end, and nothing is armed. What has been found by then stands.</summary>
    public void Cancel(IEnumerable<int> vehicles, IReadOnlyList<BoardSession> boards)
    {
        if (!_waiting.Overlaps(vehicles))
            return;
        foreach (var vehicle in _waiting.Where(vehicle => Checks[vehicle].IsRunning))
        {
            if (Checks[vehicle].IsDone || FaultOf(Checks[vehicle]) is not null)
                Finish(vehicle, boards[vehicle], _unsaid.Enqueue);
            else
                Checks[vehicle].Stop(boards[vehicle]);
        }

        _waiting.Clear();
        _closedUs = null;
    }

    /// <summary>Call it often. Returns the vehicles that are now to be armed.</summary>
    public int[] Serve(IReadOnlyList<BoardSession> boards, long nowUs, Action<string> say)
    {
        while (_unsaid.TryDequeue(out var line))
            say(line);

        int[] running = [.. _waiting.Where(vehicle => Checks[vehicle].IsRunning)];
        foreach (var vehicle in running)
            Checks[vehicle].Serve(boards[vehicle], nowUs);

        // One that has failed is disarmed at once. The sound ones keep their places until the last is done.
        var areDone = running.All(vehicle => Checks[vehicle].IsDone);
        foreach (var vehicle in running.Where(vehicle => areDone || (Checks[vehicle].IsDone && FaultOf(Checks[vehicle]) is not null)))
            Finish(vehicle, boards[vehicle], say);
        if (!areDone || _waiting.Count == 0)
            return [];

        _closedUs ??= nowUs;
        if (nowUs - _closedUs < ClosingUs && _waiting.Any(vehicle => boards[vehicle].Orders.Pending is Order.Disarm))
            return [];

        var (waited, failed) = (_waiting.ToArray(), _waiting.Any(vehicle => boards[vehicle].FailedFrameCheck));
        _waiting.Clear();
        _closedUs = null;
        if (failed && !calibrates && waited.Length > 1)
            say("No vehicle was armed.");
        if (failed || calibrates)
            return [];

        foreach (var doubt in CaptureDoubts().Where(doubt => waited.Contains(doubt.Corridor.Chaser) || waited.Contains(doubt.Corridor.Target)))
        {
            if (doubt.Warning(scenario.Vehicles[doubt.Corridor.Chaser].Name, scenario.Vehicles[doubt.Corridor.Target].Name) is { } warning)
                say(warning);
        }

        return waited;
    }

    /// <summary>Adds what the checks found to a flight's result.</summary>
    public FlightResult Conclude(FlightResult result)
    {
        var vehicles = scenario.Vehicles.Select((vehicle, index) => (vehicle.Name, Check: Checks[index], Fault: _faults[index])).ToArray();
        string[] unproved = calibrates && !vehicles.Any(each => each.Check.IsProved || each.Fault is not null) ? ["No vehicle was calibrated."] : [];
        return result with
        {
            Vehicles = [.. result.Vehicles.Select((vehicle, index) => CaptureDoubts().FirstOrDefault(doubt => doubt.Corridor.Chaser == index)?.Weigh(vehicle) ?? vehicle)],
            Problems = [.. result.Problems, .. vehicles.Select(each => each.Fault).OfType<string>(), .. unproved, .. result.Vehicles.SelectMany(Doubts)],
            Warnings = [.. result.Warnings, .. vehicles.Where(each => each.Check.IsRefused && !calibrates).Select(each => Unproved(each.Name))],
            Checks = [.. result.Checks, .. vehicles.Where(each => each.Check.IsProved && !calibrates).Select(each => Proved(each.Name, each.Check))],
        };
    }

    private static string Unproved(string name) => $"The frame of {name} is not proved, as its board's firmware is too old for that. Run `fsw flash`.";

    /// <summary>The clearances are measured from the markers, so one that is within their doubt proves nothing. Between two vehicles the doubts add up.</summary>
    private IEnumerable<string> Doubts(VehicleResult vehicle) =>
        from approach in new[] { vehicle.Closest, vehicle.ClosestToEdge }.OfType<Approach>()
        let ownM = OffsetBoundM(vehicle.Name)
        let otherM = OffsetBoundM(approach.To)
        where ownM > 0 && !vehicle.Touched && approach.ClearanceM < ownM + otherM
        select $"{vehicle.Name} came within {1e3 * approach.ClearanceM:0} mm of {approach.To}, and {(otherM > 0 ? "together their" : "its")} markers are proved only to {1e3 * (ownM + otherM):0} mm, so it may have touched. "
            + "Leave more room, or measure the markers with `fsw calibrate` and then fly with --no-frame-check.";

    /// <summary>One for each docking whose vehicles are both proved. Any other pair has not both flown.</summary>
    private IEnumerable<CaptureDoubt> CaptureDoubts() =>
        from corridor in Corridor.In(scenario)
        let pair = new[] { Checks[corridor.Chaser], Checks[corridor.Target] }
        where pair.All(check => check.IsProved)
        select new CaptureDoubt(corridor, Uncertain.BoundOf([.. pair.Select(check => check.Pattern!.OffsetM)]), Uncertain.BoundOf([.. pair.Select(check => check.Pattern!.MarkerTurnRad)]));

    /// <summary>Zero for anything but a proved vehicle.</summary>
    private double OffsetBoundM(string name) => Checks.Where((check, index) => check.IsProved && scenario.Vehicles[index].Name == name).Sum(check => check.Pattern!.OffsetBoundM);

    private string Proved(string name, FrameCheck check) =>
        calibrates ? $"{name} has flown its calibration." : $"The frame and jets of {name} are proved, and its markers to {Math.Ceiling(1e3 * check.Pattern!.OffsetBoundM):0} mm.";

    private bool NeedsCheck(int vehicle) => !Checks[vehicle].IsProved && (calibrates || !Checks[vehicle].IsRefused);

    private string? FaultOf(FrameCheck check) =>
        check.Interruption ?? check.Pattern?.Fault?.Text ?? (check.IsRefused && calibrates ? "its board's firmware is too old for that. Run `fsw flash`" : null);

    private void Finish(int vehicle, BoardSession board, Action<string> say)
    {
        var (check, fault) = (Checks[vehicle], FaultOf(Checks[vehicle]));
        check.Stop(board);
        board.FailedFrameCheck = fault is not null;
        _faults[vehicle] = fault is null ? null : $"{board.Name} failed its {Work}: {fault}.";
        say(_faults[vehicle] ?? (check.IsRefused ? Unproved(board.Name) : Proved(board.Name, check)));
    }

    /// <summary>To the edge, to an obstacle, or half way to another vehicle, which may be moving too.</summary>
    private double RoomM(int vehicle)
    {
        var (hereM, radiusM, table) = (Checks[vehicle].Newest!.Value.PositionM, scenario.Vehicles[vehicle].Craft.RadiusM, (TableWorld)scenario.World);
        return scenario.Obstacles.Select(obstacle => (obstacle.PositionM - hereM).Length - obstacle.RadiusM - radiusM)
            .Concat(scenario.Vehicles.Index().Where(other => other.Index != vehicle && Checks[other.Index].Newest is not null)
                .Select(other => ((Checks[other.Index].Newest!.Value.PositionM - hereM).Length - other.Item.Craft.RadiusM - radiusM) / 2))
            .Append(table.DistanceToEdgeM(hereM) - radiusM)
            .Min();
    }
}
