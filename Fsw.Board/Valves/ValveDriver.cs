using Fsw.Board.Hosting;
using Fsw.Board.Setup;
using Fsw.Core;

namespace Fsw.Board.Valves;

/// <summary>
/// The valves' pins, and the two lines that an outside circuit gates them with: enable, and a heartbeat.
/// Nothing in the ESP32 stops its outputs when managed code hangs. It also sets the times at which periods begin.
/// </summary>
internal abstract class ValveDriver
{
    /// <summary>In hardware: without a heartbeat for this long, the cut-off drops every coil.</summary>
    public const int CutOffUs = 250_000;

    public readonly int Count;
    public bool EnableIsHigh;

    /// <summary>A PWM period is a whole number of fifths of a microsecond.</summary>
    protected const int TicksPerUs = 5;

    protected readonly IHost Host;

    private readonly IOutputLine enable, heartbeat;
    private long originUs;
    private int periodTicks;

    protected ValveDriver(PinMap map, IPins pins, IHost host)
    {
        enable = pins.OpenLine(map.Enable);
        heartbeat = pins.OpenLine(map.Heartbeat);
        Count = map.Valves.Length;
        Host = host;
    }

    /// <summary>Takes the pins, enable first, and leaves every valve closed.</summary>
    public static ValveDriver Open(PinMap map, IPins pins, IHost host) =>
        map.Drive == Setup.Drive.Pwm ? new PwmValves(map, pins, host) : new OnOffValves(map, pins, host);

    public virtual bool CanRunAt(int periodUs) => periodUs >= Limits.MinPeriodUs && periodUs <= Limits.MaxPeriodUs;

    /// <summary>Closes the valves and begins periods of a new length. Returns when the first began.</summary>
    public long Restart(int periodUs)
    {
        Shut();
        periodTicks = SetPeriod(periodUs);
        return originUs = Host.NowUs;
    }

    public long PeriodStartAfter(long timeUs)
    {
        int period = periodTicks;
        return period > 0 ? originUs + (((timeUs - originUs) * TicksPerUs / period + 1) * period + TicksPerUs - 1) / TicksPerUs : timeUs;
    }

    /// <summary>One pulse, so that the line rests low.</summary>
    public void Beat()
    {
        IOutputLine line = heartbeat;
        line.Toggle();
        line.Toggle();
    }

    /// <param name="open">False closes every valve at once.</param>
    /// <param name="mayEnable">False works the valves' pins, but keeps the enable line low.</param>
    public void Drive(int[] onTimeUs, bool open, bool mayEnable)
    {
        bool high = open && mayEnable;
        if (EnableIsHigh && !high)
            ToggleEnable();

        if (!open)
            Close();
        else if (Write(onTimeUs) && high && !EnableIsHigh)
            ToggleEnable();
    }

    /// <summary>Closes everything without trusting what the levels are thought to be. For start-up and faults.</summary>
    public void Shut()
    {
        // First in the way that still works when the heap is full.
        if (EnableIsHigh)
            ToggleEnable();
        enable.Lower();
        heartbeat.Lower();
        ForceClosed();
    }

    /// <summary>Returns the period that the hardware will keep, in ticks.</summary>
    protected abstract int SetPeriod(int periodUs);

    /// <summary>False while a pin may still carry a pulse from before the last <see cref="Close"/>.</summary>
    protected abstract bool Write(int[] onTimeUs);

    protected abstract void Close();

    protected abstract void ForceClosed();

    private void ToggleEnable()
    {
        enable.Toggle();
        EnableIsHigh = !EnableIsHigh;
    }
}
