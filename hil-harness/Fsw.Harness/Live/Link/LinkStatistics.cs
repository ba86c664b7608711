using Fsw.Harness.Flights.Scoring;

namespace Fsw.Harness.Live.Link;

/// <summary>Keeps one board's <see cref="LinkRecord"/> over all its boots. Once it has flown, what start-up took is left out.</summary>
internal sealed class LinkStatistics(string name)
{
    private bool _bootHasFlown;
    private long _earlierOverruns;
    private RefusedDatagrams _earlierRefused;

    public LinkRecord Record { get; private set; } = new(name);

    public bool HasFlown { get; private set; }

    public bool ValvesClosed
    {
        get => Record.ValvesClosed;
        set => Record = value == Record.ValvesClosed ? Record : Record with { ValvesClosed = value };
    }

    public void Boot()
    {
        (_bootHasFlown, _earlierOverruns, _earlierRefused) = (false, Record.Overruns, Record.RefusedByBoard);
        Record = Record with { Boots = Record.Boots + 1 };
    }

    public void Add(BoardReport report, bool isArmed, bool byDatagram, CycleRebuilder cycles, BoardClock clock)
    {
        if (isArmed && !HasFlown)
            (Record, _earlierOverruns) = (Record with { WorstCycleS = 0 }, 0);
        (HasFlown, _bootHasFlown) = (HasFlown || isArmed, _bootHasFlown || isArmed);
        var counts = _bootHasFlown || !HasFlown;
        Record = Record with
        {
            Cycles = cycles.Cycles,
            LostReports = cycles.LostReports,
            DatagramReports = Record.DatagramReports + (byDatagram ? 1 : 0),
            WorstCycleS = counts ? Math.Max(Record.WorstCycleS, report.WorstCycleUs / 1e6) : Record.WorstCycleS,
            Overruns = counts ? _earlierOverruns + report.Overruns : Record.Overruns,
            LeastFreeHeapBytes = report.FreeHeapBytes == 0 ? Record.LeastFreeHeapBytes : Math.Min(Record.LeastFreeHeapBytes ?? long.MaxValue, report.FreeHeapBytes),
            RoundTripS = clock.RoundTripUs / 1e6 ?? Record.RoundTripS,
        };
    }

    public void Add(BoardHealth health, bool isArmed) => Record = Record with
    {
        WorstLoad = isArmed ? Math.Max(Record.WorstLoad ?? 0, health.Load) : Record.WorstLoad,
        WorstUplinkLagS = isArmed ? Math.Max(Record.WorstUplinkLagS ?? 0, health.UplinkLagS) : Record.WorstUplinkLagS,
        RefusedByBoard = health.HasKey ? _earlierRefused + health.Refused : Record.RefusedByBoard,
    };
}
