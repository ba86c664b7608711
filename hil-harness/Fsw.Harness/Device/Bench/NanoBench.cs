using Fsw.Core;
using Fsw.Harness.Device.Nano;
using Fsw.Harness.Model.Scenarios;
using Fsw.NanoDriver;

namespace Fsw.Harness.Device.Bench;

/// <summary>In units, over the flying cycles.</summary>
internal sealed record Cost(double Mean, double Worst, RecordedCycle? WorstCycle)
{
    public static Cost Of(IReadOnlyList<RecordedCycle> cycles, Func<int, double> units)
    {
        var flying = cycles.Index().Where(row => row.Item.Flying).Select(row => (Cycle: row.Item, Units: units(row.Index))).ToArray();
        var worst = flying.MaxBy(row => row.Units);
        return new(flying.Average(row => row.Units), worst.Units, worst.Units > 0 ? worst.Cycle : null);
    }
}

/// <param name="Guidance">Guidance, control and safety together.</param>
/// <param name="Baseline">The guide stage, written with vector structs.</param>
internal sealed record NanoFigures(
    double FlownS,
    double UnitNs,
    Cost Cycle,
    Cost Guidance,
    IReadOnlyList<(Stage Stage, Cost Cost)> Stages,
    Cost Baseline,
    IReadOnlyList<(ObstacleRing Crowd, Cost Cost)> Crowds,
    long FlashBytes,
    HeapWeight Heap);

/// <summary>Measures the flight code on nanoCLR by replaying a simulated flight.</summary>
internal static class NanoBench
{
    /// <summary>Flying cycles, summed over the vehicles. The driver holds them all in its heap.</summary>
    public const int MaxCycles = 5000;

    // Each time is the least of this many, which a busy machine needs.
    public const int Repeats = 16;

    public static NanoFigures Run(Scenario scenario, NanoDriverRunner driver, int repeats = Repeats)
    {
        var baselineTape = new BaselineTape(scenario);
        var (flights, result) = BenchFlight.Of(scenario, MaxCycles, baselineTape);
        TimedRows whole = null!, marked = null!;
        (ObstacleRing, Cost)[] crowds = [];
        Cost baseline = null!;
        HeapWeight heap = null!;
        SideBySide.Run(
            () => marked = Time(driver, flights, repeats, marked: true),
            () => whole = Time(driver, flights, repeats),
            () => crowds = scenario.Formation is null ? TimeCrowds(driver, scenario.Law, repeats) : [],
            () => baseline = TimeBaseline(driver, baselineTape.Write(repeats)),
            () => heap = HeapWeight.Of(flights[0], driver));

        RecordedCycle[] cycles = [.. flights.SelectMany(flight => flight.Cycles)];
        return new(
            result.FlownS,
            whole.UnitNs,
            Cost.Of(cycles, whole.Span),
            Cost.Of(cycles, row => marked.Stage(row, Stage.Guide) + marked.Stage(row, Stage.Control) + marked.Stage(row, Stage.Safety)),
            [.. Enum.GetValues<Stage>().Select(stage => (stage, Cost.Of(cycles, row => marked.Stage(row, stage))))],
            baseline,
            crowds,
            driver.FlashBytes,
            heap);
    }

    public static TimedRows Time(NanoDriverRunner driver, IReadOnlyList<BenchFlight> flights, int repeats, bool marked = false)
    {
        var tape = new Tape(Job.Time, repeats);
        foreach (var flight in flights)
            flight.WriteTo(tape);
        var rows = new TimedRows(driver.Measure(tape, marked));
        BenchFlight.RequireSameTelemetry(flights, [.. Enumerable.Range(0, rows.Count).Select(row => rows.Value(row, ^1))]);
        return rows;
    }

    private static (ObstacleRing, Cost)[] TimeCrowds(NanoDriverRunner driver, Law law, int repeats)
    {
        BenchFlight[] flights = [.. ObstacleRing.All.Select(crowd => crowd.Fly(law))];
        var rows = Time(driver, flights, repeats);
        return [.. ObstacleRing.All.Select((crowd, index) =>
        {
            var firstRow = flights[..index].Sum(flight => flight.Cycles.Count);
            return (crowd, Cost.Of(flights[index].Cycles, row => rows.Span(firstRow + row)));
        })];
    }

    private static Cost TimeBaseline(NanoDriverRunner driver, Tape tape)
    {
        var rows = new TimedRows(driver.Measure(tape));
        double[] units = [.. Enumerable.Range(0, rows.Count).Select(rows.Span)];
        return new(units.Average(), units.Max(), null);
    }
}
