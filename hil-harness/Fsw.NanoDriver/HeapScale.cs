using System;
using Fsw.Core;

namespace Fsw.NanoDriver;

/// <summary>
/// Weighs a flight computer in heap blocks. mscorlib cannot report free memory, but the collector
/// runs only when the heap is full, so the one-block objects that fit between two collections count it.
/// </summary>
internal static class HeapScale
{
    // The size of the array that shows how large a heap block is.
    private const int BallastBytes = 48_000;

    // Fields, so that what is weighed stays reachable.
    private static Cycle[] cycles = null!;
    private static FlightComputer computer = null!;

    /// <summary>Prints the blocks that the computer keeps after the tape, then the blocks and bytes of an array.</summary>
    public static void Run(TapeReader tape)
    {
        cycles = tape.All();
        int before = FreeBlocks();
        Fly();
        int flying = FreeBlocks();
        var ballast = new byte[BallastBytes];
        int ballasted = FreeBlocks();
        Program.Print(new[] { before - flying, flying - ballasted, ballast.Length }, 0, 3);
    }

    private static void Fly()
    {
        computer = cycles[0].Boot();
        foreach (Cycle cycle in cycles)
            computer.Step(cycle.NowUs, cycle.Frames, cycle.Frames.Length);
    }

    private static int FreeBlocks()
    {
        Fill();
        return Fill();
    }

    private static int Fill()
    {
        var canary = new WeakReference(new object());
        int blocks = 0;
        for (; canary.IsAlive; blocks++)
            _ = new object();
        return blocks;
    }
}
