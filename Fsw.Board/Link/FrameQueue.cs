using System.Threading;
using Fsw.Core.Link;

namespace Fsw.Board.Link;

/// <summary>Carries messages from the MQTT client's thread to the control loop. When it is full, new ones are lost.</summary>
internal sealed class FrameQueue
{
    /// <summary>The longest configuration, and the traffic around it.</summary>
    public const int Capacity = 48;

    public int Dropped, Refused;

    /// <summary>When the frame last taken arrived, on the board's clock.</summary>
    public long ArrivalUs;

    private readonly byte[]?[] frames = new byte[Capacity][];
    private readonly long[] arrivalsUs = new long[Capacity];
    private readonly object senders = new();
    private int first, next, count;

    public int Count => Interlocked.CompareExchange(ref count, 0, 0);

    /// <summary>Keeps the array. It never throws: an exception in a handler would close M2Mqtt's connection.</summary>
    public void Offer(byte[]? message, bool retained, long nowUs)
    {
        // A closed client's thread may still be delivering as the next one starts.
        lock (senders)
        {
            if (retained || message == null || message.Length <= Frame.HeaderWords * 4 || message.Length > Frame.MaxWords * 4)
            {
                Refused++;
            }
            else if (Count == Capacity)
            {
                Dropped++;
            }
            else
            {
                frames[next] = message;
                arrivalsUs[next] = nowUs;
                next = (next + 1) % Capacity;
                Interlocked.Increment(ref count);
            }
        }
    }

    /// <summary>For the loop alone, and only as often as <see cref="Count"/> allows.</summary>
    public byte[] Take()
    {
        int at = first;
        byte[] frame = frames[at]!;
        frames[at] = null;
        ArrivalUs = arrivalsUs[at];
        first = (at + 1) % Capacity;
        Interlocked.Decrement(ref count);
        return frame;
    }
}
