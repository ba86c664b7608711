using Fsw.Core.Setup;

namespace Fsw.Harness.Ground;

/// <summary>The room that the safety filter keeps for errors of estimate and control. docs/safety.md gives the reasons.</summary>
internal static class MarginDerivation
{
    private const double FloorM = 0.004;
    private const double NoiseDeviations = 4;
    private const double UnknownThrustShare = 0.3;
    private const double ShareOfZone = 0.01;

    // Beside a goal the margin shrinks, so that the goal can be reached, but only so far.
    private const double ShareOfGoalClearance = 0.7;
    private const double LeastShare = 0.3;

    /// <param name="goalClearanceM">How near the body or edge a goal lies.</param>
    public static double MarginM(Configuration configuration, double keepOutM, double goalClearanceM)
    {
        var errorM = FloorM + NoiseDeviations * configuration.PositionNoiseM
            + UnknownThrustShare * configuration.MaxAccelerationMPerS2 / Math.Pow(configuration.BarrierPerS, 2);
        return Math.Min(Math.Clamp(ShareOfGoalClearance * goalClearanceM, LeastShare * errorM, errorM + ShareOfZone * keepOutM), Core.Limits.PositionM);
    }
}
