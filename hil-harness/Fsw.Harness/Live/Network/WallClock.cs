using System.Diagnostics;

namespace Fsw.Harness.Live.Network;

/// <summary>The ground's monotonic clock.</summary>
internal static class WallClock
{
    private static readonly long Start = Stopwatch.GetTimestamp();

    public static long NowUs => Stopwatch.GetElapsedTime(Start).Ticks / TimeSpan.TicksPerMicrosecond;

    public static void SleepUntil(long timeUs)
    {
        while (timeUs - NowUs is > 0 and var leftUs)
            Thread.Sleep((int)((leftUs + 999) / 1000));
    }
}
