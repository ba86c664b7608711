using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Hazards;

/// <summary>Every vehicle's markers are a little off from where its file has them, on top of the scenario's own errors.</summary>
/// <param name="offsetM">The longest offset. The defaults are more than the frame check lets through.</param>
internal sealed class MarkerHazard(SeededRandom random, double offsetM = 0.004, double turnRad = Math.PI / 12) : Hazard(random)
{
    public override Scenario Place(Scenario scenario)
    {
        ModelErrors Drawn(ModelErrors own) => own with
        {
            MarkerOffsetM = (own.MarkerOffsetM + Random.Uniform(0, offsetM) * Random.Direction(planar: true)).Rounded(6).Within(ScenarioLimits.MarkerErrorM),
            MarkerTurnRad = own.MarkerTurnRad + Random.Within(turnRad),
        };
        return scenario with { Vehicles = [.. scenario.Vehicles.Select(vehicle => vehicle with { Errors = Drawn(vehicle.Errors) })] };
    }
}
