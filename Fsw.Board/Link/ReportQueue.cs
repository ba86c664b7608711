using System.Threading;

namespace Fsw.Board.Link;

/// <summary>Carries reports from the control loop to the sender's thread, in buffers made once. When it is full, new ones are lost.</summary>
internal sealed class ReportQueue
{
    public const int Capacity = 3;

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

    public int OldestLength => lengths[first];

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

    /// <summary>The buffer of the oldest report, which is the sender's until it calls <see cref="Release"/>. Null if there is none.</summary>
    public byte[]? Oldest() => Interlocked.CompareExchange(ref count, 0, 0) == 0 ? null : slots[first];

    /// <returns>Whether another report waits.</returns>
    public bool Release()
    {
        first = (first + 1) % Capacity;
        return Interlocked.Decrement(ref count) > 0;
    }

    /// <summary>Returns once a report has been committed since the last wait, or the time is up.</summary>
    public void Wait(int timeoutMs) => posted.WaitOne(timeoutMs, false);
}
