using Fsw.Core;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Missions;

/// <summary>The steps of a docking, in their order. A retreat goes back to <see cref="Aligning"/>.</summary>
internal enum DockingPhase
{
    Waiting,
    Transit,
    Aligning,
    Approach,
    FinalApproach,
    Docked,
}

/// <param name="TimeUs">On the ground's clock.</param>
internal sealed record Retreat(long TimeUs, string Cause);

/// <summary>Leads a chaser to its target's port, from the two vehicles' estimates, and back out if anything is amiss. docs/missions.md has the rules.</summary>
internal sealed class DockingGuide(Corridor corridor, IReadOnlyList<VehicleLink> links)
{
    private const int RetreatsKept = 100;
    private const double SteadyS = 2, RecoilS = 5, SettledHaste = 4, ShareOfSpeed = 0.5;

    // Markers are never exactly on the centre, so a touch may come a little before the estimated gap is gone. The chaser then falls behind its lead.
    private const double EarlyTouchM = 0.01, BehindM = 0.012;

    // An estimated touch may be noise, so the lead goes on by this much.
    private const double SureM = 0.002;

    private readonly VehicleLink _chaser = links[corridor.Chaser], _target = links[corridor.Target];
    private readonly WayToPort _way = new(corridor, links);
    private readonly List<Retreat> _retreats = [];
    private ApproachLead? _lead;
    private (Waypoint Goal, Vec3? TargetM)? _entry;
    private (int, int) _deadJets;
    private double _touchGapM;
    private double? _leadAtTouchM, _lagM;
    private long _lastUs, _touchUs, _unsteadyUs;

    public Corridor Corridor => corridor;

    public DockingPhase Phase { get; private set; }

    /// <summary>Null while either vehicle is unseen.</summary>
    public PortView? View { get; private set; }

    /// <summary>The first hundred.</summary>
    public IReadOnlyList<Retreat> Retreats => _retreats;

    private double HoldGapM => Phase == DockingPhase.Aligning ? corridor.OuterGapM : corridor.InnerGapM;

    /// <param name="isDue">The chaser has flown its waypoints.</param>
    public void Update(long nowUs, bool isDue)
    {
        var elapsedS = Math.Clamp((nowUs - _lastUs) / 1e6, 0, 1);
        (_lastUs, _chaser.Opening, _target.Opening, _chaser.MissionVelocityMPerS, View) = (nowUs, null, null, Vec3.Zero, null);
        if (!isDue || _chaser.SentGoal is not null)
        {
            (Phase, _lead, _entry) = (DockingPhase.Waiting, null, null);
            _chaser.Attitude = _chaser.Plan.Vehicle.PointAt is null ? null : _chaser.Attitude;
            return;
        }

        if (_chaser.StateAt(nowUs) is not { } own || _target.StateAt(nowUs) is not { } other)
        {
            StandStill(nowUs, "a vehicle's place was unknown");
            return;
        }

        var view = (View = corridor.View(own, other)).Value;
        if (_chaser.Telemetry.Mode != Mode.Flying)
        {
            StandStill(nowUs, "the chaser stopped flying");
            return;
        }

        if (Phase <= DockingPhase.Transit && !Joins(nowUs, view, own, other))
            return;
        if (Phase > DockingPhase.Aligning && (Fault() ?? Deviation(view)) is { } cause)
        {
            NoteRetreat(nowUs, cause);
            Align(view, _way.ShortTurnRad(own.PositionM, other));
        }

        Step(nowUs, view);
        Lead(nowUs, elapsedS, own, other);
    }

    /// <summary>The approach is begun anew once both vehicles are back.</summary>
    private void StandStill(long nowUs, string cause)
    {
        if (Phase > DockingPhase.Aligning)
            NoteRetreat(nowUs, cause);
        if (Phase != DockingPhase.Transit || _entry is null)
            _entry = (new(0, _chaser.WhereaboutsAt(nowUs)?.PositionM ?? _chaser.Plan.Vehicle.StartM, _chaser.Telemetry.HeadingRad) { Kind = WaypointKind.ToPort }, null);
        (Phase, _lead, _chaser.MissionGoal, _chaser.Attitude) = (DockingPhase.Transit, null, _entry.Value.Goal, null);
    }

    /// <summary>Far from the target the chaser flies to a fixed goal, so that the ground's detours and plans serve it.</summary>
    private bool Joins(long nowUs, in PortView view, in TrueState own, in TrueState other)
    {
        Phase = DockingPhase.Transit;
        _way.Survey(nowUs);
        if (view.GapM < 2 * corridor.OuterGapM && (_way.OpenTurnRad(own.PositionM, other) ?? (view.IsInCorridor ? _way.ShortTurnRad(own.PositionM, other) : null)) is { } turnRad)
        {
            Align(view, turnRad);
            return true;
        }

        // In orbit a craft comes fast and the filter's margin is slim, so it does not aim past its target.
        var isAnySide = corridor.HasHeadings ? !_target.Plan.Vehicle.KeepsHeadings : !view.IsInCorridor && _way.OpenTurnRad(own.PositionM, other) is not null;
        var entryM = _way.EntryM(own.PositionM, other, isAnySide);
        if (_entry is not (var goal, { } targetM) || (isAnySide ? other.PositionM - targetM : entryM - goal.PositionM).Length > corridor.OuterGapM / 2)
            _entry = (new(0, entryM, 0) { Kind = WaypointKind.ToPort }, other.PositionM);
        (_chaser.MissionGoal, _chaser.MissionVelocityMPerS) = (_entry.Value.Goal, other.VelocityMPerS);
        _chaser.Attitude = corridor.HasHeadings ? Pointing.Of(_chaser, _target, Vec3.Zero, nowUs) : null;
        return false;
    }

