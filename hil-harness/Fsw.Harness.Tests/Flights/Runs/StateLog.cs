using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Tests.Flights.Runs;

/// <summary>One vehicle's true states.</summary>
internal sealed class StateLog(int vehicle = 0) : List<TrueState>, IFlightObserver
{
    public void Sampled(in Sample sample)
    {
        if (sample.Vehicle == vehicle)
            Add(sample.State);
    }
}
