using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Fsw.Harness.Device.Nano;

internal static class SideBySide
{
    /// <summary>Runs jobs in order, one to a processor. Once all have ended, the first failure is thrown as itself.</summary>
    public static void Run(params IEnumerable<Action> jobs)
    {
        try
        {
            var inOrder = Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(inOrder, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, job => job());
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }
}
