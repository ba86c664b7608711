using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>Watches a flight as it happens. Vehicles are numbered as in the scenario, and that number is their id on the link.</summary>
internal interface IFlightObserver
{
    void Booted(int vehicle, int bootId)
    {
    }

    /// <summary>After every cycle of a flight computer, from its boot on. The arguments hold only during the call.</summary>
    void Stepped(int vehicle, uint nowUs, ReadOnlySpan<byte[]> frames, IFlightCode code)
    {
    }

    /// <summary>For every vehicle in turn, at each cycle from time zero to the end. The telemetry holds only during the call.</summary>
    void Sampled(in Sample sample)
    {
    }
}
