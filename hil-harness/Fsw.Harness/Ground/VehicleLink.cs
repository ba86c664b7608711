using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>The ground's end of the link to one vehicle. Times given to it are on the ground's clock.</summary>
internal sealed class VehicleLink(byte vehicleId, ushort session, FlightPlan plan)
{
    // Older than this, a telemetry frame or a pose no longer says where the vehicle is.
    private const long FreshUs = 1_000_000;
    private const long SilenceUs = 2_000_000;
    private const double TrackingRadPerS = 3;
    private const double PathTailS = 2;

    private readonly Uplink _uplink = new(vehicleId, session);
    private readonly bool _inOrbit = plan.Configuration.Orbit is not null;
    private readonly EstimateCheck _estimate = new(plan.Configuration.PositionNoiseM);
    private uint _clockOffsetUs;
    private Whereabouts? _reported, _measured;
    private long? _missionStartUs, _armOrderedUs;
    private bool _isSteered;

    public FlightPlan Plan => plan;

    /// <summary>The goal that stands in place of the scenario's waypoints and path, if any.</summary>
    public Waypoint? SentGoal { get; private set; }

    /// <summary>Under a formation law, the goal that was last scored. The vehicle is not told of it.</summary>
    public Waypoint? FormationGoal { get; set; }

    /// <summary>Set in each cycle for a vehicle whose waypoints are flown in turn, or that docks.</summary>
    public Waypoint? MissionGoal { get; set; }

    public Vec3 MissionVelocityMPerS { get; set; }

    /// <summary>Set in each cycle for a vehicle that points, spins or docks. Every reference carries it.</summary>
    public Facing? Attitude { get; set; }

    public Opening? Opening { get; set; }

    /// <summary>What a user's controller last asked of it. Null if it was left out, or there is none.</summary>
    public VehicleCommand? Asked { get; set; }

    /// <summary>The newest frame heard.</summary>
    public Telemetry Telemetry { get; } = new();

    /// <summary>When the vehicle made that frame.</summary>
    public long HeardUs { get; private set; }

    /// <summary>Its own estimate then expects thrust that does not come, so its poses are believed first.</summary>
    public bool HasNoThrust { get; set; }

    public bool HasFix => Telemetry.Status.HasFlag(Status.Fix);

    public bool AwaitsArming => Telemetry.Mode == Mode.Disarmed && HasFix;

    public bool IsArmed => Telemetry.Mode is Mode.Flying or Mode.Holding or Mode.Braking;

    /// <summary>It has a configuration, and that is the last one made here.</summary>
    public bool IsConfigured => Telemetry.Mode != Mode.Unconfigured && Telemetry.Session == session && Telemetry.ConfigurationChecksum == _uplink.ConfigurationChecksum;

    /// <summary>It is armed, checks its jets, or has just been told to arm.</summary>
    public bool MayFireAt(long nowUs) => IsArmed || Telemetry.Mode == Mode.JetCheck || (Telemetry.Mode == Mode.Disarmed && nowUs - _armOrderedUs <= FreshUs);

    /// <summary>It is armed, and has not fallen silent.</summary>
    public bool IsSteeredAt(long nowUs) => IsArmed && nowUs - HeardUs <= SilenceUs + plan.Configuration.PeriodUs;

    /// <summary>A new flight computer begins its mission anew.</summary>
    public void Rebooted() => (_missionStartUs, _reported) = (null, null);

    public void Hear(byte[] frame, long sentUs)
    {
        if (!Telemetry.Read(frame))
            return;
        HeardUs = sentUs;
        _clockOffsetUs = Telemetry.TimeUs - (uint)sentUs;
        if (HasFix || IsArmed)
            _reported = new(sentUs, Telemetry.PositionM.ToVec3(), Telemetry.VelocityMPerS.ToVec3());
        if (IsArmed)
            _missionStartUs ??= sentUs;
    }

    /// <summary>By the vehicle's own word while that is fresh and believable, or else by its poses. Null if neither is.</summary>
    public Whereabouts? WhereaboutsAt(long nowUs) =>
        (HasNoThrust || (_estimate.HasParted && Telemetry.Mode == Mode.Flying) ? TrackedAt(nowUs) : null) ?? (nowUs - _reported?.TimeUs <= FreshUs + plan.Configuration.PeriodUs ? _reported?.At(nowUs) : TrackedAt(nowUs));

