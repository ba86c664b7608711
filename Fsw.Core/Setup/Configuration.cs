namespace Fsw.Core.Setup;

/// <summary>Everything that the ground tells a flight computer before a flight.</summary>
internal sealed class Configuration
{
    /// <summary>The word that holds the law, counted from 1.</summary>
    public const int LawWord = 2;

    public int PeriodUs = 100_000;
    public Law Law;

    /// <summary>What the vehicle can deliver in its weakest direction; in orbit, on each axis.</summary>
    public Real MaxAccelerationMPerS2;

    /// <summary>One standard deviation of a measured position.</summary>
    public Real PositionNoiseM;

    /// <summary>Without it the law's command goes to the thrusters as it is.</summary>
    public bool SafetyFilter = true;

    /// <summary>γ: how fast the safety filter lets a braking distance be used up, and how fast a hold stops the vehicle.</summary>
    public Real BarrierPerS = 1;

    /// <summary>The poses are a recording, which the thrust does not move.</summary>
    public bool OpenLoop;

    /// <summary>Exactly one of <see cref="Table"/> and <see cref="Orbit"/> is set.</summary>
    public TableSettings? Table;
    public OrbitSettings? Orbit;

    /// <summary>A formation law's own settings, in the order that its class lists them.</summary>
    public Real[] LawValues = new Real[0];

    /// <summary>It ends with the fields that release 1.0 lacks. Without them a vehicle flies as that release did.</summary>
    public bool HasAdditions;

    /// <summary>Known once it has been written or read.</summary>
    public int WordsBeforeAdditions;

    public readonly FailsafeSettings Failsafe = new();
    public readonly Gains Gains = new();
    public BodySettings[] Bodies = new BodySettings[0];

    /// <summary>At least one, in order of time. The first is the goal from the start.</summary>
    public WaypointSettings[] Waypoints = new WaypointSettings[0];

    public Real PeriodS => (Real)PeriodUs / 1e6f;

    /// <summary>How many cycles cover a time.</summary>
    public int CyclesIn(int timeUs)
    {
        int periodUs = PeriodUs;
        return periodUs > 0 ? (timeUs + periodUs - 1) / periodUs : 1;
    }

    /// <summary>The one list of fields, in wire order with their ranges, for both writing and reading.</summary>
    public void ReadOrWrite(ConfigurationCodec codec)
    {
        codec.Integer(ref PeriodUs, Limits.MinPeriodUs, Limits.MaxPeriodUs, "period");
        Law = (Law)codec.Count((int)Law, 0, (int)Laws.Last, "law");
        codec.Number(ref MaxAccelerationMPerS2, 1e-6f, Limits.AccelerationMPerS2, "maximum acceleration");
        codec.Number(ref PositionNoiseM, 0, 100, "position noise");
        SafetyFilter = codec.Flag(SafetyFilter, "safety filter");
        codec.Number(ref BarrierPerS, 1e-3f, 100, "barrier rate");
        OpenLoop = codec.Flag(OpenLoop, "open loop");

        codec.Require(codec.Reading || (Table == null) != (Orbit == null), "world");
        if (codec.Flag(Orbit != null, "world"))
            (Orbit ??= new OrbitSettings()).ReadOrWrite(codec);
        else
            (Table ??= new TableSettings()).ReadOrWrite(codec, PeriodUs);

        codec.Require(Orbit != null || !Laws.NeedsOrbit(Law), "world of the law");
        Gains.ReadOrWrite(codec);
        ReadOrWriteBodies(codec);
        ReadOrWriteWaypoints(codec);
        ReadOrWriteLawValues(codec);
        WordsBeforeAdditions = codec.WordsUsed;
        if (codec.Reading)
            HasAdditions = codec.WordsUsed < codec.Words.Length;
        if (HasAdditions)
            ReadOrWriteAdditions(codec);
    }

    private void ReadOrWriteAdditions(ConfigurationCodec codec)
    {
        Failsafe.ReadOrWrite(codec);
        if (Table != null)
        {
            codec.Number(ref Table.EdgeSpeedMarginM, 0, Limits.PositionM, "edge margin at speed");
            codec.Number(ref Table.EdgeAwayMarginM, 0, Table.EdgeSpeedMarginM, "edge margin on the way");
            codec.Number(ref Table.AlertRadPerS, 0, 100, "alert observer");
        }

        foreach (BodySettings body in Bodies)
        {
            codec.Number(ref body.SpeedMarginM, 0, Limits.PositionM, "safety margin at speed");
            codec.Number(ref body.AwayMarginM, 0, body.SpeedMarginM, "safety margin on the way");
        }
    }

    private void ReadOrWriteLawValues(ConfigurationCodec codec)
    {
        int count = codec.Count(LawValues.Length, 0, Limits.LawValues, "number of the law's values");
        if (codec.Reading)
            LawValues = new Real[count];
        for (int i = 0; i < count; i++)
        {
            Real value = LawValues[i];
            codec.Number(ref value, -Limits.LawValue, Limits.LawValue, "a value of the law");
            LawValues[i] = value;
        }
    }

    private void ReadOrWriteBodies(ConfigurationCodec codec)
    {
        int count = codec.Count(Bodies.Length, 0, Limits.Bodies, "number of bodies");
        if (codec.Reading)
            Bodies = new BodySettings[count];
        for (int i = 0; i < count; i++)
        {
            if (codec.Reading)
                Bodies[i] = new BodySettings();
            Bodies[i].ReadOrWrite(codec, Orbit != null);
        }
    }

    private void ReadOrWriteWaypoints(ConfigurationCodec codec)
    {
        int count = codec.Count(Waypoints.Length, 1, Limits.Waypoints, "number of waypoints");
        if (codec.Reading)
            Waypoints = new WaypointSettings[count];
        for (int i = 0; i < count && i < Waypoints.Length; i++)
        {
            if (codec.Reading)
                Waypoints[i] = new WaypointSettings();
            Waypoints[i].ReadOrWrite(codec, Orbit != null, i == 0 ? 0 : Waypoints[i - 1].TimeMs);
        }
    }
}
