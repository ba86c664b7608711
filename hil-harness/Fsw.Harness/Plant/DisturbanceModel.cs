using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>Evaluates a scenario's sinusoidal disturbance (eq. 43).</summary>
internal static class DisturbanceModel
{
    public static Vec3 AccelerationAt(this Disturbance disturbance, double timeS)
    {
        var amplitude = disturbance.AmplitudeMPerS2;
        if (amplitude == Vec3.Zero)
            return Vec3.Zero;

        var angleRad = disturbance.RateRadPerS * timeS + disturbance.PhaseRad;
        return new(amplitude.X * Math.Sin(angleRad.X), amplitude.Y * Math.Sin(angleRad.Y), amplitude.Z * Math.Sin(angleRad.Z));
    }
}
