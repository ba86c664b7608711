using System;
using Fsw.Core;

namespace Fsw.NanoDriver;

/// <summary>
/// Weighs a flight computer in heap blocks. mscorlib cannot report free memory, but the collector
/// runs only when the heap is full, so the one-block objects that fit between two collections count it.
/// </summary>
internal static class HeapScale
{
    // Fields, so that what is weighed stays reachable.
    private static Cycle[] cycles = null!;
    private static FlightComputer computer = null!;
    private static byte[] ballast = null!;

    /// <summary>Prints the blocks that the computer keeps after the tape, then those of an array of known size.</summary>
    public static void Run(TapeReader tape)
    {
        cycles = tape.All();
        int before = FreeBlocks();
        Fly();
        int flying = FreeBlocks();
        ballast = new byte[Protocol.BallastBytes];
        int ballasted = FreeBlocks();
        Program.Print(new[] { before - flying, flying - ballasted }, 0, 2);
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
