using Fsw.Core.Setup;

namespace Fsw.Harness.Ground;

/// <summary>Notices when a distance that should shrink has not done so for a while.</summary>
internal sealed class StallWatch(Configuration configuration)
{
    private const double ShareOfCruise = 0.15;
    private const double ShareOfDistance = 0.15;

    private double _bestM = double.PositiveInfinity;
    private long _sinceUs;

    /// <summary>Long enough to stop and get going again.</summary>
    public double PatienceS { get; } = 4 / configuration.BarrierPerS + 2 * configuration.Gains.MaxSpeedMPerS / configuration.MaxAccelerationMPerS2;

    /// <param name="extraS">More time than usual to allow.</param>
    public void Restart(long nowUs, double extraS = 0) => (_bestM, _sinceUs) = (double.PositiveInfinity, nowUs + (long)(extraS * 1e6));

    public bool IsStalled(long nowUs, double distanceM, double patiences = 1)
    {
        if (_bestM - distanceM > Math.Min(ShareOfCruise * configuration.Gains.MaxSpeedMPerS * PatienceS, ShareOfDistance * distanceM))
            (_bestM, _sinceUs) = (distanceM, Math.Max(nowUs, _sinceUs));
        return nowUs - _sinceUs > patiences * PatienceS * 1e6;
    }
}
