using Fsw.Core.Numerics;

namespace Fsw.Core.Setup;

/// <summary>The chief's orbit, about which the craft flies.</summary>
internal sealed class OrbitSettings
{
    public Real MeanMotionRadPerS;
    public Real Eccentricity;

    /// <summary>At the moment of arming.</summary>
    public Real MeanAnomalyRad;

    public void ReadOrWrite(ConfigurationCodec codec)
    {
        codec.Number(ref MeanMotionRadPerS, 1e-8f, 0.1f, "mean motion");
        codec.Number(ref Eccentricity, 0, 0.95f, "eccentricity");
        codec.Number(ref MeanAnomalyRad, -Scalar.TwoPi, Scalar.TwoPi, "mean anomaly");
    }
}
