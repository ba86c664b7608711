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

    /// <summary>From <see cref="Prepare"/>. Set it for the one cycle that is given the same frame.</summary>
    internal PreparedPilot? Prepared;

    private readonly int vehicleId;
    private readonly int bootId;
    private readonly Clock clock = new();
    private readonly Inbox inbox;
    private readonly Supervisor supervisor;
    private readonly ConfigurationUpload upload = new();
    private TelemetryWriter telemetry;
    private Pilot? pilot;
    private int cycle;

    /// <param name="vehicleId">Frames for any other vehicle are ignored.</param>
    /// <param name="bootId">A number that differs from boot to boot. An arm command must repeat it.</param>
    public FlightComputer(byte vehicleId, int bootId)
    {
        this.vehicleId = vehicleId;
        this.bootId = bootId;
        inbox = new Inbox(vehicleId, clock);
        supervisor = new Supervisor(clock, inbox);
        telemetry = new TelemetryWriter(vehicleId, inbox.Session, inbox.Counters, Outputs.ValveOnTimeUs, 0, null) { BootId = bootId };
    }

    public Mode Mode => supervisor.Mode;

    /// <summary>True while the valves may open.</summary>
    public bool Live => supervisor.Live;

    /// <summary>It has been armed since it took its configuration.</summary>
    internal bool HasFlown => clock.MissionStarted;

    /// <summary>The last cycle's frame. The next cycle overwrites it, so copy it to keep it.</summary>
    public byte[] Telemetry => telemetry.Bytes;

    /// <summary>Runs one control cycle. An exception in it closes the valves and aborts.</summary>
    /// <param name="nowUs">A monotonic clock, which may wrap.</param>
    /// <param name="frames">What has arrived since the last cycle, oldest first, one frame to an array.</param>
    /// <param name="count">How many of <paramref name="frames"/> to read. Those past the 16th are refused.</param>
    public void Step(uint nowUs, byte[][] frames, int count) => Step(nowUs, frames, null, count);

    /// <summary>The same cycle, for a board that keeps its frames in buffers of its own.</summary>
    /// <param name="spans">Each frame's start and length within its array, in bytes. Null if each fills its array.</param>
    internal void Step(uint nowUs, byte[][] frames, int[]? spans, int count)
    {
        Supervisor modes = supervisor;
        try
        {
            clock.Tick((int)nowUs);
            Receive(frames, spans, count);
            StageMarks.End(Stage.Decode);
            if (pilot is { } active)
            {
                active.Sense(modes.Armed, busy: count > 1, inbox.Counters);
                modes.Decide(active);
                bool live = Outputs.Enabled = modes.Live;
                active.Act(modes.Mode);
                if (!live)
                    Outputs.Close();
                telemetry.Write(active, cycle, (int)nowUs, modes.Mode, active.Status | modes.Latched);
                cycle++;
                StageMarks.End(Stage.Telemetry);
                return;
            }
        }
        catch
        {
            modes.Abort(Status.SoftwareFault);
        }

        Outputs.Close();
        telemetry.Write(null, cycle++, (int)nowUs, modes.Mode, modes.Latched);
        StageMarks.End(Stage.Telemetry);
    }

    /// <summary>
    /// Does the work of a configuration's last frame ahead of the cycle that takes it, which would otherwise last several periods.
    /// It changes nothing that a cycle sees, so another thread may run it while the cycles are given no part of a configuration.
    /// </summary>
    /// <returns>Null if the frame does not end the upload that is under way.</returns>
    internal PreparedPilot? Prepare(byte[] lastFrame, int length)
    {
        var frame = new FrameReader();
        return frame.Read(lastFrame, 0, length) && upload.Preview(frame) is { } words ? new PreparedPilot(words, frame, clock, Outputs) : null;
    }

    private void Receive(byte[][] frames, int[]? spans, int count)
    {
        Inbox box = inbox;
        if (count > Limits.FramesPerCycle)
        {
            box.Counters.Refused += count - Limits.FramesPerCycle;
            count = Limits.FramesPerCycle;
        }

        for (int i = 0; i < count; i++)
        {
            byte[]? bytes = frames[i];
            if (!(spans == null ? box.Admit(bytes, 0, bytes == null ? 0 : bytes.Length) : box.Admit(bytes, spans[i + i], spans[i + i + 1])))
                continue;

            // Only a configuration is admitted before there is a pilot.
            FrameReader frame = box.Frame;
            bool taken = frame.Kind switch
            {
                FrameKind.Configuration => !supervisor.Live && Configure(frame),
                FrameKind.Pose => pilot!.State.Offer(frame, box.Counters),
                FrameKind.Bodies => pilot!.Surroundings.Report(frame),
                FrameKind.Goal => pilot!.TakeGoal(frame),
                FrameKind.Law => pilot!.Law.Take(frame),
                _ => frame.PayloadEnd >= CommandLayout.End && Obey(frame, pilot!),
            };
            if (!taken)
                box.Counters.Refused++;
        }
    }

    private bool Obey(FrameReader command, Pilot active)
    {
        int[] words = command.Words;
        var order = (Order)words[CommandLayout.Order];
        bool meant = words[CommandLayout.BootId] == bootId && words[CommandLayout.ConfigurationChecksum] == telemetry.ConfigurationChecksum;
        return order == Order.Burst
            ? meant && supervisor.TakeBurst(command, active)
            : command.PayloadEnd == CommandLayout.End && supervisor.Obey(order, meant, active);
    }

    /// <summary>The last step of start-up, and the only method of a cycle that allocates.</summary>
    private bool Configure(FrameReader frame)
    {
        if (!upload.Add(frame))
            return false;
        if (upload.TakeWhole() is not { } words)
            return true;

        PreparedPilot prepared = Prepared ?? new PreparedPilot(words, frame, clock, Outputs);
        telemetry.FaultyWord = prepared.FaultyWord;
        if (prepared.Pilot == null)
            return false;

        clock.ResetMission();
        pilot = prepared.Pilot;
        telemetry = new TelemetryWriter(vehicleId, frame.Session, inbox.Counters, Outputs.ValveOnTimeUs, pilot.JetCount, pilot.Law.Words)
        {
            BootId = bootId,
            ConfigurationChecksum = frame.Words[ConfigurationLayout.Checksum],
        };
        inbox.AdoptSession();
        supervisor.Configured(pilot.HasAdditions);
        return true;
    }
}
