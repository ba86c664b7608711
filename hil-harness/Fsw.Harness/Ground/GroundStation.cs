namespace Fsw.Harness.Ground;

/// <summary>What the ground does in every kind of flight: it passes on poses and tells each vehicle of the others. It does no I/O.</summary>
internal sealed class GroundStation
{
    private readonly NeighbourRelay _relay;

    public GroundStation(IEnumerable<FlightPlan> plans, ushort session)
    {
        Links = [.. plans.Select((plan, vehicle) => new VehicleLink((byte)vehicle, session, plan))];
        _relay = new(Links);
    }

    public IReadOnlyList<VehicleLink> Links { get; }

    /// <summary>Adds what a vehicle is due in a cycle, besides its poses and orders.</summary>
    public void AddFrames(int vehicle, long cycle, long nowUs, List<byte[]> frames) => _relay.AddFrames(vehicle, cycle, nowUs, frames);
}
