namespace Fsw.Core.Setup;

/// <summary>What a vehicle does without poses. A new one has the values of release 1.0.</summary>
internal sealed class FailsafeSettings
{
    /// <summary>The vehicle flies on through a gap in its poses of up to this.</summary>
    public int PoseTimeoutUs = Limits.PoseGapUs;

    /// <summary>How long the valves go on working after that, while the ground is heard and while it is not. A stop is always finished.</summary>
    public int BlindHoldMs, UnlinkedHoldMs;

    /// <summary>The span of the mean disturbance that a blind vehicle opposes. With zero it opposes the last estimate.</summary>
    public Real TrimS;

    public void ReadOrWrite(ConfigurationCodec codec)
    {
        codec.Integer(ref PoseTimeoutUs, 0, Limits.PoseTimeoutUs, "pose timeout");
        codec.Integer(ref BlindHoldMs, 0, Limits.HoldMs, "blind hold");
        codec.Integer(ref UnlinkedHoldMs, 0, Limits.HoldMs, "unlinked hold");
        codec.Number(ref TrimS, 0, 1000, "span of the trim");
    }
}
