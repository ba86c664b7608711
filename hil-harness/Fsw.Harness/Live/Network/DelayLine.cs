namespace Fsw.Harness.Live.Network;

/// <summary>What to do to each message, in each direction, to imitate a poor network.</summary>
/// <param name="JitterUs">Up to this much is added to the delay.</param>
internal sealed record Impairment(long DelayUs = 0, long JitterUs = 0, double Loss = 0);

/// <summary>A bounded queue between two threads, which can delay and lose messages.</summary>
/// <param name="keepsOrder">As over TCP. Datagrams overtake each other.</param>
internal sealed class DelayLine(Impairment impairment, SeededRandom random, bool keepsOrder = true)
{
    /// <summary>Past this the message that is due first is dropped.</summary>
    public const int Capacity = 8192;

    private readonly PriorityQueue<Message, (long DueUs, long Number)> _queue = new();
    private readonly Lock _lock = new();
    private long _lastDueUs, _added;

    public void Add(Message message, long nowUs)
    {
        lock (_lock)
        {
            if (random.Uniform() < impairment.Loss)
                return;
            _lastDueUs = Math.Max(keepsOrder ? _lastDueUs : 0, nowUs + impairment.DelayUs + (long)(random.Uniform() * impairment.JitterUs));
            if (_queue.Count == Capacity)
                _queue.Dequeue();
            _queue.Enqueue(message, (_lastDueUs, _added++));
        }
    }

    /// <summary>Null if nothing is due yet.</summary>
    public (Message Message, long DueUs)? Take(long nowUs)
    {
        lock (_lock)
            return _queue.TryPeek(out _, out var first) && first.DueUs <= nowUs ? (_queue.Dequeue(), first.DueUs) : null;
    }

    /// <summary>Null if it is empty.</summary>
    public long? NextDueUs()
    {
        lock (_lock)
            return _queue.TryPeek(out _, out var first) ? first.DueUs : null;
    }
}
