using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Cases;

/// <summary>Draws how far each vehicle's markers are from where its file has them, on top of the scenario's own errors.</summary>
internal static class MarkerDraw
{
    public static Scenario Of(Scenario scenario, SeededRandom random)
    {
        var spread = scenario.Dispersions;
        if (spread is { MarkerOffsetM: 0, MarkerTurnRad: 0 })
            return scenario;

        ModelErrors Drawn(ModelErrors own) => own with
        {
            MarkerOffsetM = (own.MarkerOffsetM + random.Uniform(0, spread.MarkerOffsetM) * random.Direction(planar: true)).Rounded(6).Within(ScenarioLimits.MarkerErrorM),
            MarkerTurnRad = own.MarkerTurnRad + random.Within(spread.MarkerTurnRad),
        };
        return scenario with { Vehicles = [.. scenario.Vehicles.Select(vehicle => vehicle with { Errors = Drawn(vehicle.Errors) })] };
    }
}
