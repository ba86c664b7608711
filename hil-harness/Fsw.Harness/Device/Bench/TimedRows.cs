using Fsw.NanoDriver;

namespace Fsw.Harness.Device.Bench;

/// <summary>Turns the driver's least times into units, by the calibration that was made next to each of them.</summary>
internal sealed class TimedRows(List<int[]> rows)
{
    private const int LoopColumn = 0, ClockColumn = 1, FirstColumn = 2;
    private const double NsPerTick = 100;

    public int Count => rows.Count;

    /// <summary>The median time of one turn of an empty loop.</summary>
    public double UnitNs => Enumerable.Range(0, Count).Select(TicksPerUnit).Order().ElementAt(Count / 2) * NsPerTick;

    public int Value(int row, Index column) => rows[row].AsSpan(FirstColumn)[column];

    /// <summary>A time between two readings of the clock, less the cost of reading it.</summary>
    public double Span(int row) => (Value(row, 0) - rows[Group(row)][ClockColumn]) / TicksPerUnit(row);

    /// <summary>A stage's time, less the cost of the marks that ended it.</summary>
    public double Stage(int row, Core.Stage stage)
    {
        // The loop around the timed marks costs a unit a turn.
        var markUnits = Value(Group(row), ^2) / TicksPerUnit(row) / Protocol.MarksTimed - 1;
        return Math.Max(0, Value(row, 2 * (int)stage) / TicksPerUnit(row) - Value(row, 2 * (int)stage + 1) * markUnits);
    }

    private static int Group(int row) => row - row % Protocol.CyclesPerGroup;

    private double TicksPerUnit(int row) => Math.Max(1, rows[Group(row)][LoopColumn] - rows[Group(row)][ClockColumn]) / (double)Protocol.UnitTurns;
}
