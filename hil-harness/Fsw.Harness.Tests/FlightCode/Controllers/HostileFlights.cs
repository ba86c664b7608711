using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.FlightCode.Controllers;

/// <summary>The cases of an ordinary campaign, each flown for the scenario's whole duration under one of the attacks in turn.</summary>
internal sealed class HostileFlights
{
    private readonly Campaign _campaign;

    public HostileFlights(string scenario, int seed)
    {
        var source = ScenarioFile.Find(scenario);
        _campaign = new(source, ScenarioFile.Load(source) with { Seed = seed });
    }

    public static Attack AttackOf(int index) => (Attack)(index % Enum.GetValues<Attack>().Length);

    public Scenario CaseAt(int index) => _campaign.CaseAt(index).Scenario with { DurationS = _campaign.Scenario.DurationS, EndAfterHoldS = null };

    public FlightResult Fly(int index, params IFlightObserver[] observers)
    {
        var flown = CaseAt(index);
        return Simulation.Fly(flown, new HostileController(AttackOf(index), flown.Seed), observers);
    }
}
