using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>Keeps a docking pair from passing through each other. The touch has no bounce, no friction and no latch.</summary>
internal sealed class DockingContact(Scenario scenario, IReadOnlyList<SimulatedVehicle> bodies)
{
    private readonly Corridor[] _pairs = [.. Corridor.In(scenario)];

    /// <summary>Call it before each period, once the states have been scored: the verdict must see a touch as it came.</summary>
    public void Apply()
    {
        foreach (var pair in _pairs)
        {
            var (chaser, target) = (bodies[pair.Chaser].Plant, bodies[pair.Target].Plant);
            var apartM = chaser.State.PositionM - target.State.PositionM;
            if (apartM.Length >= pair.KeepOutM)
                continue;

            var outM = apartM.Direction * (pair.KeepOutM - apartM.Length);
            var outMPerS = apartM.Direction * Math.Max((target.State.VelocityMPerS - chaser.State.VelocityMPerS).Dot(apartM.Direction), 0);
            var chaserShare = MassOf(pair.Target) / (MassOf(pair.Chaser) + MassOf(pair.Target));
            chaser.Displace(outM * chaserShare, outMPerS * chaserShare, 0, 0);
            target.Displace(outM * (chaserShare - 1), outMPerS * (chaserShare - 1), 0, 0);
        }
    }

    /// <summary>Craft in orbit are described by their acceleration, and are taken to be equally heavy.</summary>
    private double MassOf(int index) => ((scenario.Vehicles[index].Craft as VehicleModel)?.MassKg ?? 1) * (1 + scenario.Vehicles[index].Errors.Mass);
}
