using System;
using System.Diagnostics;
using Fsw.Core;

namespace Fsw.NanoDriver;

/// <summary>
/// Calls a native method that nothing else uses, so that a profiler can count the instructions from one call to the next. A pair of
/// calls stands around nothing, around the empty loop, and around each cycle. At the end it prints each cycle's checksum of its telemetry.
/// </summary>
internal static class CycleMarker
{
    public static void Run(TapeReader tape)
    {
        // Reading and printing allocate, so they are kept away from the cycles.
        Cycle[] cycles = tape.All();
        var checksums = new int[cycles.Length];
        _ = Debugger.IsAttached;
        _ = Debugger.IsAttached;

        _ = Debugger.IsAttached;
        for (int i = 0; i < Protocol.UnitTurns; i++)
        {
        }

        _ = Debugger.IsAttached;

        FlightComputer computer = null!;
        for (int row = 0; row < cycles.Length; row++)
        {
            Cycle cycle = cycles[row];
            if (cycle.Boots)
                computer = cycle.Boot();
            uint nowUs = cycle.NowUs;
            byte[][] frames = cycle.Frames;
            int count = frames.Length;
            _ = Debugger.IsAttached;
            computer.Step(nowUs, frames, count);
            _ = Debugger.IsAttached;

            byte[] telemetry = computer.Telemetry;
            checksums[row] = BitConverter.ToInt32(telemetry, telemetry.Length - 4) & int.MaxValue;
        }

        for (int row = 0; row < cycles.Length; row++)
            Program.Print(checksums, row, 1);
    }
}
