namespace Fsw.Tests.Support;

/// <summary>A flight computer, its ground station and a double integrator for it to fly.</summary>
internal sealed class Rig
{
    public const byte VehicleId = 7;
    public const ushort Session = 0xBEEF;
    public const int BootId = -123456789;

    public readonly FlightComputer Computer = new(VehicleId, BootId);
    public readonly Uplink Uplink = new(VehicleId, Session);
    public readonly Telemetry Telemetry = new();

    /// <summary>The truth at <see cref="NowUs"/>, in SI units. On the table the third part is about the heading.</summary>
    public readonly double[] Position = new double[3], Velocity = new double[3], Disturbance = new double[3];

    /// <summary>The time of the next cycle.</summary>
    public uint NowUs = 5_000_000;

    private readonly Configuration configuration;

    public Rig(Configuration configuration, double x = 0, double y = 0, double third = 0)
    {
        this.configuration = configuration;
        Position[0] = x;
        Position[1] = y;
        Position[2] = third;
    }

    /// <summary>The velocity that guidance asked for in the last cycle, in m/s.</summary>
    public Vector Guidance => new()
    {
        X = Telemetry.VelocityMPerS.X - Telemetry.SurfaceMPerS.X,
        Y = Telemetry.VelocityMPerS.Y - Telemetry.SurfaceMPerS.Y,
        Z = Telemetry.VelocityMPerS.Z - Telemetry.SurfaceMPerS.Z,
    };

    public Rig Configured() => Step(Uplink.Configure(configuration));

    /// <summary>Configured, and given poses for long enough to have a fix.</summary>
    public Rig Ready() => Configured().Run(2 + 1_000_000 / configuration.PeriodUs);

    /// <summary>Just after the first cycle of flight.</summary>
    public Rig Armed()
    {
        Ready().Arm();
        Check.InMode(Mode.Flying, this);
        return this;
    }

    public Rig Arm() => Step(Pose(), Uplink.Arm(NowUs, BootId));

    public Rig Run(int cycles)
    {
        for (int i = 0; i < cycles; i++)
            Step(Pose());
        return this;
    }

    public byte[] Pose() => configuration.Orbit == null
        ? Uplink.TablePose(NowUs, Position[0], Position[1], Series.Wrap(Position[2]))
        : Uplink.OrbitState(NowUs, Position[0], Position[1], Position[2], Velocity[0], Velocity[1], Velocity[2]);

    /// <summary>Runs one cycle on these frames, then moves the vehicle on by a period.</summary>
    public Rig Step(params byte[][] frames)
    {
        Computer.Step(NowUs, frames, frames.Length);
        Assert.IsTrue(Telemetry.Read(Computer.Telemetry), "telemetry is readable");

        double periodS = configuration.PeriodUs / 1e6;
        double[] acceleration = configuration.Orbit == null ? FromValves() : InOrbit();
        for (int axis = 0; axis < 3; axis++)
        {
            double change = (acceleration[axis] + Disturbance[axis]) * periodS;
            Position[axis] += (Velocity[axis] + change / 2) * periodS;
            Velocity[axis] += change;
        }

        NowUs += (uint)configuration.PeriodUs;
        return this;
    }

    private double[] FromValves()
    {
        if (!Computer.Outputs.Enabled)
            return new double[3];
        double[] body = Jets.Delivered(configuration, Computer.Outputs.ValveOnTimeUs);
        double sin = Series.Sin(Position[2]), cos = Series.Cos(Position[2]);
        return new[] { cos * body[0] - sin * body[1], sin * body[0] + cos * body[1], body[2] };
    }

    /// <summary>Thrust, and the Clohessy-Wiltshire equations.</summary>
    private double[] InOrbit()
    {
        double n = configuration.Orbit.MeanMotionRadPerS;
        double[] acceleration = { 3 * n * n * Position[0] + 2 * n * Velocity[1], -2 * n * Velocity[0], -n * n * Position[2] };
        for (int axis = 0; axis < 3; axis++)
            acceleration[axis] += Computer.Outputs.AccelerationCounts[axis] * Outputs.MPerS2PerCount;
        return acceleration;
    }
}