    private void Align(in PortView view, Vec3 turnRad) => (Phase, _entry, _lead) = (DockingPhase.Aligning, null, new(corridor, _chaser.Plan.Configuration, view, turnRad));

    private void NoteRetreat(long nowUs, string cause)
    {
        if (_retreats.Count < RetreatsKept)
            _retreats.Add(new(nowUs, cause));
    }

    /// <summary>A dead jet is flown around, so it stops only the approach in which it was found.</summary>
    private string? Fault() => _target.Telemetry.Mode is not (Mode.Flying or Mode.Holding) ? "the target stopped flying"
        : _chaser.HasNoThrust || _target.HasNoThrust ? "a vehicle lost its thrust"
        : (_chaser.Telemetry.StuckJets | _target.Telemetry.StuckJets) != 0 ? "a jet was stuck open"
        : Phase is DockingPhase.Approach or DockingPhase.FinalApproach && _deadJets != (_chaser.Telemetry.DeadJets, _target.Telemetry.DeadJets) ? "a jet died"
        : null;

    private string? Deviation(in PortView view) => !view.IsInCorridor ? "the chaser left the corridor"
        : Phase != DockingPhase.FinalApproach || view.GapM > corridor.InnerGapM / 2 ? null
        : view.AngleRad > 0.8 * Corridor.CaptureRad ? "the chaser was turned too far"
        : view.VelocityMPerS.Length > corridor.Dock.SpeedMPerS + view.GapM * _chaser.Plan.Configuration.BarrierPerS / 4 ? "the chaser came too fast"
        : null;

    /// <summary>A hold point is left once the chaser has been steady there.</summary>
    private void Step(long nowUs, in PortView view)
    {
        var holdGapM = HoldGapM;
        var (asideM, slowMPerS) = Phase == DockingPhase.Aligning ? (corridor.HalfWidthAt(holdGapM) / 2, 2 * corridor.Dock.SpeedMPerS) : (corridor.HalfWidthM / 2, corridor.Dock.SpeedMPerS / 2);
        var isSteady = _lead!.IsAt(holdGapM) && view.IsInCorridor && Math.Abs(view.GapM - holdGapM) < holdGapM / 3
            && view.AsideM < asideM && view.AngleRad < Corridor.CaptureRad / 2 && view.VelocityMPerS.Length < slowMPerS && Fault() is null;
        _unsteadyUs = isSteady ? _unsteadyUs : nowUs;
        _leadAtTouchM = Phase != DockingPhase.FinalApproach ? null : _leadAtTouchM ?? (view.GapM <= 0 ? _lead.GapM : null);

        // Behind a target that brakes the chaser lags all the way, and only what it falls behind in the last stretch is a sign of a touch.
        _lagM = Phase != DockingPhase.FinalApproach ? null : _lagM ?? (view.GapM < EarlyTouchM ? Math.Max(view.GapM - _lead.GapM, 0) : null);
        if (Phase is DockingPhase.Aligning or DockingPhase.Approach && nowUs - _unsteadyUs >= SteadyS * 1e6)
        {
            (Phase, _unsteadyUs, _deadJets) = (Phase + 1, nowUs, (_chaser.Telemetry.DeadJets, _target.Telemetry.DeadJets));
        }
        else if (Phase == DockingPhase.FinalApproach && (_leadAtTouchM - _lead.GapM >= SureM || (view.GapM < EarlyTouchM && view.GapM - _lead.GapM - _lagM > BehindM)))
        {
            Phase = DockingPhase.Docked;
            (_touchGapM, _touchUs) = (Math.Max(view.GapM, 0), nowUs);
            _lead.TouchAt(_touchGapM);
        }
    }

    private void Lead(long nowUs, double elapsedS, in TrueState own, in TrueState other)
    {
        var lead = _lead!;

        // Following a target that recoils from the touch would mean pushing it on. One that slows later must be followed at once.
        var haste = Phase != DockingPhase.Docked ? 1 : nowUs - _touchUs < RecoilS * 1e6 ? 0 : nowUs - _touchUs < 3 * RecoilS * 1e6 ? 1 : SettledHaste;
        lead.Watch(other, haste * elapsedS);
        var slack = Math.Clamp(2 - (lead.From(other, nowUs).Point.PositionM - own.PositionM).Length / (corridor.InnerGapM + BehindM), 0, 1);
        if (Phase == DockingPhase.FinalApproach)
            lead.Advance(elapsedS, 0, ShareOfSpeed * corridor.Dock.SpeedMPerS, slack);
        else
            lead.Advance(elapsedS, Phase == DockingPhase.Docked ? _touchGapM + Corridor.RestGapM : HoldGapM, 0, slack);

        var (point, attitude) = lead.From(other, nowUs);
        _chaser.MissionGoal = new(0, point.PositionM, attitude.HeadingRad) { Kind = WaypointKind.Docking };
        (_chaser.MissionVelocityMPerS, _chaser.Attitude) = (point.VelocityMPerS, corridor.HasHeadings ? attitude : null);

        // A chaser that is pushed far from its lead starts again from where it is.
        if (slack == 0 && Phase == DockingPhase.Aligning)
            (Phase, _lead) = (DockingPhase.Transit, null);
        if (Phase <= DockingPhase.Aligning)
            return;
        var axis = corridor.AxisOf(other.HeadingRad);
        _chaser.Opening = new(FlightPlan.BodyIndex(corridor.Chaser, corridor.Target), axis, corridor.HalfWidthM, corridor.Dock.SpeedMPerS);
        _target.Opening = _chaser.Opening.Value with { Body = FlightPlan.BodyIndex(corridor.Target, corridor.Chaser), Axis = -axis };
    }
}