    /// <summary>By its poses alone, while they are fresh.</summary>
    public Whereabouts? TrackedAt(long nowUs) => nowUs - _measured?.TimeUs <= FreshUs ? _measured?.At(nowUs) : null;

    /// <summary>Since the vehicle was first armed, as its waypoints count time.</summary>
    public double MissionS(long nowUs) => (nowUs - _missionStartUs ?? 0) / 1e6;

    public Waypoint GoalAt(long nowUs) => SentGoal ?? FormationGoal ?? MissionGoal ?? plan.Vehicle.GoalAt(MissionS(nowUs));

    /// <summary>The goal to judge it by, at a time of its mission.</summary>
    public Waypoint AskedGoal(double missionS) => (SentGoal ?? MissionGoal ?? plan.Vehicle.GoalAt(missionS)) is var goal && plan.Vehicle.SpinRadPerS == 0
        ? goal
        : goal with { HeadingRad = plan.Vehicle.SpunRad(missionS) };

    /// <summary>With the heading of its newest telemetry. Null if that is old.</summary>
    public TrueState? StateAt(long nowUs) => _reported is null || nowUs - _reported.Value.TimeUs > FreshUs + plan.Configuration.PeriodUs || WhereaboutsAt(nowUs) is not { } motion ? null
        : new(nowUs / 1e6, motion.PositionM, motion.VelocityMPerS, Telemetry.HeadingRad + Telemetry.TurnRateRadPerS * ((nowUs - HeardUs) / 1e6), Telemetry.TurnRateRadPerS);

    public byte[][] Configure() => _uplink.Configure(plan.Configuration);

    public byte[] Command(Order order, long nowUs)
    {
        _armOrderedUs = order == Order.Arm ? nowUs : null;
        return _uplink.Command(Stamp(nowUs), order, Telemetry.BootId);
    }

    public byte[] Burst(int[] openUs, long nowUs) => _uplink.Burst(Stamp(nowUs), Telemetry.BootId, openUs);

    public byte[] Lease(long nowUs, int bootId, bool mayEnable, bool leaving) => _uplink.Lease((uint)nowUs, bootId, plan.Configuration.PeriodUs, mayEnable, leaving);

    public byte[] Pose(in TrueState measured)
    {
        var timeUs = (long)Math.Round(measured.TimeS * 1e6);
        var (stampUs, position, velocity) = (Stamp(timeUs), measured.PositionM, measured.VelocityMPerS);
        _measured = !_inOrbit && timeUs - _measured?.TimeUs <= FreshUs ? _measured!.Value.Corrected(timeUs, position, TrackingRadPerS) : new(timeUs, position, velocity);
        if (!_inOrbit)
            _estimate.Add(_measured!.Value, Telemetry.Mode == Mode.Flying && !plan.Configuration.OpenLoop ? _reported : null);
        return _inOrbit
            ? _uplink.OrbitState(stampUs, position.X, position.Y, position.Z, velocity.X, velocity.Y, velocity.Z)
            : _uplink.TablePose(stampUs, position.X, position.Y, measured.HeadingRad);
    }

    public byte[] Bodies(long timeUs, BodyReport[] reports) => _uplink.Bodies(Stamp(timeUs), _inOrbit, reports);

    /// <summary>A blind vehicle holds its place only while it hears the ground. Null if it is not blind.</summary>
    public byte[]? SignOfLife(long nowUs) => Telemetry.Mode == Mode.Braking && plan.Configuration.HasAdditions ? Bodies(nowUs, []) : null;

    public byte[] LawFrame(long timeUs, int[] payload) => _uplink.LawFrame(Stamp(timeUs), payload);

    public byte[] Reference(in Whereabouts point, double headingRad, double turnRadPerS = 0)
    {
        var (position, velocity) = (point.PositionM, point.VelocityMPerS);
        (headingRad, turnRadPerS) = Attitude ?? new(headingRad, turnRadPerS);
        var (stampUs, third, thirdPerS) = (Stamp(point.TimeUs), Third(position, headingRad), _inOrbit ? velocity.Z : turnRadPerS);
        return GoalFrame(stampUs, GoalLayout.Reference, [position.X, position.Y, third, velocity.X, velocity.Y, thirdPerS]);
    }

