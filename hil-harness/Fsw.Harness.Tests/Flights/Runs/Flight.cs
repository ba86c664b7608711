using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Flights.Runs;

/// <summary>A simulated flight with its true states kept, so that tests need not trust the scoring.</summary>
internal sealed class Flight : IFlightObserver
{
    public Flight(Scenario scenario)
    {
        Scenario = scenario;
        Result = Simulation.Fly(scenario, [this]);
    }

    public Scenario Scenario { get; }

    public FlightResult Result { get; }

    public List<Sample> Samples { get; } = [];

    public static Flight Of(string toml) => new(ScenarioFile.Parse(toml));

    public static IEnumerable<Flight> OverTwentySeeds(string builtIn) =>
        Enumerable.Range(1, 20).Select(seed => new Flight(ScenarioFile.Load(builtIn) with { Seed = seed }));

    public void Sampled(in Sample sample) => Samples.Add(sample);

    public IEnumerable<Sample> From(double timeS) => Samples.Where(sample => sample.State.TimeS >= timeS);

    public double WorstErrorFrom(double timeS) => From(timeS).Max(sample => sample.ErrorM);
}
