namespace Fsw.Tests.Safety;

/// <summary>An armed <see cref="Support.Rig"/> whose poses and jets can go wrong, and a record of what it did.</summary>
internal sealed class Trial
{
    public readonly Rig Rig;

    /// <summary>Added to the truth in every pose.</summary>
    public readonly double[] PoseError = new double[3];

    /// <summary>Multiplies the truth in every pose.</summary>
    public readonly double[] PoseScale = { 1, 1, 1 };

    /// <summary>A bit for each jet, the first jet's lowest.</summary>
    public int DeadJets, StuckJets;

    /// <summary>Every flag of every cycle so far.</summary>
    public Status Seen;

    /// <summary>Of the truth, in m: the furthest it went along x, and the nearest it came to the first body's place.</summary>
    public double MostXM = -1e9, LeastRangeSquaredM2 = 1e9;

    private readonly Configuration configuration;
    private readonly int[] trueOnTimeUs = new int[Limits.Jets];

    public Trial(Configuration configuration, double x = 0, double y = 0, double vx = 0)
    {
        this.configuration = configuration;
        Rig = new Rig(configuration, x, y);
        Rig.Velocity[0] = vx;
        Rig.Armed();
    }

    public Uplink Uplink => Rig.Uplink;

    public uint NowUs => Rig.NowUs;

    public Mode Mode => Rig.Computer.Mode;

    /// <summary>The reference vehicle, told that it survives any one dead or stuck jet.</summary>
    public static Configuration Table(float goalXM = 0)
    {
        Configuration configuration = Build.Table();
        configuration.Waypoints = new[] { Build.Waypoint(0, goalXM, 0) };
        foreach (JetSettings jet in configuration.Table.Jets)
        {
            jet.LeftIfDead = 0.5f;
            jet.LeftIfStuck = 0.25f;
        }

        return configuration;
    }

    /// <summary>At the speed limit along x, with its goal far ahead.</summary>
    public static Trial Cruising()
    {
        Trial trial = new Trial(Table(goalXM: 20), vx: 0.07).Run(30);
        Check.Near(0.07, trial.Rig.Velocity[0], 0.01, "cruising speed");
        trial.Seen = Status.None;
        return trial;
    }

    public bool Shows(Status flag) => (Rig.Telemetry.Status & flag) != 0;

    public bool Showed(Status flag) => (Seen & flag) != 0;

    public Trial Run(int cycles)
    {
        for (int i = 0; i < cycles; i++)
            Step(Pose());
        return this;
    }

    public Trial RunUntil(Status flag, int maxCycles)
    {
        for (int i = 0; i < maxCycles && !Shows(flag); i++)
            Run(1);
        Assert.IsTrue(Shows(flag), "the flag came in time");
        return this;
    }

    public Trial RunBlind(int cycles)
    {
        for (int i = 0; i < cycles; i++)
            Step();
        return this;
    }

    /// <summary>One cycle, with a pose and this frame.</summary>
    public Trial Send(byte[] frame) => Step(Pose(), frame);

    public Trial Step(params byte[][] frames)
    {
        double headingRad = Rig.Position[2];
        Seen |= Rig.Step(frames).Telemetry.Status;
        if ((DeadJets | StuckJets) != 0)
            MisfireAt(headingRad);

        double[] position = Rig.Position;
        MostXM = position[0] > MostXM ? position[0] : MostXM;
        if (configuration.Bodies.Length > 0)
        {
            Vector body = configuration.Bodies[0].PositionM;
            double x = position[0] - body.X, y = position[1] - body.Y, squared = x * x + y * y;
            LeastRangeSquaredM2 = squared < LeastRangeSquaredM2 ? squared : LeastRangeSquaredM2;
        }

        return this;
    }

    public Trial Expect(Mode mode)
    {
        Check.InMode(mode, Rig);
        if (mode is Mode.Disarmed or Mode.Aborted)
            Check.Closed(Rig);
        else
            Assert.IsTrue(Rig.Computer.Outputs.Enabled, "master enable");
        return this;
    }

    public Trial ExpectAt(double xM, double yM, double toleranceM)
    {
        Check.Near(xM, Rig.Position[0], toleranceM, "x");
        Check.Near(yM, Rig.Position[1], toleranceM, "y");
        return this;
    }

    public Trial ExpectAtRest()
    {
        Check.Near(0, Rig.Velocity[0], 0.005, "speed along x");
        Check.Near(0, Rig.Velocity[1], 0.005, "speed along y");
        return this;
    }

    /// <summary>Disarms, uploads the same configuration and arms again.</summary>
    public Trial Reconfigure()
    {
        Send(Uplink.Disarm(NowUs)).Rig.Armed();
        Seen = Status.None;
        return this;
    }

    private byte[] Pose()
    {
        double[] truth = Rig.Position;
        return configuration.Orbit == null
            ? Uplink.TablePose(NowUs, truth[0] * PoseScale[0] + PoseError[0], truth[1] * PoseScale[1] + PoseError[1], Series.Wrap(truth[2] * PoseScale[2] + PoseError[2]))
            : Rig.Pose();
    }

    /// <summary>The rig has flown the period as commanded. This adds what the failed jets change.</summary>
    private void MisfireAt(double headingRad)
    {
        int[] commandedUs = Rig.Computer.Outputs.ValveOnTimeUs;
        for (int jet = 0; jet < Limits.Jets; jet++)
            trueOnTimeUs[jet] = (StuckJets >> jet & 1) != 0 ? configuration.PeriodUs : (DeadJets >> jet & 1) != 0 ? 0 : commandedUs[jet];

        double[] fired = Jets.Delivered(configuration, trueOnTimeUs), commanded = Jets.Delivered(configuration, commandedUs);
        double x = fired[0] - commanded[0], y = fired[1] - commanded[1], sin = Series.Sin(headingRad), cos = Series.Cos(headingRad);
        double[] extra = { cos * x - sin * y, sin * x + cos * y, fired[2] - commanded[2] };
        double periodS = configuration.PeriodUs / 1e6;
        for (int axis = 0; axis < 3; axis++)
        {
            Rig.Position[axis] += extra[axis] * periodS * periodS / 2;
            Rig.Velocity[axis] += extra[axis] * periodS;
        }
    }
}
