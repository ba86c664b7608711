using Fsw.Harness.Flights.Results;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Station;

/// <summary>Code is compiled when it is first used, which would stop a live flight's thread for long enough to leave a gap in the poses. So it is used once beforehand.</summary>
internal static class WarmUp
{
    /// <summary>Simulates the flight up to its first sample, and rehearses the frame check if there will be one.</summary>
    public static void For(Scenario scenario, ILiveWorld world)
    {
        Simulation.Fly(scenario with { Kind = FlightKind.Run, Plan = Planning.Never }, [new DiscardedRows(scenario)], new(canceled: true));
        if (world.Arming is not null)
            FrameCheck.Rehearse(scenario);
    }

    private sealed class DiscardedRows(Scenario scenario) : IFlightObserver
    {
        public void Sampled(in Sample sample)
        {
            using var table = FlightRecorder.TableFor(scenario, sample, Stream.Null);
            table.Add(sample);
        }
    }
}
