namespace Fsw.Core.Setup;

/// <summary>An air-bearing vehicle and the table under it.</summary>
internal sealed class TableSettings
{
    public Real MassKg;
    public Real InertiaKgM2;

    /// <summary>How far the vehicle's centre may go from the origin: half the table less the vehicle's radius.</summary>
    public Real ReachXM, ReachYM;

    /// <summary>How far inside that the safety filter keeps it.</summary>
    public Real EdgeMarginM;

    /// <summary>The most by which that margin grows with the speed towards the edge, and with the distance from the goal.</summary>
    public Real EdgeSpeedMarginM, EdgeAwayMarginM;

    /// <summary>Where the position observer's poles stand during an emergency stop, if that is higher than usual.</summary>
    public Real AlertRadPerS;

    /// <summary>One standard deviation of a measured heading.</summary>
    public Real HeadingNoiseRad;

    /// <summary>Both equal the period for valves that are open or closed for whole cycles.</summary>
    public int MinPulseUs, MaxPulseUs;

    /// <summary>Cycles from a command to the thrust that it causes.</summary>
    public int DelayCycles;

    public JetSettings[] Jets = new JetSettings[0];

    public void ReadOrWrite(ConfigurationCodec codec, int periodUs)
    {
        codec.Number(ref MassKg, 0.01f, 1e4f, "mass");
        codec.Number(ref InertiaKgM2, 1e-5f, 1e4f, "inertia");
        codec.Number(ref ReachXM, 0, Limits.PositionM, "table size");
        codec.Number(ref ReachYM, 0, Limits.PositionM, "table size");
        codec.Number(ref EdgeMarginM, 0, Limits.PositionM, "edge margin");
        codec.Number(ref HeadingNoiseRad, 0, 10, "heading noise");
        codec.Integer(ref MinPulseUs, 0, periodUs, "minimum pulse");
        codec.Integer(ref MaxPulseUs, MinPulseUs > 0 ? MinPulseUs : 1, periodUs, "maximum pulse");
        codec.Integer(ref DelayCycles, 0, Limits.DelayCycles, "valve delay");

        int count = codec.Count(Jets.Length, 1, Limits.Jets, "number of jets");
        if (codec.Reading)
            Jets = new JetSettings[count];
        for (int i = 0; i < count && i < Jets.Length; i++)
        {
            if (codec.Reading)
                Jets[i] = new JetSettings();
            Jets[i].ReadOrWrite(codec, MassKg, InertiaKgM2);
        }
    }
}
