using Fsw.Core;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Timetables;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Forecasts;

/// <summary>
/// Decides when a forecast is worth its cost, and hands its plan to the guide. In simulation the plan is there at once.
/// A live flight makes it on another thread, and flies on meanwhile.
/// </summary>
internal sealed class Lookout(Scenario scenario, IReadOnlyList<VehicleLink> links, TimetableGuide guide, ModelFlight fly)
{
    private const long LookUs = 1_000_000, LeastPauseUs = 3_000_000, ReviewUs = 20_000_000, NearReviewUs = 6_000_000;
    private const double HorizonS = 400, HorizonCycles = 20_000, LeastHorizonS = 5, NearS = 30;

    // The detours have this many of their own patiences to end a stall.
    private const double StallPatiences = 4;

    private readonly DriftWatch[] _drifts = [.. links.Select(link => new DriftWatch(link))];
    private readonly StallWatch[] _stalls = [.. links.Select(link => new StallWatch(link.Plan.Configuration))];
    private readonly Vec3?[] _goalsM = new Vec3?[links.Count];
    private readonly bool _hasMovingObstacles = scenario.Obstacles.Any(obstacle => obstacle.VelocityMPerS != Vec3.Zero);
    private readonly CourseLookout? _courses = CourseLookout.Serves(scenario) ? new(scenario, fly) : null;
    private long _nextLookUs = long.MinValue;
    private Situation? _foreseen;
    private Task<Timetable?[]?>? _planning;
    private bool _goalsAreNew;
    private int _retries;

    /// <summary>Set if a live forecast failed. The flight goes on without it.</summary>
    public string? Warning { get; private set; }

    /// <param name="flownS">Since the flight's time zero.</param>
    public void Update(long nowUs, double flownS)
    {
        if (_planning is { IsCompleted: true } done)
        {
            _planning = null;
            if (done.Exception?.InnerException is { } error)
                Warning ??= $"A forecast failed at {flownS:F1} s, and the flight went on without it: {error.Message}";
            else if (done.Result is { } plan)
                guide.Adopt(plan);
        }

        if (flownS <= 0)
            return;
        foreach (var drift in _drifts)
            drift.Listen();
        if (nowUs < _nextLookUs)
            return;
        _nextLookUs = nowUs + LookUs;
        var isStalled = Watch(nowUs);
        var mayBeNeeded = isStalled || _goalsAreNew || _hasMovingObstacles || _drifts.Any(drift => drift.IsAdrift) || guide.HasAny;
        if (!mayBeNeeded || _planning is not null || nowUs - _foreseen?.NowUs < LeastPauseUs || Survey(nowUs, flownS) is not { } situation)
            return;

        var goalsAreNew = _goalsAreNew;
        _goalsAreNew = false;
        if (scenario.Kind != FlightKind.Run)
            _planning = Background.Run(() => Plan(situation, isStalled, goalsAreNew));
        else if (Plan(situation, isStalled, goalsAreNew) is { } plan)
            guide.Adopt(plan);
    }

    /// <summary>Null to fly on as now. In a live flight all of it runs on another thread, since even the cheap test may search for paths.</summary>
    private Timetable?[]? Plan(Situation situation, bool isStalled, bool goalsAreNew)
    {
        var doubtsGoals = scenario.World is TableWorld && situation.Free.Any() && IsInDoubt(situation, isStalled, goalsAreNew);
        var doubtsCourses = _courses?.IsInDoubt(situation) == true;
        if (!doubtsGoals && !doubtsCourses)
            return null;

        _foreseen = situation;
        var forGoals = doubtsGoals ? new Forecast(scenario, situation, fly).BetterPlan() : null;
        return _courses is not null && (doubtsCourses || forGoals is not null) ? _courses.BetterPlan(situation, forGoals) : forGoals;
    }

    /// <summary>True if a vehicle has long made no headway.</summary>
    private bool Watch(long nowUs)
    {
        var isStalled = false;
        for (var vehicle = 0; vehicle < links.Count; vehicle++)
        {
            var (link, watch) = (links[vehicle], _stalls[vehicle]);
            var goal = link.GoalAt(nowUs);
            var aimM = guide[vehicle]?.At(nowUs).PositionM ?? goal.PositionM;
            _drifts[vehicle].Update(nowUs);

            // A vehicle that is armed after the others only then sets out for its goal.
            var isFree = ConductOf(vehicle, goal) == Conduct.Free;
            var (distanceM, isNew) = ((_drifts[vehicle].MotionAt(nowUs)?.PositionM - aimM)?.Length ?? 0, isFree && _goalsM[vehicle] != goal.PositionM);
            (_goalsM[vehicle], _goalsAreNew) = (isFree ? goal.PositionM : _goalsM[vehicle], _goalsAreNew || isNew);
            if (isNew || !isFree || distanceM <= scenario.ToleranceM)
                watch.Restart(nowUs);
            else
                isStalled |= watch.IsStalled(nowUs, distanceM, StallPatiences);
        }

        // A lone vehicle has nobody to take turns with, and its detours know all that a timetable would.
        return isStalled && links.Count > 1;
    }

