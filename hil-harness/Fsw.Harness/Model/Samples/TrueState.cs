namespace Fsw.Harness.Model.Samples;

/// <summary>The heading is continuous, not wrapped.</summary>
internal readonly record struct TrueState(double TimeS, Vec3 PositionM, Vec3 VelocityMPerS, double HeadingRad, double TurnRateRadPerS);

/// <summary>What the thrusters did over one period: the mean acceleration in the world frame, and the summed open time.</summary>
internal readonly record struct Delivery(Vec3 MeanAccelerationMPerS2, double ValveSeconds);
