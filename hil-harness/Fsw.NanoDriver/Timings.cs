using System;

namespace Fsw.NanoDriver;

/// <summary>
/// A row for each cycle, holding the least value that each column took in any repeat. Times are
/// in 100 ns ticks. The first row of each group also has the calibration.
/// </summary>
internal sealed class Timings
{
    // The empty loop, and two readings of the clock with nothing between them.
    private const int CalibrationColumns = 2;

    private readonly int[] least;
    private readonly int width;

    public Timings(int rows, int columns)
    {
        width = CalibrationColumns + columns;
        least = new int[rows * width];
        for (int i = 0; i < least.Length; i++)
            least[i] = int.MaxValue;
    }

    public void Calibrate(int row)
    {
        if (row % Protocol.CyclesPerGroup != 0)
            return;

        long start = DateTime.UtcNow.Ticks;
        for (int i = 0; i < Protocol.UnitTurns; i++)
        {
        }

        long end = DateTime.UtcNow.Ticks;
        Keep(row, -2, (int)(end - start));

        start = DateTime.UtcNow.Ticks;
        end = DateTime.UtcNow.Ticks;
        Keep(row, -1, (int)(end - start));
    }

    public void Keep(int row, int column, int value)
    {
        // The only clock is the wall clock, which can be set back.
        int at = row * width + CalibrationColumns + column;
        if (value < least[at] && value >= 0)
            least[at] = value;
    }

    public void Set(int row, int column, int value) => least[row * width + CalibrationColumns + column] = value;

    public void Print()
    {
        for (int at = 0; at < least.Length; at += width)
            Program.Print(least, at, width);
    }
}
