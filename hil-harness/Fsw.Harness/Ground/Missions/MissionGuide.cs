using Fsw.Core;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Missions;

/// <summary>Gives each vehicle's link the goal, heading and opening that its mission asks for in a cycle. All of them go up as references.</summary>
internal sealed class MissionGuide(Scenario scenario, IReadOnlyList<VehicleLink> links)
{
    // The verdict is on the truth, so an estimate must be well inside the tolerance.
    private const double ShareOfTolerance = 0.7;

    private readonly WaypointSequence?[] _sequences =
        [.. scenario.Vehicles.Select(vehicle => vehicle.IsSequenced ? new WaypointSequence(vehicle, ShareOfTolerance * scenario.ToleranceM, ShareOfTolerance * scenario.HeadingToleranceRad) : null)];

    private readonly DockingGuide[] _dockings = [.. Corridor.In(scenario).Select(corridor => new DockingGuide(corridor, links))];

    public IReadOnlyList<DockingGuide> Dockings => _dockings;

    /// <summary>Null for a vehicle that follows its waypoints by its own clock.</summary>
    public WaypointSequence? SequenceOf(int vehicle) => _sequences[vehicle];

    public void Update(long nowUs)
    {
        foreach (var (index, link) in links.Index())
        {
            var vehicle = link.Plan.Vehicle;
            if (_sequences[index] is { } sequence)
            {
                if (link.Telemetry.Mode == Mode.Flying && link.StateAt(nowUs) is { } state)
                    sequence.Update(link.MissionS(nowUs), state.PositionM, state.HeadingRad, vehicle.PointAt is null ? null : link.Attitude?.HeadingRad);
                link.MissionGoal = sequence.Current;
            }

            if (vehicle.PointAt is { } target)
                link.Attitude = Pointing.Of(link, target.Vehicle is { } other ? links[other] : null, target.PositionM, nowUs) ?? link.Attitude;
            else if (vehicle.SpinRadPerS != 0)
                link.Attitude = new(vehicle.SpunRad(link.MissionS(nowUs)), link.IsArmed ? vehicle.SpinRadPerS : 0);
        }

        foreach (var docking in _dockings)
            docking.Update(nowUs, isDue: _sequences[docking.Corridor.Chaser]!.IsOnLast);
    }
}
