namespace Fsw.Harness.Ground;

/// <summary>The heading that a mission asks for now. It stands in place of any goal's.</summary>
internal readonly record struct Facing(double HeadingRad, double TurnRadPerS);

/// <summary>Asks a vehicle's safety filter to let it touch a neighbour.</summary>
/// <param name="Body">The neighbour's place among the vehicle's bodies.</param>
/// <param name="Axis">Of the corridor, from the neighbour towards the vehicle.</param>
internal readonly record struct Opening(int Body, Vec3 Axis, double HalfWidthM, double SpeedMPerS);
