using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Flights.Runs;

/// <summary>Reports the fraction of a flight that has been flown.</summary>
internal sealed class FlightProgress(double durationS, Action<double> report) : IFlightObserver
{
    public void Sampled(in Sample sample) => report(sample.State.TimeS / durationS);
}
