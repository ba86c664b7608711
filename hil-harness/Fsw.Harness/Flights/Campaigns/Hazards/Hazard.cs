using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Hazards;

/// <summary>
/// One kind of trouble that a campaign can add to a case. One instance makes one draw, in up to two steps.
/// A step gives null if a physical test leaves the draw out. No test runs the controller, and docs/campaigns.md states each.
/// </summary>
internal abstract class Hazard(SeededRandom random)
{
    /// <summary>A vehicle that must start at rest.</summary>
    public int? Resting { get; protected set; }

    protected SeededRandom Random => random;

    /// <summary>Once the geometry is drawn, and before the start velocities are.</summary>
    public virtual Scenario? Place(Scenario scenario) => scenario;

    /// <summary>Once the start velocities are drawn.</summary>
    public virtual Scenario? Complete(Scenario scenario, IReadOnlyList<Start> starts) => scenario;

    protected static Scenario WithVehicle(Scenario scenario, int index, Func<Vehicle, Vehicle> change) =>
        scenario with { Vehicles = [.. scenario.Vehicles.Select((vehicle, each) => each == index ? change(vehicle) : vehicle)] };

    protected static Scenario WithFaults(Scenario scenario, int index, params Fault[] faults) =>
        WithVehicle(scenario, index, vehicle => vehicle with { Faults = [.. vehicle.Faults, .. faults] });

    /// <summary>Rounded, so that a case's file is easy to read.</summary>
    protected double Between(double low, double high) => Math.Round(random.Uniform(low, high), 4);

    /// <summary>The starts are sized for sound vehicles, so a fault comes once they have all stopped: on the way or at the goal.</summary>
    protected double FaultTimeS(Scenario scenario, IReadOnlyList<Start> starts)
    {
        var (stopS, spanS) = (starts.Max(start => start.StopS), Math.Max(scenario.World is TableWorld ? 90 : 1000, LastLegS(scenario)));

        // A formation's case is not lengthened, and a fault that came after its end would count as survived.
        var latestS = scenario.Formation is null ? double.PositiveInfinity : scenario.DurationS / 2;
        return Math.Round(Math.Min(stopS, latestS) + random.Uniform(0, Math.Clamp(latestS - stopS, 0, spanS)), 1);
    }

    /// <summary>A vehicle's last goal, or half the time a point on its straight way there.</summary>
    protected Vec3 PlaceInTheWayOf(Vehicle vehicle) =>
        vehicle.Waypoints[^1].PositionM is var goalM && random.Below(2) == 0 ? goalM : goalM + (vehicle.StartM - goalM) * random.Uniform();

    /// <summary>About when a mission's last leg begins, so that faults meet all of a long one.</summary>
    private static double LastLegS(Scenario scenario) => scenario.Dispersions.KeepsMission ? scenario.Vehicles.Max(vehicle => vehicle.Waypoints[^1].TimeS) : 0;
}