    /// <summary>A controller's command. One that is too large for the link is shortened, and keeps its direction.</summary>
    public byte[] Steer(in VehicleCommand command, long nowUs)
    {
        static Vec3 Within(Vec3 value, double limit) => Math.Max(Math.Max(Math.Abs(value.X), Math.Abs(value.Y)), Math.Abs(value.Z)) is var most && most > limit ? value / most * limit : value;
        var (use, place, motion) = command.Kind switch
        {
            CommandKind.Acceleration => (GoalLayout.AskedAcceleration, Vec3.Zero, Within(command.Value, Limits.AccelerationMPerS2) * TelemetryLayout.WantedScale),
            CommandKind.Velocity => (GoalLayout.AskedVelocity, Vec3.Zero, Within(command.Value, Limits.SpeedMPerS)),
            _ => (GoalLayout.AskedGoal, Within(command.Value, Limits.PositionM), Vec3.Zero),
        };
        var (headingRad, turn) = command.TurnRadPerS2 is { } turnRadPerS2 ? new(0, Math.Clamp(turnRadPerS2, -Limits.AccelerationMPerS2, Limits.AccelerationMPerS2))
            : command.HeadingRad is { } askedRad ? new(askedRad, 0)
            : Attitude ?? new(GoalAt(nowUs).HeadingRad, 0);
        _isSteered = true;
        use += command.TurnRadPerS2 is null ? 0 : GoalLayout.TurnAccelerates;
        return GoalFrame(Stamp(nowUs), use, [place.X, place.Y, Third(place, headingRad), motion.X, motion.Y, _inOrbit ? motion.Z : turn]);
    }

    /// <summary>Hands a vehicle back from a controller to the scenario's law, for as long as its board has not heard so. Null after that.</summary>
    public byte[]? Release(long nowUs)
    {
        if (!_isSteered && !Telemetry.Status.HasFlag(Status.Commanded))
            return null;
        _isSteered = false;
        return EndReference(nowUs);
    }

    /// <summary>Its goal as a reference. Null if its flight computer needs none.</summary>
    public byte[]? MissionReference(long nowUs) => plan.IsLed && GoalAt(nowUs) is var goal ? Reference(new(nowUs, goal.PositionM, MissionVelocityMPerS), goal.HeadingRad) : null;

    /// <summary>The point of its path that it should be at now. Null if it has none to follow.</summary>
    public byte[]? PathReference(long nowUs)
    {
        // The last few are of the end at rest, so that the reference does not run on.
        if (plan.Vehicle.Path is not { } path || SentGoal is not null || MissionS(nowUs) > path.DurationS + PathTailS)
            return null;
        var point = path.At(MissionS(nowUs));
        var (velocityMPerS, turnRadPerS) = _missionStartUs is null ? default : path.RatesAt(point.TimeS);
        return Reference(new(nowUs, point.PositionM, velocityMPerS), point.HeadingRad, turnRadPerS);
    }

    /// <param name="goal">Null for the scenario's own waypoints.</param>
    public void SetGoal(Waypoint? goal) => SentGoal = goal;

    /// <summary>Ends any moving reference, and names the goal that stands.</summary>
    public byte[] EndReference(long nowUs) => MissionReference(nowUs) is { } reference ? reference
        : SentGoal is { } goal ? _uplink.Goal(Stamp(nowUs), goal.PositionM.X, goal.PositionM.Y, Third(goal.PositionM, goal.HeadingRad))
        : _uplink.ReleaseGoal(Stamp(nowUs));

    /// <summary>A time on the vehicle's clock.</summary>
    public uint Stamp(long groundUs) => (uint)groundUs + _clockOffsetUs;

    private byte[] GoalFrame(uint stampUs, int use, double[] values) =>
        _uplink.Goal(stampUs, use, values, Opening is var (body, axis, halfWidthM, speedMPerS) ? [body, axis.X, axis.Y, axis.Z, halfWidthM, speedMPerS] : null);

    private double Third(Vec3 positionM, double headingRad) => _inOrbit ? positionM.Z : Math.IEEERemainder(headingRad, Math.Tau);
}
