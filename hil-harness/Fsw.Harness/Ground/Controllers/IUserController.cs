using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Controllers;

/// <summary>A lab's own controller, for one flight. No call throws for anything that the controller does: its <see cref="Record"/> has a failure from then on.</summary>
internal interface IUserController
{
    ControllerRecord Record { get; }

    /// <summary>Once, before the first step.</summary>
    void Start(Scenario scenario, IReadOnlyList<FlightPlan> plans);

    /// <summary>Sends a step, and does not wait. The step holds only during the call.</summary>
    void Ask(ControllerStep step);

    /// <summary>
    /// The answer to the last step: for each of the scenario's vehicles its command, or null if it was left out.
    /// In lockstep it waits. Null if the controller has failed or, in real time, has not answered yet.
    /// </summary>
    IReadOnlyList<VehicleCommand?>? Collect();
}

/// <summary>What the vehicles believe, carried on to the time of the cycle that will fly the answer.</summary>
/// <param name="TimeS">Since the flight's time zero.</param>
/// <param name="Vehicles">In the scenario's order.</param>
/// <param name="Obstacles">The scenario's, and then a tracked target if there is one.</param>
internal sealed record ControllerStep(double TimeS, IReadOnlyList<VehicleView> Vehicles, IReadOnlyList<Obstacle> Obstacles);

/// <param name="DisturbanceMPerS2">The acceleration that the vehicle's observer cannot explain, such as a tilt's.</param>
/// <param name="IsFlying">False while it is disarmed, holds or brakes, when a command does nothing.</param>
/// <param name="WasOverruled">The safety filter changed its last command.</param>
internal readonly record struct VehicleView(
    Vec3 PositionM, Vec3 VelocityMPerS, double HeadingRad, double TurnRateRadPerS, Vec3 GoalM, double GoalHeadingRad, Vec3 DisturbanceMPerS2, bool IsFlying, bool WasOverruled)
{
    /// <summary>Along a path, to a port, or beside a tracked target.</summary>
    public Vec3 GoalVelocityMPerS { get; init; }
}