    /// <summary>The cheap test.</summary>
    private bool IsInDoubt(Situation situation, bool isStalled, bool goalsAreNew)
    {
        var sinceUs = situation.NowUs - _foreseen?.NowUs ?? long.MaxValue;
        var isDue = sinceUs >= ReviewUs || (sinceUs >= NearReviewUs && (situation with { HorizonS = NearS }).LastThreatS() is not null);
        if (situation.LastThreatS() is not null && (goalsAreNew || isDue || HasDeparted(situation)))
            return true;

        // A stall that no plan ends, or a timetable that is never kept, is tried ever more rarely.
        var isBehind = situation.Vehicles.Any(vehicle => (vehicle.PositionM - vehicle.Timetable?.At(situation.NowUs).PositionM)?.Length > 2 * vehicle.RadiusM);
        if ((isStalled || isBehind) && sinceUs >> Math.Min(_retries, 20) >= LeastPauseUs)
        {
            _retries++;
            return true;
        }

        return goalsAreNew && situation.HasRace();
    }

    private bool HasDeparted(Situation now) => _foreseen is not { } then || now.Vehicles.Zip(then.Vehicles).Any(each =>
    {
        var (vehicle, before) = each;
        var expectedM = vehicle.Conduct == Conduct.Adrift ? then.DriftedM(before, (now.NowUs - then.NowUs) / 1e6) : vehicle.Timetable?.At(now.NowUs).PositionM;
        return vehicle.Conduct != before.Conduct || (vehicle.PositionM - expectedM)?.Length > vehicle.RadiusM / 2;
    });

    private Conduct ConductOf(int vehicle, Waypoint goal) => _drifts[vehicle].IsAdrift ? Conduct.Adrift
        : links[vehicle].Telemetry.Mode != Mode.Flying ? Conduct.Holding
        : goal.Moves || scenario.Formation is not null ? Conduct.OnPath
        : Conduct.Free;

    /// <summary>Null while a vehicle has never been seen, and at the very end.</summary>
    private Situation? Survey(long nowUs, double flownS)
    {
        var horizonS = Math.Min(scenario.DurationS - flownS, Math.Min(HorizonS, HorizonCycles * scenario.PeriodS));
        if (horizonS < LeastHorizonS || _drifts.Any(drift => drift.MotionAt(nowUs) is null))
            return null;

        VehicleOutlook Outlook(VehicleLink link, int vehicle)
        {
            var (motion, goal, missionS) = (_drifts[vehicle].MotionAt(nowUs)!.Value, link.GoalAt(nowUs), link.MissionS(nowUs));
            var conduct = ConductOf(vehicle, goal);
            var stays = conduct is Conduct.Holding or Conduct.Adrift;
            return new(link.Plan, conduct, motion.PositionM, motion.VelocityMPerS, link.Telemetry.HeadingRad, conduct == Conduct.Holding ? goal with { PositionM = motion.PositionM } : goal)
            {
                MissionS = missionS,
                Timetable = stays ? null : guide[vehicle],
                Later = stays || link.SentGoal is not null || link.MissionGoal is not null ? []
                    : [.. link.Plan.Vehicle.Waypoints.Where(waypoint => waypoint.TimeS > missionS).Select(waypoint => waypoint with { TimeS = waypoint.TimeS - missionS })],
            };
        }

        Vec3[] pulls = [.. _drifts.Where(drift => !drift.IsAdrift).Select(drift => drift.PullMPerS2).DefaultIfEmpty()];
        return new(
            nowUs,
            [.. links.Select(Outlook)],
            [.. scenario.Obstacles.Select(obstacle => obstacle with { PositionM = obstacle.PositionAt(flownS) })],
            pulls.Aggregate((sum, pull) => sum + pull) / pulls.Length,
            horizonS)
        { FlownS = flownS };
    }
}
