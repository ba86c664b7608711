using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Device.Bench.Counting;

/// <summary>How much of its period a scenario's worst cycle may take on a board, at the slowest estimate of an ESP32.</summary>
/// <param name="Flight">The one of the <see cref="FaultFlights"/> that has that cycle.</param>
internal sealed record BoardLoad(string Vehicle, string Flight, int FlightCodeUnits, double PeriodS)
{
    public const int UnitUs = 18;

    /// <summary>The mean that docs/firmware.md gives for the datagram link.</summary>
    public const int LoopAndLinkUnits = 1250;

    public double CycleS => (FlightCodeUnits + LoopAndLinkUnits) * UnitUs / 1e6;

    public double Share => CycleS / PeriodS;

    public string Sentence =>
        $"On a board, a cycle may take {Math.Ceiling(100 * Share)} % of the period: {FlightCodeUnits} units for the flight code ({Vehicle}, {Flight}) and {LoopAndLinkUnits} for the loop and link, at {UnitUs} us each.";

    public IEnumerable<string> Warnings => Share <= 1 ? [] :
    [
        $"On a slow board the worst cycle of '{Vehicle}' ({Flight}) may take {Math.Ceiling(1e3 * CycleS)} ms, which does not fit the period of {1e3 * PeriodS:0.###} ms. "
            + $"It fits at {Math.Floor(10 / CycleS) / 10} Hz or less. A simulation is not affected.",
    ];

    /// <summary>Null if the scenario is not flown in real time, or no vehicle is ever armed.</summary>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public static BoardLoad? Of(Scenario scenario, CancellationToken stop = default) =>
        scenario.World.ScaledAt is null && CountedFlight.Of(FaultFlights.Of(scenario), stop).MaxBy(each => each.Il.Worst) is { } worst
            ? new(worst.Vehicle.Vehicle, worst.Flight.Name, (int)Math.Round(worst.Il.Worst), scenario.PeriodS)
            : null;
}
