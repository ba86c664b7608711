using Fsw.Harness.Formations;
using Fsw.Harness.Plant;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>What the ground does in every kind of flight: it passes on poses, tells each vehicle of the others, sends paths and plans detours. It does no I/O.</summary>
internal sealed class GroundStation
{
    private readonly NeighbourRelay? _relay;
    private readonly DetourPlanner? _detours;

    /// <param name="addressOf">A vehicle's id in its frames. Default: its place in the scenario.</param>
    /// <param name="zeroUs">The flight's time zero on the ground's clock, once that is known. Default: zero.</param>
    /// <param name="bodies">The simulated vehicles, if that is what they are.</param>
    /// <exception cref="InputException">As <see cref="FlightPlan.For(Scenario)"/>, or the law cannot fly real vehicles.</exception>
    public GroundStation(Scenario scenario, ushort session, Func<Vehicle, byte>? addressOf = null, Func<long?>? zeroUs = null, IReadOnlyList<SimulatedVehicle>? bodies = null)
    {
        Links = [.. FlightPlan.For(scenario).Select((plan, vehicle) => new VehicleLink(addressOf?.Invoke(plan.Vehicle) ?? (byte)vehicle, session, plan))];
        _relay = scenario.Formation is { RelaysNeighbours: false } ? null : new(Links);
        _detours = scenario.Safety && scenario.Formation is null ? new(scenario, Links) : null;
        if (scenario.Formation is { NeedsTruth: true } && bodies is null)
            throw new InputException($"The law {LawNames.Of(scenario.Law)} needs simulated sensors. Fly it with `fsw run` or `fsw hil`.");
        Formation = scenario.Formation?.Begin(new(scenario, Links, zeroUs ?? (() => 0), bodies));
        SendsPoses = scenario.Formation?.SendsPoses ?? true;
    }

    public IReadOnlyList<VehicleLink> Links { get; }

    public FormationFlight? Formation { get; }

    public bool SendsPoses { get; }

    /// <summary>Adds what a vehicle is due in a cycle, besides its poses and orders.</summary>
    public void AddFrames(int vehicle, long cycle, long nowUs, List<byte[]> frames)
    {
        Formation?.AddFrames(vehicle, cycle, nowUs, frames);
        _relay?.AddFrames(vehicle, cycle, nowUs, frames);
        if ((Links[vehicle].PathReference(nowUs) ?? _detours?.Update(vehicle, nowUs)) is { } frame)
            frames.Add(frame);
    }
}
