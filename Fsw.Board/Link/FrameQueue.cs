using System;
using System.Threading;
using Fsw.Core.Link;

namespace Fsw.Board.Link;

/// <summary>
/// Carries frames from the network's threads to the control loop, which reads them where they lie in one ring of bytes.
/// When it is full new frames are lost, but the last of its room is kept for orders.
/// </summary>
internal sealed class FrameQueue
{
    public const int Capacity = 32;
    public const int KeptForOrders = 4;
    public const int KindByte = 2, SessionByte = 4, StampByte = 8;

    private const int MaxFrameBytes = Frame.MaxWords * 4;
    private const int BytesKeptForOrders = KeptForOrders * (CommandLayout.End + 1) * 4;

    /// <summary>Room for the four parts of a configuration that a ground station sends in a period, and the frames around them.</summary>
    public readonly byte[] Bytes = new byte[6 * MaxFrameBytes + BytesKeptForOrders];

    public int Dropped, Refused;

    // The frame last taken. Its arrival is on the low 32 bits of the board's clock.
    public int Start, Length, ArrivalUs;

    private readonly int[] starts = new int[Capacity], lengths = new int[Capacity], arrivalsUs = new int[Capacity];
    private readonly object senders = new();
    private int nextToTake, taken, nextToFill, endOfNewest, count;

    /// <summary>How many frames the loop has not yet taken.</summary>
    public int Waiting => Interlocked.CompareExchange(ref count, 0, 0) - taken;

    /// <summary>Whether a frame of any kind and length would be kept now.</summary>
    public bool HasRoom
    {
        get
        {
            lock (senders)
                return FindRoom(MaxFrameBytes, isOrder: false) >= 0;
        }
    }

    /// <summary>Copies a frame in, unless it is of an impossible size or from another session than the holder's.</summary>
    /// <param name="holder">As in <see cref="Mailbox.Holder"/>.</param>
    public void Offer(byte[] source, int start, int length, int holder, int nowUs)
    {
        lock (senders)
        {
            if (length <= Frame.HeaderWords * 4 || length > MaxFrameBytes || (holder != Mailbox.Nobody && SessionOf(source, start) != holder))
            {
                Refused++;
                return;
            }

            int at = FindRoom(length, isOrder: source[start + KindByte] == (int)FrameKind.Command), slot = nextToFill;
            if (at < 0)
            {
                Dropped++;
                return;
            }

            Array.Copy(source, start, Bytes, at, length);
            starts[slot] = at;
            lengths[slot] = length;
            arrivalsUs[slot] = nowUs;
            endOfNewest = at + length;
            nextToFill = (slot + 1) % Capacity;
            Interlocked.Increment(ref count);
        }
    }

    /// <summary>Counts a message that was turned away before it could be offered.</summary>
    public void Refuse()
    {
        lock (senders)
            Refused++;
    }

    /// <summary>For the loop alone, and only as often as <see cref="Waiting"/> allows. The frame stays in place until <see cref="Release"/>.</summary>
    public void Take()
    {
        int slot = nextToTake;
        Start = starts[slot];
        Length = lengths[slot];
        ArrivalUs = arrivalsUs[slot];
        nextToTake = (slot + 1) % Capacity;
        taken++;
    }

    /// <summary>Gives back the room of every frame that has been taken.</summary>
    public void Release()
    {
        for (; taken > 0; taken--)
            Interlocked.Decrement(ref count);
    }

    public static int SessionOf(byte[] bytes, int start) => bytes[start + SessionByte] | bytes[start + SessionByte + 1] << 8;

    /// <summary>Where a frame can go in one piece, or -1.</summary>
    private int FindRoom(int length, bool isOrder)
    {
        int held = Interlocked.CompareExchange(ref count, 0, 0);
        if (held == 0)
            return 0;
        if (held >= (isOrder ? Capacity : Capacity - KeptForOrders))
            return -1;

        int oldest = starts[(nextToFill + Capacity - held) % Capacity], needed = isOrder ? length : length + BytesKeptForOrders, end = endOfNewest;
        if (end <= oldest)
            return end + needed <= oldest ? end : -1;
        return end + needed <= Bytes.Length ? end : needed <= oldest ? 0 : -1;
    }
}
