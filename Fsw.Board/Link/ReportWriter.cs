using System;
using Fsw.Core;
using Fsw.Core.Link;

namespace Fsw.Board.Link;

/// <summary>Builds each cycle's report. Fields are written only when they change, and the rest is moved in blocks.</summary>
internal sealed class ReportWriter
{
    private readonly byte[] header = new byte[ReportLayout.Telemetry];
    private readonly byte[] inputs = new byte[ReportLayout.MaxInputBytes + ReportLayout.InputChecksums + 4 * Limits.FramesPerCycle];
    private readonly int driveFlag;
    private int inputBytes, inputCycles;
    private int cycle, counts;

    public ReportWriter(byte address, int valveCount, bool pwm)
    {
        Put(0, Frame.FirstWord(FrameKind.Report, address));
        header[ReportLayout.Valves] = (byte)valveCount;
        driveFlag = pwm ? ReportLayout.Pwm : 0;
    }

    public void Restart(int bootId)
    {
        cycle = -1;
        inputBytes = inputCycles = 0;
        Put(ReportLayout.BootId, bootId);
    }

    /// <summary>Sets a four-byte field, which stands until it is set again.</summary>
    public void Put(int at, int value) => Frame.Put(header, at, value);

    public void PutSession(int session)
    {
        header[ReportLayout.Session] = (byte)session;
        header[ReportLayout.Session + 1] = (byte)(session >> 8);
    }

    /// <summary>Counts a cycle and notes its inputs, whether or not it is reported.</summary>
    public void Record(int givenUs, byte[][] frames, int[] spans, int count)
    {
        if ((++cycle & 0xFF) == 0)
            Put(ReportLayout.Cycle, cycle);
        byte[] bytes = inputs;
        int end = inputBytes;
        Frame.Put(bytes, end, givenUs);
        bytes[end + ReportLayout.InputFrameCount] = (byte)count;
        end += ReportLayout.InputChecksums;
        for (int i = 0; i < count; i++, end += 4)
            Array.Copy(frames[i], spans[i + i] + spans[i + i + 1] - 4, bytes, end, 4);

        int oldest = 0, cycles = inputCycles + 1;
        for (; cycles > ReportLayout.MaxInputCycles || end - oldest > ReportLayout.MaxInputBytes; cycles--)
            oldest += ReportLayout.InputChecksums + 4 * bytes[oldest + ReportLayout.InputFrameCount];
        inputCycles = cycles;
        Array.Copy(bytes, oldest, bytes, 0, inputBytes = end - oldest);
    }

    /// <summary>Hands the link a report on the cycle last recorded, if it can take one.</summary>
    public void Post(Mailbox mailbox, byte[] telemetry, int nowUs, int dropped, int refused, int flags)
    {
        ReportQueue down = mailbox.Down;
        if (!(mailbox.Connected || mailbox.Channel != null) || down.Claim() is not { } slot)
            return;

        int latest = dropped + mailbox.Up.Dropped + down.Dropped + mailbox.Unsent & 0xFFFF | refused + mailbox.Up.Refused << 16;
        if (latest != counts)
            Put(ReportLayout.Dropped, counts = latest);

        // The header has the cycle's higher bytes. The frame is under 256 bytes, so the high byte of its length stays zero.
        int length = telemetry.Length;
        Array.Copy(header, 0, slot, 0, ReportLayout.Telemetry);
        slot[ReportLayout.Cycle] = (byte)cycle;
        slot[ReportLayout.Flags] = (byte)(flags | driveFlag);
        slot[ReportLayout.TelemetryLength] = (byte)length;
        Frame.Put(slot, ReportLayout.ClockUs, nowUs);
        Array.Copy(telemetry, 0, slot, ReportLayout.Telemetry, length);
        Array.Copy(inputs, 0, slot, ReportLayout.Telemetry + length, inputBytes);
        down.Commit(ReportLayout.Telemetry + length + inputBytes);
    }
}
