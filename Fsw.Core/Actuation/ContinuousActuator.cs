using Fsw.Core.Link;
using Fsw.Core.Numerics;

namespace Fsw.Core.Actuation;

/// <summary>Throttled thrust with a limit on each axis, as in orbit.</summary>
internal sealed class ContinuousActuator : Actuator
{
    private readonly int[] counts;

    public ContinuousActuator(Real maxAccelerationMPerS2, int[] counts)
    {
        AvailableMPerS2 = maxAccelerationMPerS2;
        this.counts = counts;
    }

    public override bool Limit(Vector requestMPerS2) => requestMPerS2.LimitComponents(AvailableMPerS2);

    public override bool Apply(Vector requestMPerS2, Real turnRadPerS2)
    {
        Vector achieved = AchievedMPerS2;
        achieved.Set(requestMPerS2);
        bool limited = Limit(achieved);
        FiredMPerS2.Set(achieved);
        counts[0] = (int)(achieved.X * Frame.PerMetrePerS2);
        counts[1] = (int)(achieved.Y * Frame.PerMetrePerS2);
        counts[2] = (int)(achieved.Z * Frame.PerMetrePerS2);
        return limited;
    }
}
