using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Matching;

/// <summary>Where one vehicle's tracked body is going, and the turn or jump that is being taken out of its poses.</summary>
internal sealed class PoseTrack
{
    private const double JitterM = 0.005, JitterRad = 0.015, NoiseDeviations = 8;
    private const double FastestShoveMPerS = 2, FastestShoveRadPerS = 10;

    // The table's tilt and a cable's pull.
    private const double UnknownMPerS2 = 0.01, UnknownRadPerS2 = 0.02;

    // Hidden for this long, a disarmed vehicle may have been carried anywhere.
    private const double CarriedS = 1;

    // A pose that repeats to the last digit has frozen, if noise or motion should have changed it by this much.
    private const double VisibleM = 1e-4;

    private readonly VehicleLink _link;
    private readonly RepairLog _log;
    private readonly StepFinder _position, _heading;
    private readonly bool _isNoisy;
    private TrueState _last;
    private int? _entry;

    public PoseTrack(VehicleLink link, Sensing sensing, RepairLog log)
    {
        var model = (VehicleModel)link.Plan.Vehicle.Craft;
        (_link, _log, RadiusM, _isNoisy) = (link, log, model.RadiusM, sensing.PositionNoiseM >= VisibleM);

        // At most half of the jets work together.
        _position = new(JitterM + NoiseDeviations * sensing.PositionNoiseM, UnknownMPerS2 + model.Jets.Sum(jet => jet.ThrustN) / (4 * model.MassKg), FastestShoveMPerS, isAngle: false);
        _heading = new(JitterRad + NoiseDeviations * sensing.HeadingNoiseRad, UnknownRadPerS2 + model.Jets.Sum(jet => Math.Abs(jet.TorqueNm)) / (4 * model.InertiaKgM2), FastestShoveRadPerS, isAngle: true);
    }

    public string Name => _link.Plan.Vehicle.Name;

    public double RadiusM { get; }

    /// <summary>Of the last pose whose position was believed.</summary>
    public double TimeS => _position.TimeS;

    /// <summary>It is armed, or about to be. No hand is on it, so it cannot leap.</summary>
    public bool IsLive { get; private set; }

    /// <summary>Its next pose begins a new track.</summary>
    public bool IsForgotten { get; set; }

    public bool HasJumped => _position.Offset != Vec3.Zero;

    public bool IsRepaired => _entry is not null;

    /// <summary>Call it in each cycle. A vehicle that is disarmed may be carried, so what was known of its place no longer holds.</summary>
    public void Begin(long nowUs)
    {
        IsLive = _link.MayFireAt(nowUs);
        if (!IsLive && (HasJumped || (IsRepaired && nowUs / 1e6 - TimeS > CarriedS)))
            Believe(nowUs / 1e6, RepairEnd.Unsettled);
    }

    public double GateM(double timeS) => _position.GateAt(timeS);

    /// <summary>Whether its own motion can have brought it there.</summary>
    public bool CanReach(in TrueState pose) => IsForgotten || double.IsInfinity(TimeS) || _position.MissOf(pose.TimeS, pose.PositionM) <= GateM(pose.TimeS);

    /// <summary>From where it is expected; infinite if that is not known. In a gap the vehicle's own estimate is the better, as it knows the thrust.</summary>
    public double DistanceM(in TrueState pose) => IsForgotten ? double.PositiveInfinity
        : pose.TimeS - TimeS <= StepFinder.GapS + _link.Plan.Configuration.PeriodS ? _position.MissOf(pose.TimeS, pose.PositionM)
        : (IsLive ? _link.WhereaboutsAt((long)(pose.TimeS * 1e6))?.PositionM - pose.PositionM : null)?.Length ?? double.PositiveInfinity;

