using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Plant;

/// <summary>One vehicle's true motion. Time starts at zero.</summary>
internal interface IPlant
{
    TrueState State { get; }

    /// <summary>True on the table: the vehicle has a heading, and Z stays zero.</summary>
    bool IsPlanar { get; }

    /// <summary>Scales all thrust from the next period on: 1 at full pressure.</summary>
    double SupplyFactor { get; set; }

    /// <summary>Adds to the present state, at once. In orbit the turns are ignored.</summary>
    void Displace(Vec3 offsetM, Vec3 velocityMPerS, double turnRad, double turnRateRadPerS);

    /// <summary>Takes this cycle's command and advances by one control period.</summary>
    Delivery Advance(in Actuation command);

    /// <summary>
    /// The state at a time up to <c>Scenario.LongestLatencyS</c> and two periods ago. Before time zero the
    /// vehicle moves at its start velocity.
    /// </summary>
    TrueState StateAt(double timeS);
}

/// <summary>
/// What the flight computer asks for: on-times on the table, an acceleration in orbit. When
/// <paramref name="Enabled"/> is false the master enable line cuts every valve at once.
/// </summary>
internal readonly record struct Actuation(bool Enabled, int[] ValveOnTimeUs, Vec3 AccelerationMPerS2);
