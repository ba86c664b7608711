using Fsw.Harness.Flights.Runs;

namespace Fsw.Harness.Flights.Campaigns;

/// <summary>Flies cases on many threads and gives their rows in order, so that no result depends on the number of threads.</summary>
internal static class CampaignRunner
{
    /// <summary>Enough to keep every thread busy behind one long flight. It bounds the memory.</summary>
    private const int QueuedPerThread = 32;

    /// <param name="stop">No more cases begin. Those under way finish, because dropping the slow ones would bias the rates.</param>
    public static IEnumerable<RunRow> Fly(Campaign campaign, int first, int count, int threads, CancellationToken stop = default)
    {
        var scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var token = abandon.Token;
        RunRow? FlyOne(int index)
        {
            if (token.IsCancellationRequested)
                return null;
            var flown = campaign.CaseAt(index);
            return RunRow.Of(flown, Simulation.Fly(flown.Scenario, stop: CancellationToken.None));
        }

        try
        {
            var queue = new Queue<Task<RunRow?>>();
            for (var next = first; next < first + count || queue.Count > 0;)
            {
                while (next < first + count && queue.Count < QueuedPerThread * threads)
                {
                    var index = next++;
                    queue.Enqueue(Task.Factory.StartNew(() => FlyOne(index), CancellationToken.None, TaskCreationOptions.None, scheduler));
                }

                if (queue.Dequeue().GetAwaiter().GetResult() is not { } row)
                    yield break;
                yield return row;
            }
        }
        finally
        {
            abandon.Cancel();
        }
    }
}
