using Fsw.Core.Link;
using Fsw.Core.Safety;
using Fsw.Core.Setup;

namespace Fsw.Core;

/// <summary>
/// The whole flight software behind one seam: frames and the time in, outputs and a telemetry frame
/// out. It reads no clock and does no I/O, so the same input gives the same bits anywhere. It
/// allocates only while taking a configuration, which it does only when it is not armed.
/// </summary>
public sealed class FlightComputer
{
    public readonly Outputs Outputs = new();

    private readonly int vehicleId;
    private readonly int bootId;
    private readonly Clock clock = new();
    private readonly Inbox inbox;
    private readonly Supervisor supervisor;
    private readonly ConfigurationUpload upload = new();
    private TelemetryWriter telemetry;
    private Pilot? pilot;
    private int configurationChecksum;
    private int cycle;

    /// <param name="vehicleId">Frames for any other vehicle are ignored.</param>
    /// <param name="bootId">A number that differs from boot to boot. An arm command must repeat it.</param>
    public FlightComputer(byte vehicleId, int bootId)
    {
        this.vehicleId = vehicleId;
        this.bootId = bootId;
        inbox = new Inbox(vehicleId, clock);
        supervisor = new Supervisor(clock);
        telemetry = new TelemetryWriter(vehicleId, 0, null);
    }

    public Mode Mode => supervisor.Mode;

    /// <summary>True while the valves may open.</summary>
    public bool Live => supervisor.Live;

    /// <summary>The last cycle's frame. The next cycle overwrites it, so copy it to keep it.</summary>
    public byte[] Telemetry => telemetry.Bytes;

    /// <summary>Runs one control cycle. An exception in it closes the valves and aborts.</summary>
    /// <param name="nowUs">A monotonic clock, which may wrap.</param>
    /// <param name="frames">What has arrived since the last cycle, oldest first, one frame to an array.</param>
    /// <param name="count">How many of <paramref name="frames"/> to read. Those past the 16th are refused.</param>
    public void Step(uint nowUs, byte[][] frames, int count)
    {
        Status status = Status.None;
        try
        {
            clock.Tick((int)nowUs);
            Receive(frames, count);
            StageMarks.End(Stage.Decode);
            if (pilot is { } active)
                status = Run(active, busy: count > 1);
        }
        catch
        {
            supervisor.Abort(Status.SoftwareFault);
        }

        Mode mode = supervisor.Mode;
        if (mode != Mode.Flying)
        {
            if (!supervisor.Live)
                Outputs.Close();
            telemetry.PutIdentity(bootId, configurationChecksum, upload.FaultyWord);
        }

        telemetry.Seal(inbox, cycle++, clock.NowUs, mode, status | supervisor.Latched, Outputs.ValveOnTimeUs);
        StageMarks.End(Stage.Telemetry);
    }

    private void Receive(byte[][] frames, int count)
    {
        for (int i = 0; i < count && i < Limits.FramesPerCycle; i++)
        {
            if (inbox.Admit(frames[i]) && !Take(inbox.Frame))
                inbox.Counters.Refused++;
        }

        if (count > Limits.FramesPerCycle)
            inbox.Counters.Refused += count - Limits.FramesPerCycle;
    }

    private Status Run(Pilot active, bool busy)
    {
        active.Sense(supervisor.Armed, busy, inbox.Counters);
        supervisor.Decide(active);
        Outputs.Enabled = supervisor.Live;
        active.Act(supervisor.Mode);
        if (supervisor.Mode == Mode.Flying)
            telemetry.PutLaw(active.Law);
        telemetry.PutEstimates(active);
        return active.Status;
    }

    /// <summary>Only a configuration is admitted before there is a pilot. False if the frame is refused.</summary>
    private bool Take(FrameReader frame)
    {
        int[] words = frame.Words;
        return frame.Kind switch
        {
            FrameKind.Configuration => !supervisor.Live && Configure(frame),
            FrameKind.Pose => pilot!.State.Offer(frame, inbox.Counters),
            FrameKind.Bodies => pilot!.Surroundings.Report(frame),
            FrameKind.Goal => pilot!.Goal.Take(frame),
            FrameKind.Law => pilot!.Law.Take(frame),
            _ => frame.PayloadEnd == CommandLayout.End && supervisor.Obey(
                (Order)words[CommandLayout.Order],
                meant: words[CommandLayout.BootId] == bootId && words[CommandLayout.ConfigurationChecksum] == configurationChecksum,
                pilot!),
        };
    }

    /// <summary>The last step of start-up, and the only method here that allocates.</summary>
    private bool Configure(FrameReader frame)
    {
        bool taken = upload.Add(frame);
        if (upload.Completed is { } configuration)
        {
            clock.ResetMission();
            pilot = new Pilot(configuration, clock, Outputs);
            telemetry = new TelemetryWriter(vehicleId, pilot.JetCount, pilot.Law.Words);
            configurationChecksum = frame.Words[ConfigurationLayout.Checksum];
            inbox.AdoptSession();
            supervisor.Configured();
        }

        return taken;
    }
}
