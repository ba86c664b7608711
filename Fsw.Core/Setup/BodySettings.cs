using Fsw.Core.Numerics;

namespace Fsw.Core.Setup;

/// <summary>An obstacle or another vehicle, at the moment of arming, and the field around it.</summary>
internal sealed class BodySettings
{
    /// <summary>A vehicle moves as the ground reports it; an obstacle keeps its velocity.</summary>
    public bool IsVehicle;

    public readonly Vector PositionM = new();
    public readonly Vector VelocityMPerS = new();

    /// <summary>What a vehicle can deliver in its weakest direction.</summary>
    public Real AccelerationMPerS2;

    /// <summary>The distance between centres at contact: both radii.</summary>
    public Real KeepOutM;

    /// <summary>What the safety filter adds to that, for errors of estimate and control.</summary>
    public Real MarginM;

    /// <summary>The most by which that margin grows with the closing speed, and with the distance from the goal. The second is never the larger.</summary>
    public Real SpeedMarginM, AwayMarginM;

    /// <summary>R_s, where the field stops a head-on approach.</summary>
    public Real StandOffM;

    /// <summary>σ of eq. 14.</summary>
    public Real SigmaM2;

    /// <summary>ψ of eq. 14, or zero to derive it in flight from the stand-off and the goal.</summary>
    public Real Psi;

    /// <summary>Beyond this the body's field counts as zero.</summary>
    public Real FieldReachM;

    public void ReadOrWrite(ConfigurationCodec codec, bool spatial)
    {
        IsVehicle = codec.Flag(IsVehicle, "body kind");
        codec.Vector(PositionM, Limits.PositionM, spatial, "body position");
        codec.Vector(VelocityMPerS, Limits.SpeedMPerS, spatial, "body velocity");
        codec.Number(ref AccelerationMPerS2, 0, Limits.AccelerationMPerS2, "neighbour's acceleration");
        codec.Number(ref KeepOutM, 0, Limits.PositionM, "keep-out radius");
        codec.Number(ref MarginM, 0, Limits.PositionM, "safety margin");
        codec.Number(ref StandOffM, KeepOutM, Limits.PositionM, "stand-off");
        codec.Number(ref SigmaM2, 1e-5f, 1e8f, "sigma");
        codec.Number(ref Psi, 0, 1e6f, "psi");
        codec.Number(ref FieldReachM, 0, Limits.PositionM, "field reach");
    }
}
