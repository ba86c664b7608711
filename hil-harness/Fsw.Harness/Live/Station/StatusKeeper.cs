using System.Collections.Immutable;
using System.Numerics;
using System.Text.Json;
using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Station;

/// <summary>Makes the <see cref="FlightStatus"/>, and keeps the trails and notices that go in it.</summary>
internal sealed class StatusKeeper(Scenario scenario, LiveStation station, SituationMap map)
{
    private const int Notices = 8, ComingWaypoints = 12;
    private const int TrailPoints = 300, HeadingMarks = 50;

    // The rest are either no news, or come and go from cycle to cycle.
    private const Status Noteworthy = Status.Avoiding | Status.NoSafeCommand | Status.NavigationLost | Status.NeighbourSilent
        | Status.JetDead | Status.JetStuck | Status.Crippled | Status.ThrustLost | Status.ThrustReversed | Status.SoftwareFault;

    private readonly ImmutableArray<Vec3>[] _trailsM = [.. scenario.Vehicles.Select(_ => ImmutableArray<Vec3>.Empty)];

    private readonly ImmutableArray<HeadingMark>[] _headings = [.. scenario.Vehicles.Select(_ => ImmutableArray<HeadingMark>.Empty)];
    private readonly MissionProgress[] _missions = [.. station.Boards.Select((board, vehicle) => new MissionProgress(scenario, vehicle, board.Link, station.Missions))];

    private readonly double _trailStepM = Math.Max(scenario.ToleranceM, scenario.World is TableWorld table
        ? table.SizeM.Length / TrailPoints
        : 2 * scenario.Vehicles.Max(vehicle => (vehicle.Waypoints[^1].PositionM - vehicle.StartM).Length) / TrailPoints);

    private ImmutableArray<string> _notices = [];
    private ImmutableArray<double?> _noticeTimesS = [];

    public void Note(string line) => (_notices, _noticeTimesS) = ([.. _notices.TakeLast(Notices - 1), line], [.. _noticeTimesS.TakeLast(Notices - 1), map.TimeS]);

    public FlightStatus At(long nowUs, bool ended) =>
        new(nowUs, map.TimeS, scenario.DurationS, ended, [.. station.Boards.Select((board, vehicle) => Of(vehicle, board, nowUs))], [.. map.ObstaclesM], _notices) { NoticeTimesS = _noticeTimesS };

    private static string Words(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()).Replace('-', ' ');

    private VehicleStatus Of(int vehicle, BoardSession board, long nowUs)
    {
        var (telemetry, positionM, goal) = (board.Link.Telemetry, map.PositionsM[vehicle], board.Link.GoalAt(nowUs));
        var isHeard = board.IsHeardAt(nowUs) && board.IsOurs;
        if (positionM is { } pointM && (_trailsM[vehicle] is not [.., var lastM] || (pointM - lastM).Length > _trailStepM))
            _trailsM[vehicle] = [.. _trailsM[vehicle].TakeLast(TrailPoints - 1), pointM];
        if (board.Link is { Attitude: not null, IsArmed: true } && board.Link.StateAt(nowUs) is { } state
            && (_headings[vehicle] is not [.., var mark] || (state.PositionM - mark.PositionM).Length > _trailStepM * TrailPoints / HeadingMarks))
        {
            _headings[vehicle] = [.. _headings[vehicle].TakeLast(HeadingMarks - 1), new(state.PositionM, state.HeadingRad)];
        }

        return new()
        {
            Name = board.Name,
            Mode = !isHeard ? "no link" : telemetry.Mode == Mode.Unconfigured ? "starting" : Words(telemetry.Mode),
            Note = string.Join("; ", Notes(vehicle, board, isHeard, nowUs)),
            IsHeard = isHeard,
            LinkAgeS = board.Report is null ? null : Math.Max(nowUs - board.ReportUs, 0) / 1e6,
            LongestCycleS = board.Record.Boots > 0 ? board.Record.WorstCycleS : null,
            AbortUnconfirmed = board.Orders.Pending == Order.Abort,
            ValvesClosed = board.Record.ValvesClosed,
            PositionM = positionM,
            IsPlaceOld = map.IsPlaceOld(vehicle, nowUs),
            HeadingRad = scenario.World is TableWorld && (board.Link.HasFix || board.Link.IsArmed) ? (double)telemetry.HeadingRad : null,
            TrailM = _trailsM[vehicle],
            Headings = _headings[vehicle],
            Coming = [.. _missions[vehicle].Coming(nowUs).Take(ComingWaypoints)],
            PlanM = isHeard && telemetry.Mode == Mode.Flying ? [.. station.PlanM(vehicle, nowUs)] : [],
            GoalM = goal.PositionM,
            GoalHeadingRad = board.Link.Attitude?.HeadingRad ?? goal.HeadingRad,
            ErrorM = (positionM - goal.PositionM)?.Length,
            ClearanceM = map.ClearanceM(vehicle),
            CommandMPerS2 = isHeard && board.Link.IsArmed ? telemetry.CommandMPerS2.ToVec3() : Vec3.Zero,
            JetDuties = isHeard ? [.. telemetry.ValveOnTimeUs.Take(telemetry.JetCount).Select(onTimeUs => (double)onTimeUs / scenario.PeriodUs)] : [],
        };
    }

    private IEnumerable<string> Notes(int vehicle, BoardSession board, bool isHeard, long nowUs)
    {
        var telemetry = board.Link.Telemetry;
        if (board.Orders.Pending is { } order)
            yield return $"{OperatorCommand.WordFor(order)} not confirmed";
        if (board.Goals.IsUnconfirmed)
            yield return "goal not confirmed";
        if (station.Matcher?.IsInDoubt(vehicle) == true)
            yield return "its pose jumped: accept it if it is really there";
        if (isHeard && board.FailedFrameCheck)
            yield return "it failed its frame check: find the cause before arming";
        else if (!isHeard || telemetry.Mode is Mode.Disarmed or Mode.Unconfigured || board.Bursts.InUse)
            yield return station.Objection(vehicle, nowUs) ?? (Narrator.WhyDisarmed(telemetry.Status) is null ? "ready to arm" : "it disarmed itself: find the cause before arming");
        else if (telemetry.Mode == Mode.Aborted)
            yield return "clear it before arming";
        foreach (var flag in Enum.GetValues<Status>().Where(flag => isHeard && BitOperations.IsPow2((int)(flag & Noteworthy & FailsafeLog.WithoutEchoes(telemetry.Status)))))
            yield return Words(flag);
        foreach (var note in _missions[vehicle].Readings(nowUs).Prepend(_missions[vehicle].Step(nowUs)).Where(note => isHeard && board.Link.IsArmed && note != ""))
            yield return note;
    }
}
