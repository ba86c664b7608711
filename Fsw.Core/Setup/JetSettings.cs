namespace Fsw.Core.Setup;

/// <summary>What one open jet does to the vehicle, in the body frame (x forward, y left).</summary>
public sealed class JetSettings
{
    public Real ForceXN, ForceYN, TorqueNm;

    internal void Exchange(ConfigurationCodec codec, Real massKg, Real inertiaKgM2)
    {
        Real maxForceN = massKg * Limits.AccelerationMPerS2;
        Real maxTorqueNm = inertiaKgM2 * Limits.JetTurnRadPerS2;
        codec.Number(ref ForceXN, -maxForceN, maxForceN, "jet force");
        codec.Number(ref ForceYN, -maxForceN, maxForceN, "jet force");
        codec.Number(ref TorqueNm, -maxTorqueNm, maxTorqueNm, "jet torque");
    }
}
