using System.Diagnostics;

namespace Fsw.Core;

/// <summary>The parts of a cycle whose cost `fsw bench` shows.</summary>
internal enum Stage
{
    Decode,
    Navigate,
    Monitor,
    Guide,
    Control,
    Safety,
    Actuate,
    Telemetry,
}

/// <summary>Times the stages in the build under Builds/Marked. In every other build the calls vanish.</summary>
internal static class StageMarks
{
#if STAGE_MARKS
    /// <summary>For each stage in turn: its time in 100 ns ticks, then how many marks ended it.</summary>
    public static readonly int[] Totals = new int[2 * ((int)Stage.Telemetry + 1)];

    private static long lastTicks;
#endif

    /// <summary>Charges the time since the last mark to a stage, which may end more than once in a cycle.</summary>
    [Conditional("STAGE_MARKS")]
    public static void End(Stage stage)
    {
#if STAGE_MARKS
        long ticks = System.DateTime.UtcNow.Ticks;
        Totals[2 * (int)stage] += (int)(ticks - lastTicks);
        Totals[2 * (int)stage + 1]++;
        lastTicks = ticks;
#endif
    }
}
