using Fsw.Core.Link;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Ground;

/// <summary>The ground's end of the link to one vehicle. Times given to it are on the ground's clock.</summary>
internal sealed class VehicleLink(byte vehicleId, ushort session, FlightPlan plan)
{
    private readonly Uplink _uplink = new(vehicleId, session);
    private readonly bool _inOrbit = plan.Configuration.Orbit is not null;
    private uint _clockOffsetUs;

    public FlightPlan Plan => plan;

    /// <summary>The newest frame heard.</summary>
    public Telemetry Telemetry { get; } = new();

    /// <summary>When the vehicle made that frame.</summary>
    public long HeardUs { get; private set; }

    public bool HasFix => Telemetry.Status.HasFlag(Status.Fix);

    public void Hear(byte[] frame, long sentUs)
    {
        if (!Telemetry.Read(frame))
            return;
        HeardUs = sentUs;
        _clockOffsetUs = Telemetry.TimeUs - (uint)sentUs;
    }

    public byte[][] Configure() => _uplink.Configure(plan.Configuration);

    public byte[] Arm(long nowUs) => _uplink.Arm(Stamp(nowUs), Telemetry.BootId);

    public byte[] Pose(in TrueState measured)
    {
        var (stampUs, position, velocity) = (Stamp((long)Math.Round(measured.TimeS * 1e6)), measured.PositionM, measured.VelocityMPerS);
        return _inOrbit
            ? _uplink.OrbitState(stampUs, position.X, position.Y, position.Z, velocity.X, velocity.Y, velocity.Z)
            : _uplink.TablePose(stampUs, position.X, position.Y, measured.HeadingRad);
    }

    public byte[] Bodies(long timeUs, BodyReport[] reports) => _uplink.Bodies(Stamp(timeUs), _inOrbit, reports);

    private uint Stamp(long groundUs) => (uint)groundUs + _clockOffsetUs;
}
