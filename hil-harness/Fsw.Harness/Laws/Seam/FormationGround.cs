using Fsw.Harness.Ground;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Laws.Seam;

/// <summary>All that a formation's flight may know. Times in microseconds are on the ground's clock.</summary>
/// <param name="Links">Each vehicle's telemetry and whereabouts, and the making of its frames.</param>
/// <param name="ZeroUs">The flight's time zero, once that is known.</param>
/// <param name="Bodies">The simulated vehicles. Null on a real table.</param>
internal sealed record FormationGround(Scenario Scenario, IReadOnlyList<VehicleLink> Links, Func<long?> ZeroUs, IReadOnlyList<SimulatedVehicle>? Bodies)
{
    /// <summary>A formation's noise draws from this stream of <see cref="SeededRandom"/> and those just above it.</summary>
    public const int RandomStream = 1 << 18;

    /// <summary>Negative while the vehicles settle, and null until time zero is known.</summary>
    public double? FlightS(long nowUs) => (nowUs - ZeroUs()) / 1e6;

    /// <summary>For a formation that <see cref="Formation.NeedsTruth"/>: a vehicle's state now, or up to two periods ago.</summary>
    public TrueState TruthAt(int vehicle, double flightS) => Bodies![vehicle].Plant.StateAt(flightS);
}
