namespace Fsw.Core;

/// <summary>Turns the wrapping microsecond time of each cycle into intervals and mission time.</summary>
internal sealed class Clock
{
    private const int MaxElapsedUs = 2 * Limits.MaxPeriodUs;

    /// <summary>Wraps every 72 minutes: use differences only.</summary>
    public int NowUs;

    /// <summary>Wraps every 50 days: use differences only.</summary>
    public int UptimeMs;

    /// <summary>Since the last cycle. Zero when time stands or runs backward, and at most two seconds.</summary>
    public Real ElapsedS;

    /// <summary>Since the first arming with this configuration.</summary>
    public int MissionMs;

    public bool MissionStarted;

    private bool running;
    private int spareUs;

    public void Tick(int nowUs)
    {
        int elapsedUs = nowUs - NowUs;
        if (!running || elapsedUs < 0 || elapsedUs > MaxElapsedUs)
        {
            elapsedUs = running && elapsedUs > 0 ? MaxElapsedUs : 0;
            running = true;
        }

        NowUs = nowUs;
        ElapsedS = (Real)elapsedUs / 1e6f;

        elapsedUs += spareUs;
        int elapsedMs = elapsedUs / 1000;
        spareUs = elapsedUs % 1000;
        UptimeMs += elapsedMs;
        if (MissionStarted && MissionMs < Limits.MissionMs)
            MissionMs += elapsedMs;
    }

    /// <summary>The time of a recent stamp, on the uptime clock.</summary>
    public int UptimeMsAt(int stampUs) => UptimeMs - (NowUs - stampUs) / 1000;

    public void ResetMission()
    {
        MissionStarted = false;
        MissionMs = 0;
    }
}
