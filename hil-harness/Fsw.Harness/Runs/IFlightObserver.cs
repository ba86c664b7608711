using Fsw.Core.Link;
using Fsw.Harness.FlightCode;
using Fsw.Harness.Formations;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Runs;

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

/// <summary>One vehicle at one cycle.</summary>
/// <param name="Delivery">From this cycle to the next.</param>
/// <param name="ClearanceM">To the nearest obstacle or vehicle; infinite if there is none.</param>
internal readonly record struct Sample(int Vehicle, TrueState State, Delivery Delivery, Telemetry Telemetry, Scenarios.Waypoint Goal, double ClearanceM)
{
    /// <summary>Where there is no truth: the newest pose, if one came in this cycle.</summary>
    public TrueState? Pose { get; init; }

    /// <summary>Null unless the law is a formation law.</summary>
    public FormationFlight? Formation { get; init; }

    public double ErrorM => (State.PositionM - Goal.PositionM).Length;

    public double HeadingErrorRad => Math.Abs(Math.IEEERemainder(State.HeadingRad - Goal.HeadingRad, Math.Tau));
}
