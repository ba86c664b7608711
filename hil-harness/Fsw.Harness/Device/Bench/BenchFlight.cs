using Fsw.Harness.Device.Nano;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Device.Bench;

/// <param name="Checksum">Of the cycle's telemetry.</param>
internal sealed record RecordedCycle(string Vehicle, int Number, uint NowUs, byte[][] Frames, bool Flying, int Checksum);

/// <summary>What one flight computer was given, from its boot on.</summary>
internal sealed record BenchFlight(string Vehicle, byte VehicleId, int BootId)
{
    public List<RecordedCycle> Cycles { get; init; } = [];

    public bool Flew => Cycles.Exists(cycle => cycle.Flying);

    /// <summary>Flies a scenario until it ends or the flying cycles of all its vehicles come to a limit.</summary>
    /// <exception cref="InputException">A vehicle never flew.</exception>
    public static (IReadOnlyList<BenchFlight> Flights, FlightResult Result) Of(Scenario scenario, int maxCycles, params IFlightObserver[] observers)
    {
        var (flights, result) = Record(scenario, maxCycles, controller: null, observers, CancellationToken.None);
        return flights.FirstOrDefault(flight => !flight.Flew) is { } idle
            ? throw new InputException($"{idle.Vehicle} was never armed, so it has no flying cycle to measure. See `fsw run`.")
            : (flights, result);
    }

    /// <summary>As <see cref="Of"/>, but a vehicle need not fly.</summary>
    public static (IReadOnlyList<BenchFlight> Flights, FlightResult Result) Record(Scenario scenario, int maxCycles, IUserController? controller, IFlightObserver[] observers, CancellationToken stop)
    {
        using var full = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var recorder = new CycleRecorder(scenario, maxCycles, full);
        var result = Simulation.Fly(scenario with { Arithmetic = Arithmetic.SinglePrecision }, controller, [recorder, .. observers], full.Token);
        return (recorder.Flights, result);
    }

    /// <param name="checksums">Of the telemetry that the interpreter gave in each of these flights' cycles. Their signs do not count.</param>
    /// <exception cref="InputException">It did not fly as the desktop did.</exception>
    public static void RequireSameTelemetry(IEnumerable<BenchFlight> flights, IReadOnlyList<int> checksums)
    {
        if (flights.SelectMany(flight => flight.Cycles).Where((cycle, row) => row >= checksums.Count || ((checksums[row] ^ cycle.Checksum) & int.MaxValue) != 0).FirstOrDefault() is { } stray)
            throw new InputException($"{stray.Vehicle}, cycle {stray.Number}: nanoCLR's telemetry differs from the desktop's, so the flight cannot be timed. See `fsw replay --on nanoclr`.");
    }

    public void WriteTo(Tape tape)
    {
        tape.Boot(VehicleId, BootId);
        foreach (var cycle in Cycles)
            tape.Add(cycle.NowUs, cycle.Frames);
    }

    private sealed class CycleRecorder(Scenario scenario, int maxCycles, CancellationTokenSource full) : IFlightObserver
    {
        private int _cycles;

        public List<BenchFlight> Flights { get; } = [];

        public void Booted(int vehicle, int bootId) => Flights.Add(new(scenario.Vehicles[vehicle].Name, (byte)vehicle, bootId));

        public void Stepped(int vehicle, uint nowUs, ReadOnlySpan<byte[]> frames, IFlightCode code)
        {
            var flight = Flights[vehicle];
            flight.Cycles.Add(new(flight.Vehicle, flight.Cycles.Count, nowUs, frames.ToArray(), code.Enabled, BitConverter.ToInt32(code.Telemetry.AsSpan(^4))));
            if (code.Enabled && ++_cycles >= maxCycles)
                full.Cancel();
        }
    }
}
