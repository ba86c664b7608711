using Fsw.Board.Hosting;
using Fsw.Board.Setup;
using Fsw.Core;

namespace Fsw.Board.Valves;

/// <summary>
/// One hardware-timed pulse a period on each valve. A duty waits for the next period to begin, and a
/// second write before then stalls an ESP32, and replaces the first on an ESP32-S3. So the loop keeps step
/// with the timers, and a write that could come too soon is left out.
/// </summary>
internal sealed class PwmValves : ValveDriver
{
    /// <summary>Duty is set in steps of 1 in this many.</summary>
    public const int Steps = 10_000;

    /// <summary>From 8192 steps the ESP32's arithmetic wraps to zero.</summary>
    public const int MaxSteps = 8190;

    /// <summary>
    /// Below this an S3's timer needs a slower clock. All four share one, and ESP-IDF refuses to change it
    /// while another timer uses it.
    /// </summary>
    public const int S3MinHertz = 10;

    private const int UsPerS = 1_000_000;

    // A timer divides 80 MHz by a number with 8 fractional bits, and counts to 2¹⁹: 25.6 µs for each unit of that number.
    private const int Esp32TicksPerDivider = 128;

    // nanoFramework uses 13 of an S3 timer's 14 bits, so a unit is 0.4 µs, and a count is coarser than a step.
    private const int S3TicksPerDivider = 2, S3Counts = 1 << 13;

    // Nothing wraps on an S3. This is the first count above the 0.819 that a flight plans with.
    private const int S3MaxSteps = 8191;

    // Truncation and rounding must not take a pulse below the valve's minimum.
    private const int SpareUs = 3;

    private readonly bool isS3;
    private readonly IPwmChannel[] channels;
    private readonly int[] writtenUs;
    private readonly int[] closed = new int[Limits.Jets];
    private int periodTicks;

    /// <summary>How long before the loop's period the first timer's begins, as they were started one by one.</summary>
    private int leadUs;

    private long latchedAtUs;
    private bool closing;

    public PwmValves(PinMap map, IPins pins, IHost host)
        : base(map, pins, host)
    {
        isS3 = map.Chip == Chip.Esp32S3;
        channels = new IPwmChannel[Count];
        writtenUs = new int[Count];

        // Setting PWM9's or PWM10's frequency changes PWM1's instead.
        for (int i = 0; i < Count; i++)
            channels[i] = pins.OpenChannel(map.Valves[i], i < 8 ? i + 1 : i + 3, UsPerS / ControlLoop.BootPeriodUs);
        for (int i = 0; i < Count; i++)
            channels[i].Start();
    }

    /// <summary>The ESP32 takes only whole hertz.</summary>
    public static bool IsWholeHertz(int periodUs)
    {
        int hertz = Hertz(periodUs), errorUs = hertz * periodUs - UsPerS;
        return errorUs < hertz && errorUs > -hertz;
    }

    public override bool CanRunAt(int periodUs) => base.CanRunAt(periodUs) && IsWholeHertz(periodUs) && (!isS3 || Hertz(periodUs) >= S3MinHertz);

    protected override int SetPeriod(int periodUs)
    {
        // Restarting a timer puts off a pending duty to the end of its new period.
        int hertz = Hertz(periodUs);
        long firstUs = Host.NowUs;
        for (int i = 0; i < Count; i++)
            channels[i].SetFrequency(hertz);

        long lastUs = Host.NowUs;
        leadUs = (int)(lastUs - firstUs);
        int ticksPerDivider = isS3 ? S3TicksPerDivider : Esp32TicksPerDivider, divisor = ticksPerDivider * hertz;
        periodTicks = divisor > 0 ? (UsPerS * TicksPerUs * 2 / divisor + 1) / 2 * ticksPerDivider : 0;
        latchedAtUs = lastUs + (periodTicks + TicksPerUs - 1) / TicksPerUs;
        return periodTicks;
    }

    protected override bool Write(int[] onTimeUs)
    {
        if (!closing)
            return (EnableIsHigh || Host.NowUs >= latchedAtUs) && Latch(onTimeUs);

        // The last close came too soon to be written, so the pins still repeat their old pulses.
        Close();
        return false;
    }

    protected override void Close() => closing = !Latch(closed);

    protected override void ForceClosed()
    {
        // Waiting for the hardware is better than leaving a pulse running.
        latchedAtUs = 0;
        Close();
    }

    private static int Hertz(int periodUs) => periodUs > 0 ? (UsPerS + (periodUs >> 1)) / periodUs : 0;

    /// <summary>Writes the duties that change. False if there are some, and it is too soon.</summary>
    private bool Latch(int[] onTimeUs)
    {
        int[] written = writtenUs;
        int period = periodTicks, maxSteps = isS3 ? S3MaxSteps : MaxSteps;
        bool wrote = false;
        for (int i = Count - 1; i >= 0; i--)
        {
            if (onTimeUs[i] == written[i])
                continue;
            if (!wrote && Host.NowUs < latchedAtUs)
                return false;

            int wantedUs = onTimeUs[i];
            long steps = 0;
            if (wantedUs > 0 && period > 0)
            {
                // On an S3: the first count that is long enough, and then the first step that gives that count.
                steps = isS3
                    ? (((wantedUs + (long)SpareUs) * (TicksPerUs * S3Counts) / period + 1) * Steps + (S3Counts - 1)) / S3Counts
                    : (wantedUs + (long)SpareUs) * (TicksPerUs * Steps) / period + 1;
            }

            // The firmware truncates, so aim at the middle of the step.
            channels[i].SetDuty(steps == 0 ? 0 : ((steps < maxSteps ? steps : maxSteps) + 0.5) / Steps);
            written[i] = wantedUs;
            wrote = true;
        }

        if (wrote)
            latchedAtUs = PeriodStartAfter(Host.NowUs + leadUs);
        return true;
    }
}
