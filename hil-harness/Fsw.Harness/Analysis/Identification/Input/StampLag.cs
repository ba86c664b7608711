using Fsw.Harness.Model.Recordings.Bags;

namespace Fsw.Harness.Analysis.Identification.Input;

/// <summary>How far one topic's header stamps are behind the times at which a recorder received its messages.</summary>
/// <param name="SpreadS">From the 5th to the 95th percentile.</param>
/// <param name="StampsAreSteadier">The stamps are spaced more evenly than the receive times, so any spread is the network's.</param>
internal sealed record StampLag(double MedianS, double SpreadS, bool StampsAreSteadier)
{
    private const int MinMessages = 20;

    public string Text => $"{MedianS * 1e3:0} ms behind the times at which they were received, and that varies by {SpreadS * 1e3:0} ms";

    /// <summary>Null if there are too few messages with both times to tell.</summary>
    public static StampLag? Of(BagClock clock) =>
        clock is { Count: >= MinMessages, HasStamps: true, HasReceiveTimes: true } ? new(clock.LagS(0.5), clock.LagS(0.95) - clock.LagS(0.05), clock.StampsAreSteadier) : null;

    public static StampLag? Of(IEnumerable<(decimal StampS, decimal ReceivedS)> messages)
    {
        var clock = new BagClock();
        foreach (var (stampS, receivedS) in messages.Where(message => message.StampS != 0))
            clock.Add(stampS, receivedS);
        return Of(clock);
    }
}
