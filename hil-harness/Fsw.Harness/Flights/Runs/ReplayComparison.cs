using System.Globalization;
using System.Reflection;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Logs;

namespace Fsw.Harness.Flights.Runs;

internal sealed record OutputDifference(string Field, string Logged, string Replayed);

/// <summary>Compares two cycles' outputs bit for bit, and names what differs.</summary>
internal static class ReplayComparison
{
    /// <summary>Only what the log has is compared.</summary>
    public static OutputDifference? FirstDifference(CycleOutputs logged, CycleOutputs replayed) => !logged.AreKnown ? null
        : Compare("enabled", logged.Enabled, replayed.Enabled)
        ?? (logged.ValveOnTimeUs is [] ? null : Compare("valve_on_time_us", logged.ValveOnTimeUs, replayed.ValveOnTimeUs))
        ?? (logged.AccelerationCounts is [] ? null : Compare("acceleration_counts", logged.AccelerationCounts, replayed.AccelerationCounts))
        ?? (Compare("telemetry", logged.Telemetry, replayed.Telemetry) is { } bytes ? Decoded(logged.Telemetry, replayed.Telemetry) ?? bytes : null);

    private static OutputDifference? Compare<T>(string field, T logged, T replayed)
        where T : notnull => logged.Equals(replayed) ? null : new(field, Show(logged), Show(replayed));

    private static OutputDifference? Compare<T>(string field, T[] logged, T[] replayed)
        where T : notnull
    {
        var same = logged.AsSpan().CommonPrefixLength(replayed);
        return same < Math.Min(logged.Length, replayed.Length)
            ? Compare($"{field}[{same}]", logged[same], replayed[same])
            : logged.Length == replayed.Length ? null : Compare($"{field}.length", logged.Length, replayed.Length);
    }

    /// <summary>Null if a frame does not decode, or if decoding rounds the difference away.</summary>
    private static OutputDifference? Decoded(byte[] loggedFrame, byte[] replayedFrame)
    {
        var (logged, replayed) = (new Telemetry(), new Telemetry());
        return logged.Read(loggedFrame) && replayed.Read(replayedFrame) ? CompareFields("telemetry", logged, replayed) : null;
    }

    private static OutputDifference? CompareFields(string name, object logged, object replayed) => logged switch
    {
        ValueType => Compare(name, logged, replayed),
        int[] values => Compare(name, values, (int[])replayed),
        _ => logged.GetType().GetFields(BindingFlags.Public | BindingFlags.Instance)
            .Select(field => CompareFields($"{name}.{field.Name}", field.GetValue(logged)!, field.GetValue(replayed)!))
            .FirstOrDefault(difference => difference is not null),
    };

    private static string Show(object value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
}
