namespace Fsw.Harness.Model.Samples;

/// <summary>A chaser as its target's port sees it.</summary>
/// <param name="GapM">Between the circles. Negative if they overlap.</param>
/// <param name="AsideM">Of the chaser's centre from the port's axis.</param>
/// <param name="MissM">Along the target's circle, from the port to where they would touch.</param>
/// <param name="AngleRad">Of the chaser's x axis from the port's axis. Zero in orbit.</param>
/// <param name="VelocityMPerS">In the target's turning frame.</param>
internal readonly record struct PortView(double GapM, double AsideM, double MissM, double AngleRad, Vec3 VelocityMPerS, double ClosingMPerS, bool IsInCorridor);
