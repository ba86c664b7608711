using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Hazards;

/// <summary>One jet fails in flight, for good.</summary>
internal sealed class JetHazard(SeededRandom random, Func<int, JetFault> faultOf) : Hazard(random)
{
    public override Scenario? Complete(Scenario scenario, IReadOnlyList<Start> starts)
    {
        var index = Random.Below(scenario.Vehicles.Count);
        var victim = scenario.Vehicles[index];
        var fault = faultOf(Random.Below(((VehicleModel)victim.Craft).Jets.Count));
        var lamed = victim with { Faults = [.. victim.Faults, fault] };
        return TrueAuthority.IsTooWeak(lamed, TrueAuthority.Of(scenario, lamed).WeakestMPerS2(victim.StartM)) ? null
            : WithFaults(scenario, index, fault with { StartS = FaultTimeS(scenario, starts) });
    }
}
