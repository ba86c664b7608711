namespace Fsw.Harness.Ground;

/// <summary>Where a live flight plans, so that no cycle waits for it.</summary>
internal static class Background
{
    /// <summary>
    /// The work gets a thread of its own, as the pool's few carry the link. Starting a thread waits until it runs, so the pool does that.
    /// </summary>
    public static Task<T> Run<T>(Func<T> work) => Task.Run(() => Task.Factory.StartNew(
        () =>
        {
            Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
            return work();
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default));
}
