namespace Fsw.Harness.Model.Scenarios;

internal abstract record World
{
    /// <summary>As a scenario names it.</summary>
    public abstract string Kind { get; }

    public virtual int Axes => 3;

    /// <summary>
    /// Null if flight computers are told of it as it is. Otherwise where it is, in words such as "at the Moon":
    /// they are then told of a similar world, <see cref="OnBoard"/>, and so it can only be simulated.
    /// </summary>
    public virtual string? ScaledAt => null;

    public virtual Scenario OnBoard(Scenario scenario) => scenario;
}

/// <summary>A table centred on the origin. Drag is viscous: deceleration per unit of speed.</summary>
internal sealed record TableWorld(Vec3 SizeM, Vec3 TiltRad, double DragPerS, double SpinDragPerS) : World
{
    public const double GravityMPerS2 = 9.80665;

    public override string Kind => "table";

    public override int Axes => 2;

    public Vec3 DriftMPerS2 => TiltRad * GravityMPerS2;

    /// <summary>To the nearest edge. Negative off the table.</summary>
    public double DistanceToEdgeM(Vec3 pointM) => Math.Min(SizeM.X / 2 - Math.Abs(pointM.X), SizeM.Y / 2 - Math.Abs(pointM.Y));
}

/// <summary>The chief's orbit. Inclination and perigee matter only to <paramref name="J2"/>.</summary>
internal sealed record OrbitWorld(
    double SemiMajorAxisM,
    double Eccentricity,
    double TrueAnomalyRad,
    double MuM3PerS2,
    bool J2 = false,
    double InclinationRad = 0,
    double ArgumentOfPerigeeRad = 0) : World
{
    public const double EarthRadiusM = 6_378_137;

    public override string Kind => "orbit";

    public double MeanMotionRadPerS => Math.Sqrt(MuM3PerS2 / Math.Pow(SemiMajorAxisM, 3));

    /// <summary>The fastest that the frame turns.</summary>
    public double PerigeeRateRadPerS => MeanMotionRadPerS * Math.Sqrt((1 + Eccentricity) / Math.Pow(1 - Eccentricity, 3));

    /// <summary>At time zero.</summary>
    public double MeanAnomalyRad
    {
        get
        {
            var eccentricRad = Math.Atan2(Math.Sqrt(1 - Eccentricity * Eccentricity) * Math.Sin(TrueAnomalyRad), Eccentricity + Math.Cos(TrueAnomalyRad));
            return eccentricRad - Eccentricity * Math.Sin(eccentricRad);
        }
    }

    /// <summary>The same orbit, with its times counted from a later moment.</summary>
    public OrbitWorld From(double timeS)
    {
        var meanRad = Math.IEEERemainder(MeanAnomalyRad + MeanMotionRadPerS * timeS, Math.Tau);
        var eccentricRad = MathNet.Numerics.RootFinding.Bisection.FindRoot(angleRad => angleRad - Eccentricity * Math.Sin(angleRad) - meanRad, -4, 4, accuracy: 1e-12);
        return this with { TrueAnomalyRad = Math.Atan2(Math.Sqrt(1 - Eccentricity * Eccentricity) * Math.Sin(eccentricRad), Math.Cos(eccentricRad) - Eccentricity) };
    }

    /// <summary>The radial or normal thrust of a hover, at the orbit's mean motion: 3n²x or n²z.</summary>
    public double HoveringMPerS2(Vec3 positionM) => Math.Pow(MeanMotionRadPerS, 2) * Math.Max(3 * Math.Abs(positionM.X), Math.Abs(positionM.Z));
}
