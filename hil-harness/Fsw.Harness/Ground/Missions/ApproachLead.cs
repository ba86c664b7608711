using Fsw.Core.Setup;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Ground.Missions;

/// <summary>The point that leads a chaser near its target. It lives in the target's frame, as a gap and an angle from the port, so it turns and moves with the target.</summary>
internal sealed class ApproachLead
{
    private const double ShareOfCruise = 0.7, ShareOfThrust = 0.15;

    // Jets that are stronger than described make a vehicle ring. So in the corridor the lead takes this long to reach the touch speed,
    // and it takes up the target's rates only after smoothing, since the target rings at the same pitch.
    private const double GentleS = 8, SmoothingS = 4;

    private readonly Corridor _corridor;
    private readonly Vec3 _turnAxis;
    private readonly double _topMPerS, _briskMPerS2, _lagS;
    private double _angleRad, _aroundMPerS, _outwardMPerS, _accelerationMPerS2;
    private (Vec3 VelocityMPerS, double TurnRadPerS)? _target;

    /// <param name="turnRad">Takes the port's axis to the chaser: an axis whose length is the angle.</param>
    public ApproachLead(Corridor corridor, Configuration configuration, in PortView view, Vec3 turnRad)
    {
        (_corridor, GapM, _angleRad, _turnAxis) = (corridor, view.GapM, turnRad.Length, turnRad.Direction);
        (_topMPerS, _briskMPerS2, _lagS) = (ShareOfCruise * configuration.Gains.MaxSpeedMPerS, ShareOfThrust * configuration.MaxAccelerationMPerS2, 2 / configuration.BarrierPerS);
        (_outwardMPerS, _aroundMPerS) = (Math.Max(-view.ClosingMPerS, -_topMPerS), Math.Clamp(view.VelocityMPerS.Dot(_turnAxis.Cross(Direction)), -_topMPerS, _topMPerS));
    }

    public double GapM { get; private set; }

    private Vec3 Direction => _corridor.Dock.Axis.Turned(_turnAxis * _angleRad);

    private double RangeM => _corridor.KeepOutM + GapM;

    /// <summary>Whether it has come to rest on the axis, at a gap.</summary>
    public bool IsAt(double gapM) => Math.Abs(GapM - gapM) + Math.Abs(_angleRad) * RangeM < Corridor.CaptureM + 0.05 * gapM;

    /// <summary>The touch has halved the chaser's speed. Taking off the rest at once would throw it back.</summary>
    public void TouchAt(double gapM) => (GapM, _angleRad, _outwardMPerS, _aroundMPerS) = (gapM, 0, _outwardMPerS / 2, 0);

    /// <summary>Moves towards a gap on the axis, ever more slowly. It goes round only once it is well clear of the target.</summary>
    /// <param name="endMPerS">The speed at which it gets there, and at which it then goes on inwards.</param>
    /// <param name="slack">From one, down to zero for a chaser that has fallen behind.</param>
    public void Advance(double elapsedS, double toGapM, double endMPerS, double slack)
    {
        var isInCorridor = toGapM < _corridor.OuterGapM;
        var mayTurn = isInCorridor || GapM > _corridor.InnerGapM;
        _accelerationMPerS2 = isInCorridor ? Math.Min(_briskMPerS2, _corridor.Dock.SpeedMPerS / GentleS) : _briskMPerS2;
        _outwardMPerS = Eased(_outwardMPerS, slack * (endMPerS > 0 && GapM <= toGapM ? -endMPerS : SpeedFor(toGapM - GapM, endMPerS)), elapsedS);
        _aroundMPerS = Eased(_aroundMPerS, mayTurn ? slack * SpeedFor(-_angleRad * RangeM, 0) : 0, elapsedS);
        GapM += _outwardMPerS * elapsedS;
        _angleRad += _aroundMPerS * elapsedS / RangeM;
    }

    /// <summary>Call it once a cycle.</summary>
    public void Watch(in TrueState target, double elapsedS)
    {
        var (velocityMPerS, turnRadPerS) = _target ?? (target.VelocityMPerS, target.TurnRateRadPerS);
        var gain = elapsedS / (elapsedS + SmoothingS);
        _target = (velocityMPerS + (target.VelocityMPerS - velocityMPerS) * gain, turnRadPerS + (target.TurnRateRadPerS - turnRadPerS) * gain);
    }

    /// <summary>In the world's frame, facing the target.</summary>
    public (Whereabouts Point, Facing Attitude) From(in TrueState target, long nowUs)
    {
        var direction = Direction.RotatedAboutZ(target.HeadingRad);
        var turnRadPerS = new Vec3(0, 0, _target!.Value.TurnRadPerS) + _turnAxis * (_aroundMPerS / RangeM);
        return (
            new(nowUs, target.PositionM + direction * RangeM, _target.Value.VelocityMPerS + direction * _outwardMPerS + turnRadPerS.Cross(direction * RangeM)),
            new((-direction).BearingRad, turnRadPerS.Z));
    }

    private double SpeedFor(double wayM, double endMPerS) =>
        Math.CopySign(Math.Min(_topMPerS, Math.Min(endMPerS + Math.Abs(wayM) / (endMPerS > 0 ? 5 * _lagS : _lagS), Math.Sqrt(endMPerS * endMPerS + _accelerationMPerS2 * Math.Abs(wayM)))), wayM);

    private double Eased(double speedMPerS, double wantedMPerS, double elapsedS) =>
        speedMPerS + Math.Clamp(wantedMPerS - speedMPerS, -_accelerationMPerS2 * elapsedS, _accelerationMPerS2 * elapsedS);
}
