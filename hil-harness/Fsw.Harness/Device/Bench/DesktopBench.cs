using System.Diagnostics;
using System.Runtime;
using Fsw.Core;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Device.Bench;

/// <param name="SamplesNs">Each sample's mean time of a flying cycle, in rising order.</param>
/// <param name="AllocatedBytes">In all the cycles sampled.</param>
internal sealed record DesktopFigures(double FlownS, IReadOnlyList<double> SamplesNs, long Cycles, long AllocatedBytes)
{
    public double QuantileNs(double fraction) => SamplesNs[(int)Math.Round(fraction * (SamplesNs.Count - 1))];
}

/// <summary>Measures the flight code on .NET by replaying a simulated flight.</summary>
internal static class DesktopBench
{
    private const int MaxCycles = 100_000, Samples = 41;

    // The warm-up lets the JIT reach its last tier.
    private const int WarmUpSamples = 40;

    public static DesktopFigures Run(Scenario scenario, TimeSpan sampleTime, CancellationToken stop = default)
    {
        // A background collection would be counted as bytes that the cycles allocated. This mode has none.
        var latencyMode = GCSettings.LatencyMode;
        GCSettings.LatencyMode = GCLatencyMode.Batch;
        try
        {
            return Measure(scenario, sampleTime, stop);
        }
        finally
        {
            GCSettings.LatencyMode = latencyMode;
        }
    }

    private static DesktopFigures Measure(Scenario scenario, TimeSpan sampleTime, CancellationToken stop)
    {
        var (flights, result) = BenchFlight.Of(scenario, MaxCycles);
        var (samplesNs, cycles, bytes) = (new List<double>(), 0L, 0L);
        for (var sample = -WarmUpSamples; sample < Samples; sample++)
        {
            stop.ThrowIfCancellationRequested();
            var tally = new CycleTimes();
            do
            {
                foreach (var flight in flights)
                    Replay(flight, tally);
            }
            while (tally.Time < sampleTime);

            if (sample < 0)
                continue;
            samplesNs.Add(tally.Time.TotalNanoseconds / tally.Cycles);
            cycles += tally.Cycles;
            bytes += tally.Bytes;
        }

        return new(result.FlownS, [.. samplesNs.Order()], cycles, bytes);
    }

    private static void Replay(BenchFlight flight, CycleTimes tally)
    {
        var computer = new FlightComputer(flight.VehicleId, flight.BootId);
        var armed = flight.Cycles.FindIndex(cycle => cycle.Flying);
        Step(computer, flight.Cycles, 0, armed);

        var (bytes, start) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
        Step(computer, flight.Cycles, armed, flight.Cycles.Count);
        tally.Time += Stopwatch.GetElapsedTime(start);
        tally.Bytes += GC.GetAllocatedBytesForCurrentThread() - bytes;
        tally.Cycles += flight.Cycles.Count - armed;
    }

    private static void Step(FlightComputer computer, List<RecordedCycle> cycles, int from, int to)
    {
        for (var index = from; index < to; index++)
        {
            var cycle = cycles[index];
            computer.Step(cycle.NowUs, cycle.Frames, cycle.Frames.Length);
        }
    }

    private sealed class CycleTimes
    {
        public TimeSpan Time { get; set; }

        public long Cycles { get; set; }

        public long Bytes { get; set; }
    }
}
