namespace Fsw.Harness.Flights.Campaigns.Truth;

/// <summary>What a start velocity points at.</summary>
internal enum Aim
{
    Anywhere,
    Obstacle,
    Vehicle,
    Edge,
}

/// <summary>A vehicle's start velocity, and where and when its <see cref="TrueStop"/> ends.</summary>
/// <param name="Aim">Null if the vehicle keeps the scenario's own velocity.</param>
internal sealed record Start(Vec3 VelocityMPerS, Aim? Aim, Vec3 StopM, double StopS);
