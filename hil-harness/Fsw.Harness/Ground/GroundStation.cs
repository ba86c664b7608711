using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>What the ground does in every kind of flight: it passes on poses, tells each vehicle of the others, sends paths and plans detours. It does no I/O.</summary>
internal sealed class GroundStation
{
    private readonly NeighbourRelay _relay;
    private readonly DetourPlanner? _detours;

    /// <param name="addressOf">A vehicle's id in its frames. Default: its place in the scenario.</param>
    public GroundStation(Scenario scenario, ushort session, Func<Vehicle, byte>? addressOf = null)
    {
        Links = [.. FlightPlan.For(scenario).Select((plan, vehicle) => new VehicleLink(addressOf?.Invoke(plan.Vehicle) ?? (byte)vehicle, session, plan))];
        _relay = new(Links);
        _detours = scenario.Safety ? new(scenario, Links) : null;
    }

    public IReadOnlyList<VehicleLink> Links { get; }

    /// <summary>Adds what a vehicle is due in a cycle, besides its poses and orders.</summary>
    public void AddFrames(int vehicle, long cycle, long nowUs, List<byte[]> frames)
    {
        _relay.AddFrames(vehicle, cycle, nowUs, frames);
        if ((Links[vehicle].PathReference(nowUs) ?? _detours?.Update(vehicle, nowUs)) is { } frame)
            frames.Add(frame);
    }
}
