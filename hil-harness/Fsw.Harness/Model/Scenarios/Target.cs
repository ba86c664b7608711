namespace Fsw.Harness.Model.Scenarios;

/// <summary>A body that drifts, and weaves by amplitude × sin(rate × t + phase) on each axis. It steers round nothing.</summary>
internal sealed record Target(Vec3 CentreM, Vec3 DriftMPerS, Vec3 AmplitudeM, Vec3 RateRadPerS, Vec3 PhaseRad, double RadiusM) : IMovingBody
{
    /// <summary>Bounds, which the motion need not reach.</summary>
    public double TopSpeedMPerS => DriftMPerS.Length + Peak(derivative: 1);

    public double TopAccelerationMPerS2 => Peak(derivative: 2);

    public double TopJerkMPerS3 => Peak(derivative: 3);

    public Vec3 PositionAt(double timeS) => CentreM + DriftMPerS * timeS + Weave((amplitude, rate, phase) => amplitude * Math.Sin(rate * timeS + phase));

    public Vec3 VelocityAt(double timeS) => DriftMPerS + Weave((amplitude, rate, phase) => amplitude * rate * Math.Cos(rate * timeS + phase));

    /// <summary>The same motion, with its times counted from a later moment.</summary>
    public Target From(double timeS) => this with { CentreM = CentreM + DriftMPerS * timeS, PhaseRad = PhaseRad + RateRadPerS * timeS };

    private double Peak(int derivative) => Weave((amplitude, rate, _) => amplitude * Math.Pow(rate, derivative)).Length;

    private Vec3 Weave(Func<double, double, double, double> axis) =>
        new(axis(AmplitudeM.X, RateRadPerS.X, PhaseRad.X), axis(AmplitudeM.Y, RateRadPerS.Y, PhaseRad.Y), axis(AmplitudeM.Z, RateRadPerS.Z, PhaseRad.Z));
}
