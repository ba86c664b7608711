using System.Collections.Concurrent;

namespace Fsw.Harness.Live.Station;

/// <param name="Text">Why it was refused, or what came of it. It may be empty.</param>
internal sealed record OrderAnswer(bool Accepted, string Text);

/// <summary>The operator's commands on their way to the flight's thread, in order. It is bounded, but always takes an abort.</summary>
internal sealed class CommandQueue
{
    public const int Capacity = 64;
    public const string Full = "Refused. Too many commands are waiting.";

    private readonly ConcurrentQueue<(OperatorCommand Command, TaskCompletionSource<OrderAnswer> Answer, CancellationToken Withdrawn)> _waiting = new();

    // Only those who add take it, never the flight's thread.
    private readonly Lock _adding = new();

    /// <summary>The answer to come, or null if the queue is full.</summary>
    /// <param name="withdrawn">Once cancelled, the command is no longer wanted. An abort cannot be withdrawn.</param>
    public Task<OrderAnswer>? TryAdd(OperatorCommand command, CancellationToken withdrawn = default)
    {
        lock (_adding)
        {
            if (_waiting.Count >= Capacity)
            {
                if (!command.IsAbort)
                    return null;
                while (_waiting.TryDequeue(out var overtaken))
                    overtaken.Answer.SetResult(new(overtaken.Command.IsAbort, "An abort overtook it."));
            }

            var answer = new TaskCompletionSource<OrderAnswer>(TaskCreationOptions.RunContinuationsAsynchronously);
            _waiting.Enqueue((command, answer, command.IsAbort ? default : withdrawn));
            return answer.Task;
        }
    }

    public void Drain(Func<OperatorCommand, OrderAnswer> obey)
    {
        for (var count = 0; count < Capacity && _waiting.TryDequeue(out var next); count++)
            next.Answer.SetResult(next.Withdrawn.IsCancellationRequested ? new(Accepted: false, "It was withdrawn.") : obey(next.Command));
    }
}