    /// <summary>The pose to pass on, if any.</summary>
    public TrueState? Take(in TrueState pose)
    {
        if (IsForgotten)
            Leap(pose);
        var isFrozen = pose.PositionM == _last.PositionM && pose.HeadingRad == _last.HeadingRad && (_isNoisy || _position.Rate * (pose.TimeS - TimeS) > VisibleM);
        var isNew = pose.TimeS > _last.TimeS || double.IsInfinity(TimeS);
        _last = isNew ? pose : _last;
        var fit = !isFrozen && isNew ? Follow(pose) : ReadingFit.Fits;

        // A flight computer that has no fix believes any pose.
        if (fit == ReadingFit.Withheld || (fit == ReadingFit.Doubtful && IsLive && !_link.HasFix))
            return null;
        return !IsRepaired ? pose : pose with { PositionM = pose.PositionM - _position.Offset, HeadingRad = Math.IEEERemainder(pose.HeadingRad - _heading.Offset.X, Math.Tau) };
    }

    /// <summary>Goes to a pose without question.</summary>
    public void Leap(in TrueState pose)
    {
        _position.Leap(pose.TimeS, pose.PositionM);
        _heading.Leap(pose.TimeS, new(pose.HeadingRad, 0));
        (_last, IsForgotten) = (pose, false);
    }

    /// <summary>A pose less where the vehicle is expected. Z is the heading's.</summary>
    public Vec3 StepTo(in TrueState pose) => (pose.PositionM - _position.At(pose.TimeS)) with { Z = pose.HeadingRad - _heading.At(pose.TimeS).X };

    /// <summary>Takes a step out of the poses to come, under a repair that is in the log.</summary>
    public void TakeOut(Vec3 step, int entry)
    {
        _log.Close(_entry, TimeS, RepairEnd.Unsettled);
        (_position.Offset, _heading.Offset, _entry, IsForgotten) = (step with { Z = 0 }, new(Math.IEEERemainder(step.Z, Math.Tau), 0), entry, true);
    }

    /// <summary>Follows a step that the operator has seen to be real. False if the pose shows none.</summary>
    public bool AcceptStep(in TrueState pose)
    {
        var turnRad = Math.IEEERemainder(pose.HeadingRad - _heading.Offset.X - _heading.At(pose.TimeS).X, Math.Tau);
        var hasJumped = !CanReach(pose);
        if (!hasJumped && !(Math.Abs(turnRad) > _heading.GateAt(pose.TimeS)))
            return false;
        if (IsLive)
            _log.Open(new(Name, hasJumped ? RepairKind.Jump : RepairKind.Turn, pose.TimeS, pose.TimeS) { TurnRad = turnRad, DistanceM = _position.MissOf(pose.TimeS, pose.PositionM), End = RepairEnd.Accepted });
        Leap(pose);
        return true;
    }

    /// <summary>Ends the repair, and takes the poses as they come.</summary>
    public void Believe(double timeS, RepairEnd why)
    {
        _position.DropOffset();
        _heading.DropOffset();
        _log.Close(_entry, timeS, why);
        _entry = null;
    }

    private ReadingFit Follow(in TrueState pose)
    {
        var (offsetM, turn) = (_position.Offset, _heading.Offset);
        var (place, heading) = (_position.Take(pose.TimeS, pose.PositionM, IsLive), _heading.Take(pose.TimeS, new(pose.HeadingRad, 0), IsLive));

        // A jump that turned the heading too is over as a whole, even if the turn was too small to show by itself.
        if (offsetM != Vec3.Zero && !HasJumped && _heading.Offset != Vec3.Zero && Math.Abs(_heading.Offset.X) < _heading.GateAt(pose.TimeS + StepFinder.GapS))
            _heading.DropOffset();
        if (offsetM != _position.Offset || turn != _heading.Offset)
            Record(offsetM != _position.Offset ? _position.SteppedS : _heading.SteppedS, wasJump: offsetM != Vec3.Zero);
        return place > heading ? place : heading;
    }

    private void Record(double timeS, bool wasJump)
    {
        var (distanceM, turnRad) = (_position.Offset.Length, _heading.Offset.X);
        _log.Close(_entry, timeS, wasJump && HasJumped ? RepairEnd.Unsettled : RepairEnd.Returned);
        _entry = !HasJumped && turnRad == 0 ? null
            : _log.Open(new(Name, HasJumped ? RepairKind.Jump : RepairKind.Turn, timeS, timeS) { TurnRad = turnRad, DistanceM = distanceM });
    }
}
