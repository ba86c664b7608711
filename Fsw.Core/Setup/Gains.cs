using Fsw.Core.Numerics;

namespace Fsw.Core.Setup;

/// <summary>The gains of every stage. docs/control-law.md has the equations and how the harness derives them.</summary>
internal sealed class Gains
{
    /// <summary>P, M and N of eq. 14. With k dimensionless, P and ψM are in 1/s.</summary>
    public readonly SymmetricMatrix P = new(), M = new(), N = new();

    /// <summary>The diagonal of k in eq. 15, dimensionless.</summary>
    public readonly Vector K = new() { X = 1f, Y = 1f, Z = 1f };

    public Real MaxSpeedMPerS;

    /// <summary>The sideways flow around a body, as a fraction of the head-on speed.</summary>
    public Real Swirl;

    /// <summary>β of eq. 24, in m^(2/3)/s^(7/3).</summary>
    public Real Beta;

    /// <summary>k_d, the largest slope of the terminal term.</summary>
    public Real DampingPerS;

    public Real LambdaPerS2;
    public Real EpsilonMPerS3;

    /// <summary>φ, the width over which the switching term changes sign.</summary>
    public Real BoundaryLayerMPerS;

    /// <summary>η of eq. 28, in 1/s⁴.</summary>
    public Real Eta;

    public Real MaxBoundMPerS3;

    /// <summary>How fast the adaptive bound forgets a disturbance that has passed.</summary>
    public Real BoundLeakPerS;

    public bool AntiWindup = true;

    /// <summary>λ₁ of eq. 44.</summary>
    public Real Lambda1PerS;

    /// <summary>λ₂ of eq. 44, in m^(1/2)/s^(3/2).</summary>
    public Real Lambda2;

    public Real ObserverRadPerS;
    public Real HeadingRadPerS;
    public Real MaxTurnRadPerS2;

    public void ReadOrWrite(ConfigurationCodec codec)
    {
        codec.Matrix(P, "p");
        codec.Matrix(M, "m");
        codec.Matrix(N, "n");
        codec.Number(ref K.X, 1e-6f, 1e3f, "k");
        codec.Number(ref K.Y, 1e-6f, 1e3f, "k");
        codec.Number(ref K.Z, 1e-6f, 1e3f, "k");
        codec.Number(ref MaxSpeedMPerS, 1e-4f, Limits.SpeedMPerS, "max_speed_m_s");
        codec.Number(ref Swirl, 0, 2, "swirl");
        codec.Number(ref Beta, 1e-4f, 1e3f, "beta");
        codec.Number(ref DampingPerS, 0, 1e3f, "damping_per_s");
        codec.Number(ref LambdaPerS2, 0, 1e3f, "lambda_per_s2");
        codec.Number(ref EpsilonMPerS3, 0, 10, "epsilon_m_s3");
        codec.Number(ref BoundaryLayerMPerS, 1e-6f, 100, "boundary_layer_m_s");
        codec.Number(ref Eta, 0, 1e3f, "eta");
        codec.Number(ref MaxBoundMPerS3, 0, 10, "max_bound_m_s3");
        codec.Number(ref BoundLeakPerS, 0, 1, "bound leak");
        AntiWindup = codec.Flag(AntiWindup, "anti_windup");
        codec.Number(ref Lambda1PerS, 0, 1e3f, "lambda1_per_s");
        codec.Number(ref Lambda2, 0, 1e3f, "lambda2");
        codec.Number(ref ObserverRadPerS, 1e-3f, 100, "observer_rad_s");
        codec.Number(ref HeadingRadPerS, 0, 100, "heading_rad_s");
        codec.Number(ref MaxTurnRadPerS2, 0, Limits.AccelerationMPerS2, "maximum turn acceleration");
    }
}
