using Fsw.Harness.Device.Nano;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Device.Bench;

/// <param name="Checksum">Of the cycle's telemetry.</param>
internal sealed record RecordedCycle(string Vehicle, int Number, uint NowUs, byte[][] Frames, bool Flying, int Checksum);

/// <summary>What one flight computer was given, from its boot on.</summary>
internal sealed record BenchFlight(string Vehicle, byte VehicleId, int BootId)
{
    public List<RecordedCycle> Cycles { get; init; } = [];

    /// <summary>Flies a scenario until it ends or the flying cycles of all its vehicles come to a limit.</summary>
    /// <exception cref="InputException">A vehicle never flew.</exception>
    public static (IReadOnlyList<BenchFlight> Flights, FlightResult Result) Of(Scenario scenario, int maxCycles, params IFlightObserver[] observers)
    {
        using var full = new CancellationTokenSource();
        var recorder = new CycleRecorder(scenario, maxCycles, full);
        var result = Simulation.Fly(scenario with { Arithmetic = Arithmetic.SinglePrecision }, [recorder, .. observers], full.Token);
        return recorder.Flights.Find(flight => !flight.Cycles.Exists(cycle => cycle.Flying)) is { } idle
            ? throw new InputException($"{idle.Vehicle} was never armed, so it has no flying cycle to measure. See `fsw run`.")
            : (recorder.Flights, result);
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
