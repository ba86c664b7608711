namespace Fsw.Harness.Model.Scenarios;

/// <summary>What a vehicle's x axis faces.</summary>
/// <param name="Vehicle">Its place in the scenario. Null for a fixed place.</param>
internal sealed record PointingTarget(int? Vehicle, Vec3 PositionM);

/// <summary>The dock table of a chaser.</summary>
/// <param name="With">The target's place in the scenario.</param>
/// <param name="Axis">From the target's centre through its port: a unit vector in the target's frame, which in orbit is the world's.</param>
/// <param name="SpeedMPerS">The fastest touch that is a capture.</param>
internal sealed record Dock(int With, Vec3 Axis, double SpeedMPerS);
