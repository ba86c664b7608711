using System;
using Fsw.Board.Hosting;
using Fsw.Board.Link;
using Fsw.Board.Valves;
using Fsw.Core;

namespace Fsw.Board;

/// <summary>Runs the flight computer at a fixed rate and drives the valves from it. It never waits for the network.</summary>
internal sealed class ControlLoop
{
    /// <summary>Until a lease gives another.</summary>
    public const int BootPeriodUs = 100_000;

    /// <summary>The longest sleep, so that the heartbeat is quick at any control rate.</summary>
    public const int BeatMs = 50;

    public const int HeapPeriodUs = 5_000_000;

    /// <summary>After a longer stall somebody may have walked up to the silent vehicle, so it must not fire again.</summary>
    public const int MaxStallUs = 5_000_000;

    private readonly IHost host;
    private readonly ValveDriver valves;
    private readonly Mailbox mailbox;
    private readonly LeaseKeeper lease;
    private readonly FrameSelector frames;
    private readonly ConfigurationLoader loader;
    private readonly ReportWriter report;
    private readonly LoadMeter load;
    private readonly byte address;
    private FlightComputer computer;
    private long dueUs, heapDueUs, turnedUs;
    private int longestUs, overruns;
    private Exception? fault;
    private bool hasFlown, stopping;

    public ControlLoop(string name, IHost host, ValveDriver valves, Mailbox mailbox, ConfigurationLoader loader)
    {
        this.host = host;
        this.valves = valves;
        this.mailbox = mailbox;
        this.loader = loader;
        mailbox.PeriodUs = BootPeriodUs;
        address = Topics.Address(name);
        report = new ReportWriter(address, valves.Count, valves is PwmValves);
        lease = new LeaseKeeper(address, mailbox, valves, report);
        frames = new FrameSelector(mailbox, lease, loader);
        load = new LoadMeter(mailbox);
        computer = Boot();
    }

    public void Run()
    {
        try
        {
            while (!stopping)
                Turn();
        }
        finally
        {
            valves.Shut();
        }
    }

    /// <summary>From any thread.</summary>
    public void Stop() => stopping = true;

    /// <summary>One cycle if it is due, or else one sleep. Any fault closes the valves, and the board starts again, free and disarmed.</summary>
    public void Turn()
    {
        try
        {
            if (fault != null)
                Recover(fault);

            // Before the heartbeat, which would let the pins' old pulses through again.
            long nowUs = host.NowUs;
            if (nowUs - turnedUs > MaxStallUs && computer.Live)
                Recover(null);

            turnedUs = nowUs;
            valves.Beat();
            long leftUs = dueUs - nowUs;
            if (leftUs > 0)
                host.Sleep(leftUs > BeatMs * 1000 ? BeatMs : ((int)leftUs + 999) / 1000);
            else
                Cycle(nowUs);
        }
        catch (Exception error)
        {
            // If this throws too, the thread ends and the heartbeat with it.
            fault = error;
            valves.Shut();
            host.Sleep(BeatMs);
        }
    }

    private void Cycle(long startUs)
    {
        FrameSelector given = frames;
        if (given.Select(startUs, computer))
            computer = Boot();

        // Read after the frames, so that none of them arrived later than this.
        int givenUs = (int)host.NowUs;
        FlightComputer flight = computer;
        flight.Step((uint)givenUs, given.Buffers, given.Spans, given.Count);

        // A jet check needs no poses, so it would not end by itself when the link is lost.
        Outputs outputs = flight.Outputs;
        bool enabled = mailbox.Live = outputs.Enabled, lost = lease.Lost;
        valves.Drive(outputs.ValveOnTimeUs, enabled && !(lost && flight.Mode == Mode.JetCheck), lease.MayEnable);

        if (!hasFlown)
            CountFromArming(flight);
        report.Record(givenUs, given.Buffers, given.Spans, given.Count);
        report.Post(mailbox, flight.Telemetry, (int)host.NowUs, given.Dropped, given.Refused,
            (lease.Held ? ReportLayout.Held : 0) | (enabled ? ReportLayout.Enabled : 0)
            | (valves.EnableIsHigh ? ReportLayout.EnableLine : 0) | (lost ? ReportLayout.LinkLost : 0));

        int frameAgeUs = given.OldestAgeUs(givenUs);
        mailbox.Up.Release();
        long endUs = host.NowUs;
        load.Add((int)(endUs - startUs), frameAgeUs);
        Schedule(startUs, endUs);
        if (flight.Prepared != null)
        {
            flight.Prepared = null;
            heapDueUs = 0;
        }

        // The measurement stalls every thread, so it waits for a time when nobody is flying.
        if (loader.Busy)
            loader.BeginWork();
        else if (!enabled && startUs >= heapDueUs)
            MeasureHeap(startUs);
    }

    private void MeasureHeap(long nowUs)
    {
        heapDueUs = nowUs + HeapPeriodUs;
        report.Put(ReportLayout.FreeHeapBytes, loader.FreeHeapBytes = host.MeasureFreeHeapBytes());
    }

    /// <summary>What start-up took would hide the flight's own longest cycle.</summary>
    private void CountFromArming(FlightComputer flight)
    {
        hasFlown = flight.HasFlown;
        if (hasFlown)
            ClearTimings();
    }

    private void ClearTimings()
    {
        report.Put(ReportLayout.LongestCycleUs, longestUs = 0);
        report.Put(ReportLayout.Overruns, overruns = 0);
    }

    /// <summary>A period that began before this cycle ended is skipped and counted, never made up in a burst.</summary>
    private void Schedule(long startUs, long endUs)
    {
        if (endUs - startUs > longestUs)
            report.Put(ReportLayout.LongestCycleUs, longestUs = (int)(endUs - startUs));

        long lastDueUs = dueUs;
        dueUs = valves.PeriodStartAfter(endUs);
        int period = mailbox.PeriodUs, skippedUs = (int)(dueUs - lastDueUs) - (period >> 1);
        if (skippedUs >= period && period > 0)
            report.Put(ReportLayout.Overruns, overruns += skippedUs / period);
    }

    /// <summary>Start-up, at power-on and for each new holder. It allocates.</summary>
    private FlightComputer Boot()
    {
        int bootId = host.RandomNumber();
        if (bootId == mailbox.BootId)
            bootId++;

        mailbox.BootId = bootId;
        lease.AnnounceHolder();
        mailbox.Live = hasFlown = false;
        heapDueUs = 0;
        dueUs = valves.Restart(mailbox.PeriodUs);
        loader.Restart();
        load.Restart();
        report.Restart(bootId);
        ClearTimings();
        return new FlightComputer(address, bootId);
    }

    /// <param name="error">Null for a stall.</param>
    private void Recover(Exception? error)
    {
        lease.Evict();
        mailbox.Up.Release();
        computer = Boot();
        fault = null;
        host.Log("The control loop closed the valves and started again after: " + (error == null ? "A stall." : error.Message));
    }
}
