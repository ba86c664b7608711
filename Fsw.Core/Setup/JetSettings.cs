namespace Fsw.Core.Setup;

/// <summary>What one open jet does to the vehicle, in the body frame (x forward, y left).</summary>
internal sealed class JetSettings
{
    public Real ForceXN, ForceYN, TorqueNm;

    /// <summary>The fraction of the vehicle's maximum acceleration that is left if this jet dies or sticks open.</summary>
    public Real LeftIfDead, LeftIfStuck;

    public void ReadOrWrite(ConfigurationCodec codec, Real massKg, Real inertiaKgM2)
    {
        Real maxForceN = massKg * Limits.AccelerationMPerS2;
        Real maxTorqueNm = inertiaKgM2 * Limits.JetTurnRadPerS2;
        codec.Number(ref ForceXN, -maxForceN, maxForceN, "jet force");
        codec.Number(ref ForceYN, -maxForceN, maxForceN, "jet force");
        codec.Number(ref TorqueNm, -maxTorqueNm, maxTorqueNm, "jet torque");
        codec.Number(ref LeftIfDead, 0, 1, "authority with a dead jet");
        codec.Number(ref LeftIfStuck, 0, 1, "authority with a stuck jet");
    }
}
