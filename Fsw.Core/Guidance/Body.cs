using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Guidance;

/// <summary>An obstacle or a neighbour, as the vehicle knows it.</summary>
internal sealed class Body
{
    public readonly BodySettings Settings;

    /// <summary>Where it was at <see cref="StampMs"/>, and its velocity. These start as the configuration's own.</summary>
    public readonly Vector PositionM, VelocityMPerS;

    /// <summary>On the mission clock, or on the uptime clock once it has been <see cref="Reported"/>.</summary>
    public int StampMs;

    public bool Reported;
    public bool Moves;
    public bool Near;

    /// <summary>The safety filter's quick test found no need of its constraint.</summary>
    public bool Vouched;

    /// <summary>A neighbour whose reports have stopped. It stands where it was heading, in a wider zone.</summary>
    public bool Silent;

    /// <summary>The <see cref="FilterOpening"/> lets the vehicle touch it.</summary>
    public bool Open;

    /// <summary>The distance between centres that the safety filter keeps.</summary>
    public Real SafeRangeM;

    /// <summary>The most that speed adds to that.</summary>
    public Real MostGrowthM;

    /// <summary>Of the half-angle of an obstacle's <see cref="ObstacleCone"/>. One if it has none.</summary>
    public Real ConeSine = 1f;

    /// <summary>Kept by the straight stop. The speed is negative until it has seen one.</summary>
    public Real LastSpeedMPerS = -1f, SlowingMPerS2;

    /// <summary>From the body to the vehicle, at the present cycle if the body is near.</summary>
    public Real OffsetXM, OffsetYM, OffsetZM;
    public Real RangeSquaredM2;

    public readonly Real FieldReachSquaredM2;
    public readonly Real InverseSigmaPerM2;

    /// <summary>exp(R_s²/σ), dimensionless.</summary>
    public readonly Real StandOffGrowth;

    /// <summary>ψ, dimensionless, and the goal revision for which it holds.</summary>
    public Real Psi;
    public int PsiRevision;

    public Body(BodySettings settings)
    {
        Settings = settings;
        PositionM = settings.PositionM;
        VelocityMPerS = settings.VelocityMPerS;
        Moves = settings.IsVehicle || VelocityMPerS.X != 0f || VelocityMPerS.Y != 0f || VelocityMPerS.Z != 0f;
        SafeRangeM = settings.KeepOutM + settings.MarginM;
        FieldReachSquaredM2 = settings.FieldReachM * settings.FieldReachM;
        InverseSigmaPerM2 = Scalar.Ratio(1f, settings.SigmaM2);
        StandOffGrowth = Scalar.Exp(settings.StandOffM * settings.StandOffM * InverseSigmaPerM2);
    }
}
