using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Hazards;

/// <summary>One vehicle's poses jump, turn, freeze or scatter for a while.</summary>
internal sealed class FalsePoseHazard(SeededRandom random) : Hazard(random)
{
    public override Scenario? Complete(Scenario scenario, IReadOnlyList<Start> starts)
    {
        Fault fault = Random.Below(4) switch
        {
            0 => new Jump((Between(0.05, 2) * Random.Direction(planar: true)).Rounded(4), 0),
            1 => new Jump(Vec3.Zero, double.DegreesToRadians(Math.CopySign(Between(10, 180), Random.Within(1)))),
            2 => new Freeze(),
            _ => new Outliers(Between(0.1, 1), Between(0.01, 0.2)),
        };
        var startS = FaultTimeS(scenario, starts);
        return WithFaults(scenario, Random.Below(scenario.Vehicles.Count), fault with { StartS = startS, EndS = startS + Between(1, 20) });
    }
}
