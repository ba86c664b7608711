using System;
using System.Threading;

namespace Fsw.Board.Link;

/// <summary>Carries reports from the control loop to the link's thread, in buffers made once. When it is full, new ones are lost.</summary>
internal sealed class ReportQueue
{
    public const int Capacity = 6;

    public int Dropped;

    private readonly byte[][] slots = new byte[Capacity][];
    private readonly int[] lengths = new int[Capacity];
    private readonly AutoResetEvent posted = new(false);
    private int first, next, count;

    public ReportQueue()
    {
        for (int i = 0; i < Capacity; i++)
            slots[i] = new byte[ReportLayout.MaxBytes];
    }

    /// <summary>The buffer for the loop to fill and <see cref="Commit"/>, or null if there is none.</summary>
    public byte[]? Claim()
    {
        if (Interlocked.CompareExchange(ref count, 0, 0) < Capacity)
            return slots[next];
        Dropped++;
        return null;
    }

    public void Commit(int length)
    {
        lengths[next] = length;
        next = (next + 1) % Capacity;
        Interlocked.Increment(ref count);
        posted.Set();
    }

    /// <summary>A new copy of the oldest report, as M2Mqtt keeps the array that it is given. Null if there is none.</summary>
    public byte[]? Take()
    {
        if (Interlocked.CompareExchange(ref count, 0, 0) == 0)
            return null;

        var report = new byte[lengths[first]];
        Array.Copy(slots[first], report, report.Length);
        first = (first + 1) % Capacity;
        Interlocked.Decrement(ref count);
        return report;
    }

    /// <summary>Returns once a report has been committed since the last wait, or the time is up.</summary>
    public void Wait(int timeoutMs) => posted.WaitOne(timeoutMs, false);
}
