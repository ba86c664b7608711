using Fsw.Core.Link;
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
    private readonly ConfigurationUpload upload = new();
    private TelemetryWriter telemetry;
    private Pilot? pilot;
    private Mode mode;
    private int configurationChecksum;
    private int cycle;

    /// <param name="vehicleId">Frames for any other vehicle are ignored.</param>
    /// <param name="bootId">A number that differs from boot to boot. An arm command must repeat it.</param>
    public FlightComputer(byte vehicleId, int bootId)
    {
        this.vehicleId = vehicleId;
        this.bootId = bootId;
        inbox = new Inbox(vehicleId, clock);
        telemetry = new TelemetryWriter(vehicleId, 0);
    }

    public Mode Mode => mode;

    /// <summary>The last cycle's frame. The next cycle overwrites it, so copy it to keep it.</summary>
    public byte[] Telemetry => telemetry.Bytes;

    /// <summary>Runs one control cycle.</summary>
    /// <param name="nowUs">A monotonic clock, which may wrap.</param>
    /// <param name="frames">What has arrived since the last cycle, oldest first, one frame to an array.</param>
    /// <param name="count">How many of <paramref name="frames"/> to read.</param>
    public void Step(uint nowUs, byte[][] frames, int count)
    {
        clock.Tick((int)nowUs);
        bool wasFlying = mode == Mode.Flying;
        for (int i = 0; i < count && i < Limits.FramesPerCycle; i++)
        {
            if (inbox.Admit(frames[i]))
                Take(inbox.Frame);
        }

        if (count > Limits.FramesPerCycle)
            inbox.Counters.Refused += count - Limits.FramesPerCycle;
        StageMarks.End(Stage.Decode);

        Pilot? active = pilot;
        if (active != null)
        {
            active.Navigate();
            StageMarks.End(Stage.Navigate);
            if (mode == Mode.Flying)
            {
                if (!wasFlying)
                    active.Engage();
                Outputs.Enabled = true;
                active.Fly();
                telemetry.PutLaw(active.Law);
            }
            else
            {
                active.Coast();
            }

            telemetry.PutEstimates(active);
        }

        if (mode != Mode.Flying)
        {
            Outputs.Close();
            telemetry.PutIdentity(bootId, configurationChecksum, upload.FaultyWord);
        }

        telemetry.Seal(inbox, cycle++, clock.NowUs, mode, active == null ? Status.None : active.Status, Outputs.ValveOnTimeUs);
        StageMarks.End(Stage.Telemetry);
    }

    private void Take(FrameReader frame)
    {
        bool taken = true;
        if (frame.Kind == FrameKind.Configuration)
            taken = mode != Mode.Flying && Configure(frame);
        else if (frame.Kind == FrameKind.Pose)
            pilot!.State.Offer(frame, inbox.Counters);
        else if (frame.Kind == FrameKind.Bodies)
            taken = pilot!.Surroundings.Report(frame);
        else
            taken = frame.PayloadEnd == CommandLayout.End && Obey(frame.Words);

        if (!taken)
            inbox.Counters.Refused++;
    }

    /// <summary>The last step of start-up, and the only method here that allocates.</summary>
    private bool Configure(FrameReader frame)
    {
        bool taken = upload.Add(frame);
        if (upload.Completed is { } configuration)
        {
            clock.ResetMission();
            pilot = new Pilot(configuration, clock, Outputs);
            telemetry = new TelemetryWriter(vehicleId, pilot.JetCount);
            configurationChecksum = frame.Words[ConfigurationLayout.Checksum];
            inbox.AdoptSession();
            if (mode == Mode.Unconfigured)
                mode = Mode.Disarmed;
        }

        return taken;
    }

    private bool Obey(int[] words)
    {
        switch ((Order)words[CommandLayout.Order])
        {
            case Order.Arm when mode == Mode.Disarmed && pilot!.State.HasFix
                && words[CommandLayout.BootId] == bootId && words[CommandLayout.ConfigurationChecksum] == configurationChecksum:
                clock.MissionStarted = true;
                mode = Mode.Flying;
                return true;
            case Order.Disarm when mode != Mode.Aborted:
            case Order.ClearAbort when mode == Mode.Aborted:
                mode = Mode.Disarmed;
                return true;
            case Order.Abort:
                mode = Mode.Aborted;
                return true;
            default:
                return false;
        }
    }
}
