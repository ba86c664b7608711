using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

internal static class StartState
{
    /// <summary>The state at or before time zero, on a straight line through the start.</summary>
    public static TrueState ApproachAt(this Vehicle vehicle, double timeS) =>
        new(timeS, vehicle.StartM + vehicle.StartVelocityMPerS * timeS, vehicle.StartVelocityMPerS, vehicle.StartHeadingRad + vehicle.StartTurnRadPerS * timeS, vehicle.StartTurnRadPerS);
}
