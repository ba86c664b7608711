namespace Fsw.Harness.Live.Link;

/// <summary>
/// Keeps a period's frames from reaching a board just as its cycle begins. There the least jitter decides which cycle gets them, so that
/// one has two poses and the next none. The two clocks differ by some parts in 100,000, and so drift into that moment and stay for many seconds.
/// </summary>
internal sealed class FramePacer(int periodUs)
{
    // An ESP32 begins a cycle up to one 10 ms tick late.
    private const long MostGuardUs = 12_000;
    private const int LeastGuardsInPeriod = 8;

    private readonly long _guardUs = Math.Min(MostGuardUs, periodUs / LeastGuardsInPeriod);
    private bool _holding;

    /// <summary>How long to hold frames back, so that they arrive safely after the cycle has begun.</summary>
    /// <param name="arrivalUs">When they would reach the board if they were sent at once.</param>
    /// <param name="cycleUs">When any recent cycle began, on the same clock.</param>
    public long HoldUs(long arrivalUs, long cycleUs)
    {
        // From the arrival to the nearest cycle's beginning; negative if that has passed.
        var aheadUs = (long)Math.IEEERemainder(cycleUs - arrivalUs, periodUs);

        // Letting go needs more room than taking hold, or the choice itself would flicker.
        _holding = Math.Abs(aheadUs) < (_holding ? 2.5 : 1) * _guardUs;
        return _holding ? Math.Max(aheadUs + _guardUs, 0) : 0;
    }
}
