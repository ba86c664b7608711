using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Hazards;

/// <summary>The tracker loses one vehicle, or in a quarter of the cases all of them.</summary>
internal sealed class OutageHazard(SeededRandom random) : Hazard(random)
{
    public override Scenario? Complete(Scenario scenario, IReadOnlyList<Start> starts)
    {
        var (startS, victim, hidesAll) = (FaultTimeS(scenario, starts), Random.Below(scenario.Vehicles.Count), Random.Below(4) == 0);
        var dropout = new Dropout { StartS = startS, EndS = startS + Between(1, 20) };
        return Enumerable.Range(0, scenario.Vehicles.Count).Where(vehicle => hidesAll || vehicle == victim).Aggregate(scenario, (each, vehicle) => WithFaults(each, vehicle, dropout));
    }
}
