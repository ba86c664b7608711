namespace Fsw.Harness.Ground;

/// <summary>A vehicle's motion as the ground knows it, at a time on the ground's clock.</summary>
internal readonly record struct Whereabouts(long TimeUs, Vec3 PositionM, Vec3 VelocityMPerS)
{
    public Whereabouts At(long timeUs) => new(timeUs, PositionM + VelocityMPerS * ((timeUs - TimeUs) / 1e6), VelocityMPerS);

    /// <summary>One step of a fading-memory line fit to measured positions.</summary>
    public Whereabouts Corrected(long timeUs, Vec3 measuredM, double poleRadPerS)
    {
        var predicted = At(timeUs);
        var residualM = measuredM - predicted.PositionM;
        var kept = 1 / (1 + poleRadPerS * Math.Max(timeUs - TimeUs, 0) / 1e6);
        return new(timeUs, predicted.PositionM + residualM * (1 - kept * kept), VelocityMPerS + residualM * ((1 - kept) * kept * poleRadPerS));
    }
}
