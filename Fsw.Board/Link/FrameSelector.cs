using System;
using Fsw.Core;
using Fsw.Core.Link;

namespace Fsw.Board.Link;

/// <summary>Chooses, from all that has arrived, the frames that the flight computer gets in a cycle.</summary>
internal sealed class FrameSelector
{
    /// <summary>Reading more than this many parts of a configuration would take longer than a cycle in flight.</summary>
    public const int PartsPerCycle = 4;

    /// <summary>As <see cref="FlightComputer"/> takes them: an array for each frame, and its start and length there.</summary>
    public readonly byte[][] Buffers = new byte[Limits.FramesPerCycle][];
    public readonly int[] Spans = new int[2 * Limits.FramesPerCycle];
    public int Count;

    /// <summary>Counts the frames turned away, and those left out of a burst.</summary>
    public int Refused, Dropped;

    private readonly Mailbox mailbox;
    private readonly LeaseKeeper lease;
    private readonly ConfigurationLoader loader;

    public FrameSelector(Mailbox mailbox, LeaseKeeper lease, ConfigurationLoader loader)
    {
        this.mailbox = mailbox;
        this.lease = lease;
        this.loader = loader;
        for (int i = 0; i < Buffers.Length; i++)
            Buffers[i] = mailbox.Up.Bytes;
    }

    /// <summary>True if a new flight computer must start before this cycle, which then has no frames.</summary>
    public bool Select(long nowUs, FlightComputer computer)
    {
        bool live = computer.Live;
        FrameQueue queue = mailbox.Up;
        LeaseKeeper keeper = lease;
        byte[] bytes = queue.Bytes;
        keeper.WatchBroker(nowUs, live);
        Count = 0;
        Buffers[0] = bytes;
        if (loader.Busy && loader.HandOver(computer, keeper.Held))
        {
            Buffers[0] = loader.LastPart;
            Add(0, loader.LastPartLength);
        }

        for (int waiting = queue.Waiting, parts = 0; waiting > 0 && Count < Limits.FramesPerCycle && parts < PartsPerCycle; waiting--)
        {
            queue.Take();
            int start = queue.Start, kind = bytes[start + FrameQueue.KindByte];
            if (kind == (int)FrameKind.Lease)
            {
                bool free = !keeper.Held;
                if (!keeper.Take(queue, nowUs))
                    Refused++;
                else if (free)
                    return true;
            }
            else if (FrameQueue.SessionOf(bytes, start) != mailbox.Holder || (keeper.Lost && kind != (int)FrameKind.Command))
            {
                Refused++;
            }
            else if (kind == (int)FrameKind.Configuration)
            {
                // In flight a part is turned away unread, and an order must not wait behind it.
                if (!live)
                    parts++;
                TakePart(queue, computer);
            }
            else if (kind != (int)FrameKind.Command && Count + waiting > Limits.FramesPerCycle)
            {
                // The newest of a burst say most, and an order among them must not wait for another cycle.
                Dropped++;
            }
            else
            {
                Add(start, queue.Length);
            }
        }

        bool forgotten = keeper.WatchHolder(nowUs, live);
        if (!keeper.Held)
        {
            // Frames that came with the last lease could still arm a board that is now free.
            Refused += Count;
            Count = 0;
        }

        return forgotten;
    }

    /// <summary>The age of this cycle's oldest frame by its stamp, or -1 if none has a stamp.</summary>
    public int OldestAgeUs(int nowUs)
    {
        byte[] bytes = Buffers[0];
        int start = Spans[0];
        if (Count == 0 || bytes[start + FrameQueue.KindByte] == (int)FrameKind.Configuration)
            return -1;
        int ageUs = nowUs - BitConverter.ToInt32(bytes, start + FrameQueue.StampByte);
        return ageUs > 0 ? ageUs : 0;
    }

    private void TakePart(FrameQueue queue, FlightComputer computer)
    {
        if (!loader.Admits(queue, computer))
            Refused++;
        else if (!loader.KeepsBack(queue, computer))
            Add(queue.Start, queue.Length);
    }

    private void Add(int start, int length)
    {
        int at = 2 * Count++;
        Spans[at] = start;
        Spans[at + 1] = length;
    }
}
