using Fsw.Core.Link;

namespace Fsw.Board.Link;

/// <summary>Where each field stands in a board's report, in bytes. See docs/link.md.</summary>
internal static class ReportLayout
{
    public const int BootId = 4;
    public const int Cycle = 8;
    public const int Session = 12;
    public const int Flags = 14;
    public const int Valves = 15;
    public const int ClockUs = 16;
    public const int LeaseGroundUs = 20;
    public const int LeaseArrivalUs = 24;
    public const int LongestCycleUs = 28;
    public const int Overruns = 32;
    public const int FreeHeapBytes = 36;
    public const int Dropped = 40;
    public const int Refused = 42;
    public const int TelemetryLength = 44;
    public const int Telemetry = 46;

    // The flags.
    public const int Held = 1;
    public const int Enabled = 2;
    public const int EnableLine = 4;
    public const int LinkLost = 8;
    public const int Pwm = 16;

    // One cycle's inputs: the time, the number of frames, and their checksums.
    public const int InputFrameCount = 4;
    public const int InputChecksums = 5;

    public const int MaxInputCycles = 16;
    public const int MaxInputBytes = 400;
    public const int MaxBytes = Telemetry + Frame.MaxWords * 4 + MaxInputBytes;
}
