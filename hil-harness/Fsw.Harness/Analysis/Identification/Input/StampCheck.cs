namespace Fsw.Harness.Analysis.Identification.Input;

/// <summary>What is wrong with a flight's header stamps, judged by its receive times. Any error in them goes straight into the fitted delay.</summary>
/// <param name="UsesReceiveTimes">The valve commands are to be timed by when they were received.</param>
internal sealed record StampCheck(string Fault, bool UsesReceiveTimes)
{
    private const string WayOut = "Fit again with the receive times, and compare: give --time-column and --valve-time-column as %time, or for a bag as received.";
    private const double JitterS = 0.010;
    private const double OffsetS = 0.020;

    /// <summary>A tracker that stamps at capture is rightly this far behind.</summary>
    private const double LatencyS = 0.050;

    public string Warning => $"{Fault} {(UsesReceiveTimes ? "Receive times were used instead." : WayOut)}";

    /// <summary>Null if nothing is. What both topics share is the recorder's own lag or clock, and does no harm.</summary>
    /// <param name="poses">Null if they have only one time, and likewise <paramref name="valves"/>.</param>
    /// <param name="mayChoose">The valves' time may be changed without the user's word.</param>
    public static StampCheck? Of(StampLag? poses, StampLag? valves, bool mayChoose)
    {
        var aheadS = (valves?.MedianS ?? 0) - (poses?.MedianS ?? 0);

        // Stamps that are this far out spoil the whole fit, so even doubtful receive times are better.
        var areUseless = valves is not null && ((poses is not null && Math.Abs(aheadS) > LatencyS) || (Jitters(valves, poses) && valves.SpreadS > OffsetS));
        if (valves is not null && (Jitters(valves, poses) || (Math.Abs(aheadS) > OffsetS && Math.Abs(valves.MedianS) > Math.Max(OffsetS, Math.Abs(poses?.MedianS ?? 0)))))
        {
            // Poses that arrive on time show that the recorder is prompt, and is on their clock.
            var replaces = mayChoose && (areUseless || poses is { MedianS: > -JitterS and < LatencyS, SpreadS: < JitterS });
            return new($"The valve commands' header stamps seem stale, or from another clock: they are {valves.Text}.", replaces);
        }

        return poses is not null && (Jitters(poses, valves) || aheadS is < -LatencyS or > OffsetS)
            ? new($"The poses' header stamps seem stale, or from another clock: they are {poses.Text}.", mayChoose && areUseless)
            : null;
    }

    private static bool Jitters(StampLag topic, StampLag? other) => !topic.StampsAreSteadier && topic.SpreadS > Math.Max(JitterS, 2 * (other?.SpreadS ?? 0));
}
