using System;
using Fsw.Core;

namespace Fsw.NanoDriver;

/// <summary>Replays a tape again and again. A row ends with the telemetry's checksum, to show that the flight was the recorded one.</summary>
internal static class CycleTimer
{
    public static void Run(TapeReader tape, int repeats)
    {
        // Only the marked build has the field.
        var totals = (int[]?)typeof(StageMarks).GetField("Totals")?.GetValue(null);
        Cycle[] cycles = tape.All();
        int columns = totals == null ? 2 : totals.Length + 2;
        var timings = new Timings(cycles.Length, columns);
        FlightComputer computer = null!;
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            for (int row = 0; row < cycles.Length; row++)
            {
                Cycle cycle = cycles[row];
                if (cycle.Boots)
                    computer = cycle.Boot();
                timings.Calibrate(row);
                if (totals == null)
                    TimeWhole(computer, cycle, timings, row);
                else
                    TimeStages(computer, cycle, timings, row, totals);

                byte[] telemetry = computer.Telemetry;
                timings.Keep(row, columns - 1, BitConverter.ToInt32(telemetry, telemetry.Length - 4) & int.MaxValue);
            }
        }

        timings.Print();
    }

    private static void TimeWhole(FlightComputer computer, Cycle cycle, Timings timings, int row)
    {
        uint nowUs = cycle.NowUs;
        byte[][] frames = cycle.Frames;
        int count = frames.Length;
        long start = DateTime.UtcNow.Ticks;
        computer.Step(nowUs, frames, count);
        long end = DateTime.UtcNow.Ticks;
        timings.Keep(row, 0, (int)(end - start));
    }

    /// <summary>The columns are the marks' totals, then the time of a loop of marks.</summary>
    private static void TimeStages(FlightComputer computer, Cycle cycle, Timings timings, int row, int[] totals)
    {
        uint nowUs = cycle.NowUs;
        byte[][] frames = cycle.Frames;
        int count = frames.Length;
        Array.Clear(totals, 0, totals.Length);
        StageMarks.End(Stage.Decode);
        totals[0] = totals[1] = 0;
        computer.Step(nowUs, frames, count);
        for (int i = 0; i < totals.Length; i++)
            timings.Keep(row, i, totals[i]);

        if (row % Protocol.CyclesPerGroup != 0)
            return;
        StageMarks.End(Stage.Decode);
        totals[0] = 0;
        for (int i = 0; i < Protocol.MarksTimed; i++)
            StageMarks.End(Stage.Decode);
        timings.Keep(row, totals.Length, totals[0]);
    }
}
