using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Reads [gains]. The ranges keep products of gains finite in single precision; they do not promise stability.</summary>
internal static class GainsReader
{
    private const double Largest = 1e9;

    private static readonly Interval Positive = new(1 / Largest, Largest);
    private static readonly Interval ZeroOrMore = new(0, Largest);

    /// <summary>Of the potential field and the sliding-mode laws, which no formation law flies.</summary>
    public static IReadOnlyList<string> GoalLawKeys { get; } =
    [
        "p", "m", "n", "sigma_m2", "psi", "k", "swirl", "beta", "damping_per_s", "lambda_per_s2",
        "epsilon_m_s3", "boundary_layer_m_s", "eta", "max_bound_m_s3", "anti_windup", "lambda1_per_s", "lambda2",
    ];

    /// <param name="formationTable">Where the law has its own gains, if it is a formation law.</param>
    public static GainOverrides Read(Section section, WorldKind kind, string? formationTable)
    {
        kind.AllowOnly(section, [.. GoalLawKeys, "max_speed_m_s", "observer_rad_s", "heading_rad_s"]);
        if (formationTable is not null)
            section.Refuse(GoalLawKeys, $"has no effect under a formation law. This one's settings are in [{formationTable}].");
        return new GainOverrides
        {
            P = section["p"]?.Matrix(kind.Axes),
            M = section["m"]?.Matrix(kind.Axes),
            N = section["n"]?.Matrix(kind.Axes),
            SigmaM2 = section["sigma_m2"]?.Number(Positive),
            Psi = section["psi"]?.Number(ZeroOrMore),
            K = section["k"]?.Diagonal(kind.Axes),
            MaxSpeedMPerS = section["max_speed_m_s"]?.Number(new(1e-4, ScenarioLimits.SpeedMPerS)),
            Swirl = section["swirl"]?.Number(new(0, 2)),
            Beta = section["beta"]?.Number(Positive),
            DampingPerS = section["damping_per_s"]?.Number(Positive),
            LambdaPerS2 = section["lambda_per_s2"]?.Number(ZeroOrMore),
            EpsilonMPerS3 = section["epsilon_m_s3"]?.Number(ZeroOrMore),
            BoundaryLayerMPerS = section["boundary_layer_m_s"]?.Number(Positive),
            Eta = section["eta"]?.Number(ZeroOrMore),
            MaxBoundMPerS3 = section["max_bound_m_s3"]?.Number(ZeroOrMore),
            AntiWindup = section["anti_windup"]?.Flag(),
            Lambda1PerS = section["lambda1_per_s"]?.Number(ZeroOrMore),
            Lambda2 = section["lambda2"]?.Number(ZeroOrMore),
            ObserverRadPerS = section["observer_rad_s"]?.Number(new(1e-3, 100)),
            HeadingRadPerS = section["heading_rad_s"]?.Number(new(1e-3, 100)),
        };
    }

    /// <summary>In the plane Z repeats X, so that the gain stays positive on every axis.</summary>
    private static Vec3 Diagonal(this Field field, int axes)
    {
        var diagonal = field.PerAxis(axes, Positive);
        return axes == 2 ? diagonal with { Z = diagonal.X } : diagonal;
    }

    private static GainMatrix Matrix(this Field field, int axes)
    {
        if (field.IsList && field.Items().Any(item => item.IsList))
            return FullMatrix(field, axes);
        var diagonal = field.Diagonal(axes);
        return new(diagonal.X, diagonal.Y, diagonal.Z);
    }

    private static GainMatrix FullMatrix(Field field, int axes)
    {
        var rows = field.Items().Select(row => row.Vector(axes, Interval.Within(Largest))).ToArray();
        if (rows.Length != axes)
            throw field.Error($"expected {axes} rows, but found {rows.Length}.");

        var (x, y, z) = (rows[0], rows[1], axes == 3 ? rows[2] : new Vec3(0, 0, rows[0].X));
        if (x.Y != y.X || x.Z != z.X || y.Z != z.Y)
            throw field.Error("the matrix must be symmetric.");

        // Sylvester's criterion: every leading minor is positive.
        if (Math.Min(x.X, Math.Min(y.Y, z.Z)) < Positive.Min || x.Cross(y).Z <= 0 || x.Cross(y).Dot(z) <= 0)
            throw field.Error("the matrix must be positive definite.");
        return new(x.X, y.Y, z.Z, x.Y, x.Z, y.Z);
    }
}
