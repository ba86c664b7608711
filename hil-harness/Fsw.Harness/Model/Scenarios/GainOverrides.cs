using MathNet.Numerics.LinearAlgebra;

namespace Fsw.Harness.Model.Scenarios;

/// <summary>The scenario's [gains] table. What is null is derived. docs/control-law.md has the symbols.</summary>
internal sealed record GainOverrides
{
    public GainMatrix? P { get; init; }
    public GainMatrix? M { get; init; }
    public GainMatrix? N { get; init; }
    public double? SigmaM2 { get; init; }
    public double? Psi { get; init; }
    public Vec3? K { get; init; }
    public double? MaxSpeedMPerS { get; init; }
    public double? Swirl { get; init; }
    public double? Beta { get; init; }
    public double? DampingPerS { get; init; }
    public double? LambdaPerS2 { get; init; }
    public double? EpsilonMPerS3 { get; init; }
    public double? BoundaryLayerMPerS { get; init; }
    public double? Eta { get; init; }
    public double? MaxBoundMPerS3 { get; init; }
    public bool? AntiWindup { get; init; }
    public double? Lambda1PerS { get; init; }
    public double? Lambda2 { get; init; }
    public double? ObserverRadPerS { get; init; }
    public double? HeadingRadPerS { get; init; }
}

internal sealed record GainMatrix(double Xx, double Yy, double Zz, double Xy = 0, double Xz = 0, double Yz = 0)
{
    public double LeastEigenvalue => Xy == 0 && Xz == 0 && Yz == 0
        ? Math.Min(Xx, Math.Min(Yy, Zz))
        : CreateMatrix.DenseOfRowArrays([Xx, Xy, Xz], [Xy, Yy, Yz], [Xz, Yz, Zz]).Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);

    public static GainMatrix Scalar(double value) => new(value, value, value);
}
