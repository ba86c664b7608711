using Fsw.Core;
using Fsw.Harness.Nano;
using Fsw.Harness.Scenarios;
using Fsw.NanoDriver;

namespace Fsw.Harness.Bench;

/// <summary>In units, over the flying cycles.</summary>
internal sealed record Cost(double Mean, double Worst, RecordedCycle WorstCycle)
{
    public static Cost Of(IReadOnlyList<RecordedCycle> cycles, Func<int, double> units)
    {
        var flying = cycles.Index().Where(row => row.Item.Flying).Select(row => (Cycle: row.Item, Units: units(row.Index))).ToArray();
        var worst = flying.MaxBy(row => row.Units);
        return new(flying.Average(row => row.Units), worst.Units, worst.Cycle);
    }
}

/// <param name="Guidance">Guidance, control and safety together.</param>
internal sealed record NanoFigures(double FlownS, double UnitNs, Cost Cycle, Cost Guidance, IReadOnlyDictionary<Stage, Cost> Stages, long FlashBytes);

/// <summary>Measures the flight code on nanoCLR by replaying a simulated flight.</summary>
internal static class NanoBench
{
    /// <summary>Summed over the vehicles. The driver holds them all in its heap.</summary>
    public const int MaxCycles = 5000;

    public const int Repeats = 10;

    public static NanoFigures Run(Scenario scenario, NanoTools tools, int repeats = Repeats, CancellationToken stop = default)
    {
        var (flights, result) = RecordedFlight.Of(scenario, MaxCycles);
        RecordedCycle[] cycles = [.. flights.SelectMany(flight => flight.Cycles)];
        var tape = new Tape(Job.Time, repeats);
        foreach (var flight in flights)
            flight.WriteTo(tape);

        using var driver = new Driver(tools, stop);
        TimedRows whole = null!, marked = null!;
        SideBySide.Run(() => marked = Time(driver, tape, cycles, marked: true), () => whole = Time(driver, tape, cycles, marked: false));
        return new(
            result.FlownS,
            whole.UnitNs,
            Cost.Of(cycles, whole.Span),
            Cost.Of(cycles, row => marked.Stage(row, Stage.Guide) + marked.Stage(row, Stage.Control) + marked.Stage(row, Stage.Safety)),
            Enum.GetValues<Stage>().ToDictionary(stage => stage, stage => Cost.Of(cycles, row => marked.Stage(row, stage))),
            driver.FlashBytes);
    }

    private static TimedRows Time(Driver driver, Tape tape, RecordedCycle[] cycles, bool marked)
    {
        var rows = new TimedRows(driver.Measure(tape, marked));
        return cycles.Where((cycle, row) => row >= rows.Count || rows.Value(row, ^1) != (cycle.Checksum & int.MaxValue)).FirstOrDefault() is { } stray
            ? throw new InputException($"{stray.Vehicle}, cycle {stray.Number}: nanoCLR's telemetry differs from the desktop's, so the flight cannot be timed. See `fsw replay --on nanoclr`.")
            : rows;
    }
}
