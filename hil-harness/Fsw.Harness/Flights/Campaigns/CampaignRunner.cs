using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Flights.Runs;

namespace Fsw.Harness.Flights.Campaigns;

/// <summary>Flies cases on many threads and gives their rows in order, so that no result depends on the number of threads.</summary>
internal static class CampaignRunner
{
    /// <summary>Enough to keep every thread busy behind one long flight. It bounds the memory.</summary>
    private const int QueuedPerThread = 32;

    public static IEnumerable<RunRow> Fly(Campaign campaign, int first, int count, int threads, CancellationToken stop = default) => Fly(campaign, first, count, threads, controllerFor: null, stop);

    /// <param name="stop">No more cases begin. Those under way finish, because dropping the slow ones would bias the rates.</param>
    /// <param name="controllerFor">Opens a user's controller for the case with that index.</param>
    public static IEnumerable<RunRow> Fly(Campaign campaign, int first, int count, int threads, Func<int, LockstepController>? controllerFor, CancellationToken stop)
    {
        var scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var token = abandon.Token;
        RunRow? FlyOne(int index)
        {
            if (token.IsCancellationRequested)
                return null;
            var flown = campaign.CaseAt(index);
            using var controller = controllerFor?.Invoke(index);
            var sketch = new PathSketch(flown.Scenario.Vehicles.Count);
            var result = Simulation.Fly(flown.Scenario, controller, [sketch], CancellationToken.None);
            result = controller?.Conclude(result) ?? result;

            // The signal that stops the campaign may have ended the controller too.
            return controller?.WasAbandoned == true || (stop.IsCancellationRequested && result.Controller?.Failure is not null) ? null : RunRow.Of(flown, result) with { Paths = sketch.Paths };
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
