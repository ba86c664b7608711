namespace Fsw.Harness.Device.Bench.Counting;

/// <summary>What a flight costs the vehicle that has its worst cycle.</summary>
/// <param name="Il">By the IL that the desktop executes, at the interpreter's prices.</param>
internal sealed record CountedFlight(CostFlight Flight, BenchFlight Vehicle, Cost Il)
{
    /// <summary>By the machine instructions that the interpreter executes, if they were counted.</summary>
    public Cost? Instructions { get; init; }

    /// <summary>By the interpreter's clock, if they could not be.</summary>
    public Cost? Timed { get; init; }

    /// <summary>The better of the counts. The clock gives other units, so no budget is judged by it.</summary>
    public Cost Counted => Instructions ?? Il;

    /// <summary>Leaves out a flight in which no vehicle was armed.</summary>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public static CountedFlight[] Of(IEnumerable<CostFlight> flights, CancellationToken stop = default) =>
        [.. flights.Select(flight => Of(flight, stop)).OfType<CountedFlight>()];

    private static CountedFlight? Of(CostFlight flight, CancellationToken stop)
    {
        var vehicles = flight.Record(stop);
        stop.ThrowIfCancellationRequested();
        return vehicles.Select(vehicle => new CountedFlight(flight, vehicle, Cost.Of(vehicle.Cycles, CountedCore.Shared.Count(vehicle).ElementAt))).MaxBy(each => each.Il.Worst);
    }
}
